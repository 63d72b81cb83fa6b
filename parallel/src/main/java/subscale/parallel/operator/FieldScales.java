package subscale.parallel.operator;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Symbol;
import subscale.core.algebra.Vec;
import subscale.core.form.Couplings;
import subscale.core.form.Field;
import subscale.core.form.HeldMean;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.form.Problem;
import subscale.core.form.Slot;
import subscale.core.geometry.Patch;
import subscale.core.solve.nonlinear.Scales;

/**
 * Finds the {@link Scales} of a solve from its first fields and residual. In the plain 2-norm, momentum counts against
 * continuity as the speed does against 1, so in some units a solver would not see one of them.
 */
final class FieldScales {
    /** An equation keeps its weight of 1 if that is within this factor of a balanced one. */
    private static final double LEEWAY = 16;

    /** The share of its level that counts as the variation of a uniform field. */
    private static final double OF_LEVEL = 1e-3;

    /** No equation is smaller than this share of any of its terms, or its round-off would hide the others. */
    private static final double LEAST = 1e-6;

    /** Enough for heat to reach the momentum of a gas at rest, through its mass. */
    private static final int PASSES = 3;

    /** By field: a value that it takes, how much it varies, and the residual per unit volume. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Measured(double[] typical, double[] variation, double[] imbalance) {}

    /** By field: the size of its equation's terms, and of the change that they stand for. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Balance(double[] terms, double[] sizes) {}

    private final Domain domain;
    private final Problem problem;
    private final Couplings couplings;
    private final int[] owner;
    private final double points;

    /** By scalar field, its value per unit of its coefficients. Only the Piola map makes that other than 1. */
    private final double[] amplitudes;

    /** Collective. */
    FieldScales(Domain domain, Problem problem) {
        this.domain = domain;
        this.problem = problem;
        couplings = new Couplings(problem);
        owner = Field.owners(problem.fields());
        points = domain.ranks().sum(domain.space().ownedPoints());
        amplitudes =
                IntStream.range(0, owner.length).mapToDouble(this::amplitude).toArray();
    }

    private double amplitude(int field) {
        if (!domain.mesh().patch(0).isPiolaMapped() || owner[field] > 0) {
            return 1;
        }
        double[] unit = domain.vectors().create();
        Arrays.setAll(unit, i -> i % owner.length == field ? 1 : 0);
        Vec u = problem.fields().get(0).value();
        return Math.sqrt(domain.integrate(domain.kernels().volume(), List.of(u.dot(u)), Inputs.of(unit, 0))[0]
                / domain.volume());
    }

    /** Collective. */
    Scales of(Inputs inputs, double[] x, double[] r) {
        Measured fields = measure(x, r);
        Patch patch = domain.mesh().patch(0);
        List<ToDoubleFunction<Symbol>> places = DoubleStream.of(0.13, 0.47, 0.83)
                .mapToObj(part -> patch.position(patch.axes().stream()
                        .mapToDouble(axis -> axis.breakAt(0) + part * axis.length())
                        .toArray()))
                .map(position -> place(position, fields.typical, inputs))
                .toList();
        double root = 1.0 / domain.mesh().dimension();
        double gain = inputs.value(Parameter.RATE_GAIN);
        // A projection in time has no stage, and its rate rules even a smooth residual.
        boolean instant = inputs.vector(Level.STATE) == x;
        // What balances depends on whether a residual is smooth or changes from element to element and step to step.
        Balance smooth = balance(couplings.at(places, Math.pow(domain.volume(), root), instant ? gain : 0), fields);
        Balance rough = balance(
                couplings.at(
                        places,
                        Math.pow(domain.volume() / (double) domain.mesh().elements(), root),
                        gain),
                fields);
        double[] weights = weights(smooth.terms, rough.terms);
        int[] rows = IntStream.concat(
                        IntStream.range(0, owner.length),
                        problem.heldMeans().stream().mapToInt(HeldMean::field))
                .toArray();
        double[] all = new double[owner.length + domain.vectors().globals()];
        Arrays.setAll(all, f -> f < rows.length ? weights[rows[f]] : 1);
        double[] sizes = new double[all.length];
        Arrays.setAll(sizes, f -> f < owner.length ? rough.sizes[owner[f]] / amplitudes[f] : 0);
        return new Scales(domain.vectors(), all, sizes);
    }

