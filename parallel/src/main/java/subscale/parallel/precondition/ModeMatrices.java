package subscale.parallel.precondition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import subscale.core.form.Inputs;
import subscale.core.form.Problem;
import subscale.core.form.Tangent;
import subscale.core.geometry.Face;
import subscale.core.geometry.Patch;
import subscale.core.kernel.AxisTable;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Region;
import subscale.core.solve.linear.BandedSystems;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.Index;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;
import subscale.parallel.operator.Domain;

/**
 * The tangent, with its coefficients averaged over the periodic directions, for this rank's Fourier modes. Each of its
 * terms is then a banded matrix along the remaining direction times a complex number that depends on the mode.
 */
final class ModeMatrices {
    /** What the terms that add up to one banded matrix share: their fields, and their orders in the wave directions. */
    private record Kind(int testField, int trialField, Index testOrder, Index trialOrder) {}

    private final Domain domain;
    private final FourierLayout layout;
    private final List<Index> modes;
    private final Integrals integrals;
    private final int coefficients;
    private final Map<Kind, List<Tangent.Term>> terms;
    private final AxisTable line;
    /** The size of what the coefficients are averaged over. */
    private final double area;

    /** For each kind, the complex number of each mode, as [re, im][mode]. */
    private final Map<Kind, double[][]> factors = new HashMap<>();

    /** The matrices of a problem's volume terms, then those of its terms on each face. */
    static List<ModeMatrices> of(
            Domain domain, FourierLayout layout, IntFunction<AxisModes> axes, Problem problem, List<Index> modes) {
        List<ModeMatrices> all = new ArrayList<>();
        all.add(new ModeMatrices(domain, layout, axes, problem.tangent(problem.volume()), Optional.empty(), modes));
        problem.surfaces().forEach(surface -> surface.faces()
                .forEach(face -> all.add(new ModeMatrices(
                        domain, layout, axes, problem.tangent(surface.integrand()), Optional.of(face), modes))));
        return all;
    }

    private ModeMatrices(
            Domain domain,
            FourierLayout layout,
            IntFunction<AxisModes> axes,
            Tangent tangent,
            Optional<Face> face,
            List<Index> modes) {
        this.domain = domain;
        this.layout = layout;
        this.modes = modes;
        Patch patch = domain.mesh().patch(0);
        Rule gauss = Rule.gauss(domain.mesh().quadraturePoints());
        line = layout.line().isPresent()
                ? table(layout.line().getAsInt(), face)
                : new AxisTable(Basis.FLAT, Rule.at(0), 0, 1);
        area = layout.waves().stream()
                .filter(d -> face.isEmpty() || face.get().side().direction() != d)
                .mapToDouble(d -> patch.axis(d).length())
                .reduce(1, (a, b) -> a * b);
        // A preconditioner needs only a fair mean, which the middles of the elements give.
        List<Region> samples = face.map(wall -> Region.surface(domain.space(), List.of(wall)))
                .orElseGet(
                        () -> Region.sampled(domain.space(), d -> layout.waves().contains(d) ? Rule.at(0) : gauss));
        integrals = new Integrals(domain.kernels().plain(), samples, tangent.coefficients());
        coefficients = tangent.coefficients().size();
        terms = tangent.terms().stream()
                .collect(Collectors.groupingBy(
                        term -> new Kind(
                                term.testField(),
                                term.trialField(),
                                inWaves(term.testOrder()),
                                inWaves(term.trialOrder())),
                        LinkedHashMap::new,
                        Collectors.toList()));
        terms.keySet().forEach(kind -> factors.put(kind, new double[][] {filled(1), filled(0)}));
        for (int d : layout.waves()) {
            multiplyFactors(d, axes.apply(d), table(d, face));
        }
    }

    private double[] filled(double value) {
        double[] array = new double[modes.size()];
        Arrays.fill(array, value);
        return array;
    }

