package subscale.core.geometry;

import static subscale.core.geometry.Shape.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import subscale.core.spline.Basis;
import subscale.core.spline.Collocation;

/** Works out control nets, one direction at a time. A net has {@link Shape#WIDTH} numbers for each point. */
public final class Nets {
    private Nets() {}

    /** The shape that has the homogeneous points of a function of three parameters at the Greville points. */
    public static Shape interpolate(List<Basis> bases, UnaryOperator<double[]> weighted) {
        List<Basis> axes = new Patch(bases).axes();
        List<Collocation> solvers = axes.stream().map(Collocation::new).toList();
        List<double[]> sites = solvers.stream().map(Collocation::sites).toList();
        int[] counts = counts(axes);
        DoubleStream.Builder values = DoubleStream.builder();
        for (double w : sites.get(2)) {
            for (double v : sites.get(1)) {
                for (double u : sites.get(0)) {
                    DoubleStream.of(weighted.apply(new double[] {u, v, w})).forEach(values);
                }
            }
        }
        double[] net = values.build().toArray();
        for (int d = 0; d < 3; d++) {
            net = along(net, counts, d, solvers.get(d)::solve);
        }
        return new Shape(axes, net);
    }

    /** A point of weight 1. */
    public static double[] unweighted(double[] x) {
        return new double[] {x[0], x[1], x[2], 1};
    }

    /** The same map in another open basis along one direction, which must hold it, on all or part of its interval. */
    public static Shape carried(Shape shape, int direction, Basis to) {
        Basis from = shape.axis(direction);
        if (!from.isPeriodic() && from.degree() == to.degree() && Arrays.equals(from.knots(), to.knots())) {
            return shape;
        }
        Collocation solver = new Collocation(to);
        double[] sites = solver.sites();
        List<Basis> axes = new ArrayList<>(shape.axes());
        axes.set(direction, to);
        return new Shape(
                axes,
                along(
                        shape.net(),
                        counts(shape.axes()),
                        direction,
                        line -> solver.solve(Arrays.stream(sites)
                                .map(x -> from.spline(line, x, 0))
                                .toArray())));
    }

    /** The same map with each end knot repeated degree + 1 times, so that the sides have their own control points. */
    public static Shape clamped(Shape shape) {
        Shape result = shape;
        for (int d = 0; d < shape.dimension(); d++) {
            result = carried(result, d, shape.axis(d).clamped());
        }
        return result;
    }

    private static int[] counts(List<Basis> axes) {
        return axes.stream().mapToInt(Basis::functions).toArray();
    }

    /** Changes each line of numbers in one direction linearly, keeping constants, and updates the counts of points. */
    public static double[] along(double[] net, int[] counts, int direction, UnaryOperator<double[]> change) {
        int inner = Arrays.stream(counts, 0, direction).reduce(WIDTH, (a, b) -> a * b);
        int before = counts[direction];
        int lines = net.length / before;
        double[] result = {};
        double[] line = new double[before];
        for (int l = 0; l < lines; l++) {
            for (int i = 0; i < before; i++) {
                line[i] = net[l % inner + inner * (i + before * (l / inner))];
            }
            // Round-off must not bend a flat side, nor make weights of 1 differ.
            double base = line[0];
            Arrays.setAll(line, i -> line[i] - base);
            double[] changed = change.apply(line);
            result = l == 0 ? new double[Math.multiplyExact(lines, changed.length)] : result;
            for (int i = 0; i < changed.length; i++) {
                result[l % inner + inner * (i + changed.length * (l / inner))] = base + changed[i];
            }
        }
        counts[direction] = result.length / lines;
        return result;
    }
}