    private ToDoubleFunction<Symbol> place(double[] position, double[] typical, Inputs inputs) {
        return symbol -> {
            int direction =
                    List.<Symbol>of(Coordinate.X, Coordinate.Y, Coordinate.Z).indexOf(symbol);
            return direction >= 0
                    ? position[direction]
                    : symbol instanceof Slot slot ? typical[owner[slot.field()]] : inputs.value(symbol);
        };
    }

    private Measured measure(double[] x, double[] r) {
        int count = problem.fields().size();
        double[] sums = new double[3 * count];
        for (int f = 0; f < owner.length; f++) {
            double sum = 0;
            double squares = 0;
            double residuals = 0;
            for (int i = f, end = domain.vectors().owned(); i < end; i += owner.length) {
                sum += x[i];
                squares += x[i] * x[i];
                residuals += r[i] * r[i];
            }
            double share = 1 / (points * problem.fields().get(owner[f]).components());
            sums[3 * owner[f]] += share * sum;
            sums[3 * owner[f] + 1] += share * squares * amplitudes[f] * amplitudes[f];
            sums[3 * owner[f] + 2] += share * residuals / (amplitudes[f] * amplitudes[f]);
        }
        domain.ranks().sum(sums);
        Measured fields = new Measured(new double[count], new double[count], new double[count]);
        for (int k = 0; k < count; k++) {
            boolean vector = problem.fields().get(k).components() > 1;
            double mean = vector ? 0 : sums[3 * k];
            fields.typical[k] = Math.copySign(Math.sqrt(sums[3 * k + 1]), mean);
            fields.variation[k] = Math.sqrt(Math.max(0, sums[3 * k + 1] - mean * mean)) + OF_LEVEL * Math.abs(mean);
            fields.imbalance[k] = Math.sqrt(sums[3 * k + 2]) * points / domain.volume();
        }
        // A fluid at rest whose flow rate is held has no residual of its own yet.
        for (HeldMean held : problem.heldMeans()) {
            int k = owner[held.field()];
            fields.variation[k] = Math.max(
                    fields.variation[k],
                    Math.abs(held.mean()) / Math.sqrt(problem.fields().get(k).components()));
        }
        return fields;
    }

    /** A field that is not in its own equation is a pressure, which takes its size from the equations that it is in. */
    private static Balance balance(double[][] c, Measured fields) {
        int count = c.length;
        double[] terms = fields.imbalance.clone();
        double[] sizes = new double[count];
        for (int v = 0; v < count; v++) {
            for (int w = 0; w < count; w++) {
                terms[v] += c[v][w] * (c[w][w] > 0 ? fields.variation[w] : LEAST * Math.abs(fields.typical[w]));
            }
        }
        for (int pass = 0; pass < PASSES; pass++) {
            for (int w = 0; w < count; w++) {
                sizes[w] = c[w][w] > 0 ? terms[w] / c[w][w] : 0;
                for (int v = 0; v < count && c[w][w] * terms[w] == 0; v++) {
                    sizes[w] = Math.max(sizes[w], c[v][w] > 0 ? terms[v] / c[v][w] : 0);
                }
            }
            for (int v = 0; v < count; v++) {
                for (int w = 0; w < count; w++) {
                    terms[v] = Math.max(terms[v], c[v][w] * sizes[w] * (c[v][v] * c[w][w] == 0 ? 1 : LEAST));
                }
            }
        }
        return new Balance(terms, sizes);
    }

    /** By scalar field. They are powers of four, so that they seldom change, and the least is 1. */
    private double[] weights(double[] smooth, double[] rough) {
        int[] active = IntStream.range(0, owner.length)
                .filter(f -> rough[owner[f]] > 0 && Double.isFinite(rough[owner[f]]))
                .toArray();
        double[] weights = new double[owner.length];
        Arrays.fill(weights, 1);
        for (int f : active) {
            int first = active[0];
            double mapped = amplitudes[first] / amplitudes[f];
            double ofRough = mapped * rough[owner[first]] / rough[owner[f]];
            double ratio = mapped * smooth[owner[first]] / smooth[owner[f]];
            double ofSmooth = ratio > 0 && Double.isFinite(ratio) ? ratio : ofRough;
            if (Math.min(ofSmooth, ofRough) > LEEWAY || Math.max(ofSmooth, ofRough) < 1 / LEEWAY) {
                weights[f] =
                        Math.scalb(1.0, 2 * (int) Math.round((Math.log(ofSmooth) + Math.log(ofRough)) / Math.log(16)));
            }
        }
        double least = Arrays.stream(active).mapToDouble(f -> weights[f]).min().orElse(1);
        Arrays.stream(active).forEach(f -> weights[f] /= least);
        return weights;
    }
}