    /** The basis along a direction, or at its end if the face is normal to it. */
    private AxisTable table(int direction, Optional<Face> face) {
        Basis basis = domain.mesh().patch(0).axis(direction);
        int last = basis.elements() - 1;
        return face.map(Face::side)
                .filter(side -> side.direction() == direction)
                .map(side -> new AxisTable(
                        basis, Rule.end(side.isUpper()), side.isUpper() ? last : 0, side.isUpper() ? last + 1 : 1))
                .orElseGet(() -> new AxisTable(basis, Rule.gauss(domain.mesh().quadraturePoints()), 0, last + 1));
    }

    private void multiplyFactors(int d, AxisModes axis, AxisTable table) {
        record Matrix(AxisTable test, int testOrder, AxisTable trial, int trialOrder) {}
        IntFunction<AxisTable> tables = byField(table, d);
        Map<Matrix, double[][]> known = new HashMap<>();
        factors.forEach((kind, factor) -> {
            double[][] diagonal = known.computeIfAbsent(
                    new Matrix(
                            tables.apply(kind.testField),
                            kind.testOrder.get(d),
                            tables.apply(kind.trialField),
                            kind.trialOrder.get(d)),
                    m -> Arrays.stream(axis.diagonal(m.test, m.testOrder, m.trial, m.trialOrder))
                            .map(part -> modes.stream()
                                    .mapToDouble(mode -> part[mode.get(d)])
                                    .toArray())
                            .toArray(double[][]::new));
            BandedSystems.multiply(factor[0], factor[1], diagonal[0], diagonal[1]);
        });
    }

    private IntFunction<AxisTable> byField(AxisTable table, int direction) {
        AxisTable lowered = table.lowered();
        return field -> domain.mesh().patch(0).isLowered(field, direction) ? lowered : table;
    }

    private Index inWaves(Index order) {
        return Index.of(d -> layout.waves().contains(d) ? order.get(d) : 0);
    }

    private int inLine(Index order) {
        return layout.line().isPresent() ? order.get(layout.line().getAsInt()) : 0;
    }

    /** The basis along the banded direction; one constant function if there is none. */
    Basis line() {
        return line.basis();
    }

    /** Adds the matrices, linearised at the inputs, to the systems. Collective. */
    void addTo(BandedSystems systems, Inputs inputs) {
        double[] means = means(inputs);
        int fields = domain.space().fields();
        int p = line.basis().degree();
        IntFunction<AxisTable> tables = byField(line, layout.line().orElse(0));
        terms.forEach((kind, alike) -> {
            double[][] factor = Objects.requireNonNull(factors.get(kind));
            double[][] band = band(alike, tables.apply(kind.testField), tables.apply(kind.trialField), means);
            for (int row = 0; row < band.length; row++) {
                for (int k = 0; k <= 2 * p; k++) {
                    if (band[row][k] != 0) {
                        systems.add(
                                row * fields + kind.testField,
                                (row + k - p) * fields + kind.trialField,
                                band[row][k],
                                factor[0],
                                factor[1]);
                    }
                }
            }
        });
    }

    /** The mean of each coefficient at each point of the line, as [element][point][coefficient]. */
    private double[] means(Inputs inputs) {

        double[] means;
        if (layout.line().isPresent()) {
            means = integrals.planes(
                    inputs, layout.line().getAsInt(), line.basis().elements() * line.points());
        } else {
            means = integrals.totals(inputs);
        }
        domain.ranks().sum(means);
        Vectors.scale(means, 1 / area);
        return means;
    }

    private double[][] band(List<Tangent.Term> alike, AxisTable tests, AxisTable trials, double[] means) {
        Basis basis = line.basis();
        int p = basis.degree();
        double[][] band = new double[basis.functions()][2 * p + 1];
        for (Tangent.Term term : alike) {
            int test = inLine(term.testOrder());
            int trial = inLine(term.trialOrder());
            for (int point = line.from() * line.points(); point < line.to() * line.points(); point++) {
                int e = point / line.points();
                double mean = means[point * coefficients + term.coefficient()];
                for (int a = 0; a <= p; a++) {
                    for (int b = 0; b <= p; b++) {
                        band[basis.first(e) + a][p + b - a] +=
                                mean * tests.product(trials, test, trial, e, point % line.points(), a, b);
                    }
                }
            }
        }
        return band;
    }
}
