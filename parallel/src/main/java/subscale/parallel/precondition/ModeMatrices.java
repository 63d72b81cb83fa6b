package subscale.parallel.precondition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import subscale.core.form.Inputs;
import subscale.core.form.Problem;
import subscale.core.form.Tangent;
import subscale.core.geometry.Face;
import subscale.core.geometry.Patch;
import subscale.core.kernel.AxisTable;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Region;
import subscale.core.solve.BandedSystems;
import subscale.core.solve.Vectors;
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
    /** [wave direction][test order][trial order][re, im][mode]. */
    private final double[][][][][] symbols = new double[3][AxisTable.ORDERS][AxisTable.ORDERS][][];

    /** The matrices of a problem's volume terms, then those of its terms on each face. */
    static List<ModeMatrices> of(Domain domain, FourierLayout layout, Problem problem, List<Index> modes) {
        List<ModeMatrices> all = new ArrayList<>();
        all.add(new ModeMatrices(domain, layout, problem.tangent(problem.volume()), Optional.empty(), modes));
        problem.surfaces().forEach(surface -> surface.faces()
                .forEach(face -> all.add(new ModeMatrices(
                        domain, layout, problem.tangent(surface.integrand()), Optional.of(face), modes))));
        return all;
    }

    private ModeMatrices(Domain domain, FourierLayout layout, Tangent tangent, Optional<Face> face, List<Index> modes) {
        this.domain = domain;
        this.layout = layout;
        this.modes = modes;
        Patch patch = domain.mesh().patch(0);
        Rule gauss = Rule.gauss(domain.mesh().highestDegree() + 1);
        Basis across = layout.line().isPresent() ? patch.axis(layout.line().getAsInt()) : Basis.FLAT;
        int last = across.elements() - 1;
        line = face.map(Face::side)
                .map(side -> new AxisTable(
                        across, Rule.end(side.isUpper()), side.isUpper() ? last : 0, side.isUpper() ? last + 1 : 1))
                .orElseGet(() -> new AxisTable(across, layout.line().isPresent() ? gauss : Rule.at(0), 0, last + 1));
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
        for (int d : layout.waves()) {
            AxisTable element = new AxisTable(patch.axis(d), gauss, 0, 1);
            for (int test = 0; test < AxisTable.ORDERS; test++) {
                for (int trial = 0; trial < AxisTable.ORDERS; trial++) {
                    symbols[d][test][trial] = symbol(element, d, test, trial);
                }
            }
        }
    }

    private Index inWaves(Index order) {
        return Index.of(d -> layout.waves().contains(d) ? order.get(d) : 0);
    }

    private int inLine(Index order) {
        return layout.line().isPresent() ? order.get(layout.line().getAsInt()) : 0;
    }

    /** The eigenvalue, for each mode, of the circulant matrix of one pair of derivatives. */
    private double[][] symbol(AxisTable element, int d, int test, int trial) {
        int n = element.basis().functions();
        double[] re = new double[n];
        double[] im = new double[n];
        for (int a = 0; a < element.functions(); a++) {
            for (int b = 0; b < element.functions(); b++) {
                double entry = 0;
                for (int q = 0; q < element.points(); q++) {
                    entry += element.product(test, trial, 0, q, a, b);
                }
                for (int k = 0; k < n; k++) {
                    re[k] += entry * Math.cos(2 * Math.PI * k * (b - a) / n);
                    im[k] += entry * Math.sin(2 * Math.PI * k * (b - a) / n);
                }
            }
        }
        return new double[][] {
            modes.stream().mapToDouble(mode -> re[mode.get(d)]).toArray(),
            modes.stream().mapToDouble(mode -> im[mode.get(d)]).toArray()
        };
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
        double[] re = new double[modes.size()];
        double[] im = new double[modes.size()];
        terms.forEach((kind, alike) -> {
            factorOf(kind, re, im);
            double[][] band = band(alike, means);
            for (int row = 0; row < band.length; row++) {
                for (int k = 0; k <= 2 * p; k++) {
                    if (band[row][k] != 0) {
                        systems.add(
                                row * fields + kind.testField,
                                (row + k - p) * fields + kind.trialField,
                                band[row][k],
                                re,
                                im);
                    }
                }
            }
        });
    }

    /** The mean of each coefficient at each point of the line, as [element][point][coefficient]. */
    private double[] means(Inputs inputs) {
        double area = domain.volume() / line.basis().length();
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

    private double[][] band(List<Tangent.Term> alike, double[] means) {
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
                                mean * line.product(test, trial, e, point % line.points(), a, b);
                    }
                }
            }
        }
        return band;
    }

    private void factorOf(Kind kind, double[] re, double[] im) {
        Arrays.fill(re, 1);
        Arrays.fill(im, 0);
        for (int d : layout.waves()) {
            double[][] symbol = symbols[d][kind.testOrder.get(d)][kind.trialOrder.get(d)];
            BandedSystems.multiply(re, im, symbol[0], symbol[1]);
        }
    }
}
