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

    /** The banded matrix of a kind, as [row][degree + column − row], and which of the products multiplies it. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record Band(Kind kind, double[][] entries, int product) {}

    /** The matrix ∫ test trial along a wave direction. */
    private record Factor(int direction, boolean testLowered, int testOrder, boolean trialLowered, int trialOrder) {}

    private final Domain domain;
    private final FourierLayout layout;
    private final Integrals integrals;
    private final int coefficients;
    private final Map<Kind, List<Tangent.Term>> terms;
    private final AxisTable line;
    /** The size of what the coefficients are averaged over. */
    private final double area;

    /** The diagonal of each factor, as [re, im][mode along its direction]. */
    private final Map<Factor, double[][]> diagonals = new HashMap<>();

    /** The products of one factor for each wave direction that occur. Many kinds share one. */
    private final List<List<Factor>> products;

    private List<Band> bands = List.of();

    /** The matrices of a problem's volume terms, then those of its terms on each face. */
    static List<ModeMatrices> of(Domain domain, FourierLayout layout, IntFunction<AxisModes> axes, Problem problem) {
        List<ModeMatrices> all = new ArrayList<>();
        all.add(new ModeMatrices(domain, layout, axes, problem.tangent(problem.volume()), Optional.empty()));
        problem.surfaces().forEach(surface -> surface.faces()
                .forEach(face -> all.add(new ModeMatrices(
                        domain, layout, axes, problem.tangent(surface.integrand()), Optional.of(face)))));
        return all;
    }

    private ModeMatrices(
            Domain domain, FourierLayout layout, IntFunction<AxisModes> axes, Tangent tangent, Optional<Face> face) {
        this.domain = domain;
        this.layout = layout;
        Patch patch = domain.mesh().patch(0);

        line = layout.line().isPresent()
                ? table(layout.line().getAsInt(), face)
                : new AxisTable(Basis.FLAT, Rule.at(0), 0, 1);
        area = layout.waves().stream()
                .filter(d -> face.isEmpty() || face.get().side().direction() != d)
                .mapToDouble(d -> patch.axis(d).length())
                .reduce(1, (a, b) -> a * b);
        // A preconditioner needs only a fair mean, which the middles of the elements give.
        List<Region> samples = face.map(wall -> Region.surface(domain.space(), List.of(wall)))
                .orElseGet(() -> Region.sampled(
                        domain.space(),
                        d -> layout.waves().contains(d)
                                ? Rule.at(0)
                                : Rule.gauss(domain.mesh().quadraturePoints(patch.axis(d)))));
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
        products = terms.keySet().stream().map(this::factors).distinct().toList();
        for (int d : layout.waves()) {
            addDiagonals(d, axes.apply(d), table(d, face));
        }
    }

    private List<Factor> factors(Kind kind) {
        Patch patch = domain.mesh().patch(0);
        return layout.waves().stream()
                .map(d -> new Factor(
                        d,
                        patch.isLowered(kind.testField, d),
                        kind.testOrder.get(d),
                        patch.isLowered(kind.trialField, d),
                        kind.trialOrder.get(d)))
                .toList();
    }

    /** The basis along a direction, or at its end if the face is normal to it. */
    private AxisTable table(int direction, Optional<Face> face) {
        Basis basis = domain.mesh().patch(0).axis(direction);
        int last = basis.elements() - 1;
        return face.map(Face::side)
                .filter(side -> side.direction() == direction)
                .map(side -> new AxisTable(
                        basis, Rule.end(side.isUpper()), side.isUpper() ? last : 0, side.isUpper() ? last + 1 : 1))
                .orElseGet(() -> new AxisTable(basis, Rule.gauss(domain.mesh().quadraturePoints(basis)), 0, last + 1));
    }

    private void addDiagonals(int d, AxisModes axis, AxisTable table) {
        AxisTable lowered = table.lowered();
        products.stream()
                .flatMap(List::stream)
                .filter(factor -> factor.direction == d)
                .distinct()
                .forEach(factor -> diagonals.put(
                        factor,
                        axis.diagonal(
                                factor.testLowered ? lowered : table,
                                factor.testOrder,
                                factor.trialLowered ? lowered : table,
                                factor.trialOrder)));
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

    /** Linearises anew at the inputs. Collective. */
    void linearise(Inputs inputs) {
        double[] means = means(inputs);
        IntFunction<AxisTable> tables = byField(line, layout.line().orElse(0));
        List<Band> all = new ArrayList<>();
        terms.forEach((kind, alike) -> all.add(new Band(
                kind,
                band(alike, tables.apply(kind.testField), tables.apply(kind.trialField), means),
                products.indexOf(factors(kind)))));
        bands = all;
    }

    /** The matrices of some modes, as last linearised. */
    BandedSystems.Rows rows(List<Index> modes) {
        List<double[][]> numbers = numbers(modes);
        int fields = domain.space().fields();
        int p = line.basis().degree();
        return (row, first, re, im) -> {
            for (Band band : bands) {
                double[] entries = band.entries[row / fields];
                for (int k = 0; band.kind.testField == row % fields && k <= 2 * p; k++) {
                    if (entries[k] != 0) {
                        int column = (row / fields + k - p) * fields + band.kind.trialField - first;
                        Vectors.add(re[column], entries[k], numbers.get(band.product)[0]);
                        Vectors.add(im[column], entries[k], numbers.get(band.product)[1]);
                    }
                }
            }
        };
    }

    /** For each product, the complex number of each mode, as [re, im][mode]. */
    private List<double[][]> numbers(List<Index> modes) {
        Map<Factor, double[][]> ofModes = new HashMap<>();
        diagonals.forEach((factor, diagonal) -> {
            double[][] picked = new double[2][modes.size()];
            for (int m = 0; m < modes.size(); m++) {
                picked[0][m] = diagonal[0][modes.get(m).get(factor.direction)];
                picked[1][m] = diagonal[1][modes.get(m).get(factor.direction)];
            }
            ofModes.put(factor, picked);
        });
        List<double[][]> numbers = new ArrayList<>();
        for (List<Factor> product : products) {
            double[][] number = new double[2][modes.size()];
            Arrays.fill(number[0], 1);
            for (Factor factor : product) {
                double[][] diagonal = Objects.requireNonNull(ofModes.get(factor));
                BandedSystems.multiply(number[0], number[1], diagonal[0], diagonal[1]);
            }
            numbers.add(number);
        }
        return numbers;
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
