package subscale.parallel.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.form.Derivative;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Normal;
import subscale.core.form.Prescribed;
import subscale.core.form.Slot;
import subscale.core.geometry.Face;
import subscale.core.kernel.FormKernel;
import subscale.core.kernel.Region;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.linear.ConjugateGradients;
import subscale.core.solve.linear.VectorMap;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.ControlNet;

/** The entries that boundary conditions fix, and their values: the L2 projection of the data on the boundary. */
public final class Dirichlet {
    private final Domain domain;
    private final List<Prescribed> data;
    private final int[] fixed;
    /** The fixed entries that no held side claims. */
    private final int[] projected;

    private final List<FormKernel> masses = new ArrayList<>();
    private final List<FormKernel> loads = new ArrayList<>();
    private final Map<Prescribed, int[]> sampled = new LinkedHashMap<>();
    private final boolean changes;
    private double[] values = {};
    private double[] lumped = {};
    private double valuesTime = Double.NaN;

    public Dirichlet(Domain domain, List<Prescribed> prescribed) {
        this.domain = domain;
        boolean homogeneous =
                prescribed.stream().allMatch(condition -> condition.value().is(0));
        data = homogeneous
                ? List.of()
                : prescribed.stream().filter(condition -> !condition.held()).toList();
        changes =
                data.stream().anyMatch(condition -> condition.value().symbols().contains(Coordinate.T));
        BitSet held = entries(prescribed.stream()
                .filter(condition -> homogeneous || condition.held())
                .toList());
        IntStream.range(0, domain.space().entries())
                .filter(domain.space()::isGap)
                .forEach(held::set);
        BitSet given = entries(data);
        given.andNot(held);
        projected = given.stream().toArray();
        given.or(held);
        fixed = given.stream().toArray();
        data.stream()
                .filter(condition -> condition.fit() == Prescribed.Fit.SAMPLED)
                .forEach(condition -> sampled.put(condition, domain.pointsOn(condition.faces())));
        Map<List<Face>, List<Prescribed>> byFaces = data.stream()
                .collect(Collectors.groupingBy(Prescribed::faces, LinkedHashMap::new, Collectors.toList()));
        byFaces.forEach((faces, conditions) -> {
            masses.add(kernel(faces, conditions, condition -> slot(Level.STATE, condition)));
            loads.add(kernel(faces, conditions, Prescribed::value));
        });
    }

    private BitSet entries(List<Prescribed> conditions) {
        BitSet entries = new BitSet();
        Map<List<Face>, int[]> points = new HashMap<>();
        for (Prescribed condition : conditions) {
            for (int point : points.computeIfAbsent(condition.faces(), domain::pointsOn)) {
                entries.set(point * domain.space().fields() + condition.field());
            }
        }
        return entries;
    }

    private Expr slot(Level level, Prescribed condition) {
        if (condition.fit() == Prescribed.Fit.NORMAL) {
            return Expr.sum(domain.mesh().dimension(), j -> Expr.of(new Slot(level, j, Derivative.VALUE))
                    .times(Expr.of(new Normal(j))));
        }
        return Expr.of(new Slot(level, condition.field(), Derivative.VALUE));
    }

    private FormKernel kernel(List<Face> faces, List<Prescribed> conditions, Function<Prescribed, Expr> factor) {
        Expr integrand = Expr.sum(
                conditions.size(), i -> slot(Level.TEST, conditions.get(i)).times(factor.apply(conditions.get(i))));
        return new FormKernel(domain.kernels().plain(), Region.surface(domain.space(), faces), integrand);
    }

    /** The fixed entries, ghosts included. Read only. */
    public int[] fixed() {
        return fixed;
    }

    /** Those of them that no held side claims. Read only. */
    int[] given() {
        return projected;
    }

    /** Whether every prescribed value is zero. */
    public boolean isHomogeneous() {
        return data.isEmpty();
    }

    /** Sets the fixed entries to their values at a time. Collective. */
    public void impose(double[] x, double time) {
        if (!data.isEmpty() && (values.length == 0 || (changes && time != valuesTime))) {
            project(time);
        }
        for (int entry : fixed) {
            x[entry] = data.isEmpty() ? 0 : values[entry];
        }
    }

    private void project(double time) {
        Vectors vectors = domain.vectors();
        if (values.length == 0) {
            values = vectors.create();
            lumped = vectors.create();
            double[] ones = vectors.create();
            Arrays.fill(ones, 1);
            masses.forEach(mass -> mass.addTo(lumped, Inputs.of(ones, time)));
            domain.ghosts().accumulateScalars(lumped);
        }
        double[] residual = vectors.create();
        double[] work = vectors.create();
        integrate(loads, Inputs.of(values, time), residual);
        divideByLumped(residual, work);
        double scale = vectors.dot(residual, work);
        if (scale == 0) {
            Arrays.fill(values, 0);
        }
        VectorMap mass = (in, out) -> integrate(masses, Inputs.of(in, time), out);
        mass.apply(values, work);
        Vectors.add(residual, -1, work);
        if (!ConjugateGradients.solve(vectors, mass, this::divideByLumped, residual, values, scale)) {
            throw new RunFailedException("The boundary values at time " + time
                    + " could not be projected. Check that their formulas are finite on the whole boundary.");
        }
        sampled.forEach((condition, points) ->
                ControlNet.sample(domain.space(), condition.value(), time, points, condition.field(), values));
        valuesTime = time;
    }

    private void integrate(List<FormKernel> kernels, Inputs inputs, double[] out) {
        Arrays.fill(out, 0);
        kernels.forEach(kernel -> kernel.addTo(out, inputs));
        domain.ghosts().accumulate(out);
    }

    private void divideByLumped(double[] in, double[] out) {
        Arrays.fill(out, 0);
        for (int entry : projected) {
            if (entry < domain.vectors().owned()) {
                out[entry] = in[entry] / lumped[entry];
            }
        }
        domain.ghosts().update(out);
    }
}
