package subscale.parallel.boundary;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.form.Normal;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Triples;
import subscale.core.physics.InflowTurbulence;
import subscale.core.physics.flow.EddyField;
import subscale.core.solve.linear.Vectors;
import subscale.parallel.operator.AuxiliaryInput;
import subscale.parallel.operator.DistributedEquations;

/**
 * Carries a frozen {@link EddyField} through an inflow at its bulk speed. The Cholesky factor of the Reynolds stresses
 * turns its three values into a velocity (Lund, Wu and Squires 1998), and a share of the normal rms takes its flux
 * away.
 *
 */
public final class SyntheticInflow implements AuxiliaryInput {
    /**
     * @param data the stresses in the frame of the stream, row by row, and then the length
     * @param sizes those of the element along the face
     * @param rows what each of the node's coefficients takes of each component in that frame
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Point(
            Inlet.Node node,
            double[] x,
            AtPoint data,
            double[] sizes,
            int[] degrees,
            double[][] rows,
            double[] normal) {}

    private static final int LENGTH = 9;

    private final Inlet inlet;
    private final boolean weak;
    private final int dimension;
    private final double[][] frame;
    private final double area;
    private final boolean steady;
    private final String part;
    private final EddyField eddies;
    private final List<Point> points;
    private final double[] shape;
    private final double[] at = new double[3];
    private final double[] noise = new double[3];
    private final double[] velocity = new double[3];
    private final double[] factor = new double[9];
    private double time = Double.NaN;

    /** How far the eddies had come at the last time level, that time, and their speed since. */
    private double travelled;

    private double since;
    private double speed;

    /** Collective. */
    public SyntheticInflow(
            DistributedEquations equations,
            List<Face> faces,
            List<Face> walls,
            Vec given,
            InflowTurbulence.Eddies settings) {
        inlet = new Inlet(equations, faces, walls, given, settings.level());
        weak = inlet.isWeak(equations.problem());
        Mesh mesh = inlet.domain().mesh();
        dimension = given.size();
        double[] totals = inlet.integrate(
                Stream.concat(Stream.of(Expr.ONE, settings.length()), Normal.vector(dimension).entries().stream())
                        .toList(),
                0);
        double[] outward = Arrays.copyOfRange(totals, 2, 5);
        boolean faced = Triples.norm(outward) > 0.1 * totals[0];
        area = faced ? Triples.norm(outward) : totals[0];
        frame = frame(faced ? Triples.unit(Triples.times(-1, outward)) : new double[] {1, 0, 0});
        steady = !inlet.entering().symbols().contains(Coordinate.T);
        speed = speedAt(0);
        part = "inflow." + faces.get(0).patch() + "." + faces.get(0).side();
        double[] periods = Arrays.stream(frame)
                .mapToDouble(axis -> mesh.periods().stream()
                        .filter(period -> Math.abs(Triples.dot(period, axis)) > 0.999 * Triples.norm(period))
                        .mapToDouble(Triples::norm)
                        .findAny()
                        .orElse(0))
                .toArray();
        periods[0] = 0;
        eddies = new EddyField(totals[1] > 0 ? totals[1] / totals[0] : 1, periods, settings.seed());
        double[] origin = mesh.pointOn(faces.get(0), 0, 0);
        List<Expr> data = Stream.concat(
                        IntStream.range(0, 9).mapToObj(k -> axis(k / 3)
                                .dot(settings.stresses().times(axis(k % 3)))),
                        Stream.of(settings.length()))
                .toList();
        points = inlet.nodes().stream()
                .map(node -> point(mesh.patch(node.face().patch()), node, origin, data))
                .toList();
        shape = inlet.domain().vectors().create();
    }

    private double speedAt(double when) {
        return Math.max(0, inlet.integrate(List.of(inlet.entering()), when)[0] / area);
    }

    @Override
    public void beginStep(Inputs last) {
        double now = last.value(Coordinate.T);
        if (!steady && now > since) {
            travelled += speed * (now - since);
            since = now;
            speed = speedAt(now);
        }
    }

    @Override
    public void save(Map<String, double[]> parts) {
        parts.put(part, new double[] {travelled, since, speed});
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        double[] saved = Objects.requireNonNull(parts.get(part));
        travelled = saved[0];
        since = saved[1];
        speed = saved[2];
    }

    private Vec axis(int k) {
        return Vec.of(dimension, c -> Expr.of(frame[k][c]));
    }

    /** Along the stream, then across it. The last is as near to z as can be. */
    private static double[][] frame(double[] stream) {
        double[] second = Triples.unit(
                Triples.cross(Math.abs(stream[2]) < 0.9 ? new double[] {0, 0, 1} : new double[] {1, 0, 0}, stream));
        return new double[][] {stream, second, Triples.cross(stream, second)};
    }

    private double[] inFrame(double[] vector) {
        return Arrays.stream(frame)
                .mapToDouble(axis -> Triples.dot(axis, vector))
                .toArray();
    }

    private Point point(Patch patch, Inlet.Node node, double[] origin, List<Expr> data) {
        double[] x = patch.position(node.parameters());
        int[] along = IntStream.range(0, dimension)
                .filter(d -> d != node.face().side().direction())
                .toArray();
        return new Point(
                node,
                inFrame(Triples.minus(x, origin)),
                new AtPoint(data, x),
                Arrays.stream(along)
                        .mapToObj(d -> patch.elementEnds(d, node.parameters()))
                        .mapToDouble(ends -> Triples.distance(ends[0], ends[1]))
                        .toArray(),
                Arrays.stream(along)
                        .map(d -> patch.basis(node.from(), d).degree())
                        .toArray(),
                IntStream.range(node.from(), node.to())
                        .mapToObj(c -> inFrame(patch.coefficientRow(c, node.parameters())))
                        .toArray(double[][]::new),
                inFrame(patch.inwardNormal(node.face().side(), node.parameters())));
    }

    @Override
    public void addTo(Inputs inputs) {
        if (weak) {
            evaluate(inputs.value(Coordinate.T));
            inlet.addTo(inputs);
        }
    }

    @Override
    public void impose(double[] x, double newTime) {
        evaluate(newTime);
        inlet.impose(x);
    }

    private void evaluate(double newTime) {
        if (newTime == time) {
            return;
        }
        time = newTime;
        double[] field = inlet.field();
        int fields = inlet.domain().space().fields();
        for (int i = 0; i < points.size(); i++) {
            Point point = points.get(i);
            double normalRms = fluctuate(point);
            for (int c = 0; c < point.rows.length; c++) {
                int entry = point.node.point() * fields + point.node.from() + c;
                field[entry] = Triples.dot(point.rows[c], velocity);
                shape[entry] = normalRms * Triples.dot(point.rows[c], point.normal);
            }
        }
        double unit = inlet.flux(shape);
        double excess = inlet.flux(field);
        Vectors.add(field, unit > 0 ? -excess / unit : 0, shape);
        inlet.publish(0);
    }

    /** Sets {@link #velocity}, and returns the rms of its normal part. */
    private double fluctuate(Point point) {
        double[] data = point.data.at(time);
        System.arraycopy(point.x, 0, at, 0, 3);
        at[0] -= travelled + speed * (time - since);
        // A length may fall to zero at a wall, where no mesh could follow it.
        double length = Math.max(data[LENGTH], 0.1 * point.sizes[0]);
        eddies.evaluate(at, length, noise);
        cholesky(data);
        double gain = gain(point, length);
        double variance = 0;
        for (int i = 0; i < 3; i++) {
            velocity[i] =
                    gain * (factor[3 * i] * noise[0] + factor[3 * i + 1] * noise[1] + factor[3 * i + 2] * noise[2]);
            for (int j = 0; j < 3; j++) {
                variance += point.normal[i] * data[3 * i + j] * point.normal[j];
            }
        }
        return Math.sqrt(Math.max(0, variance));
    }

    /** A shear stress that the normal ones cannot bear is cut to what they can. */
    private void cholesky(double[] stresses) {
        for (int i = 0; i < 3; i++) {
            double rest = Math.max(0, stresses[4 * i]);
            for (int j = 0; j < i; j++) {
                double sum = stresses[3 * i + j] - (j == 1 ? factor[3 * i] * factor[3] : 0);
                double entry = factor[4 * j] > 0 ? sum / factor[4 * j] : 0;
                factor[3 * i + j] = Math.copySign(Math.min(Math.abs(entry), Math.sqrt(rest)), entry);
                rest = Math.max(0, rest - factor[3 * i + j] * factor[3 * i + j]);
            }
            factor[4 * i] = Math.sqrt(rest);
        }
    }

    /** A spline is smoother than its coefficients. The products of neighbouring functions fall off as a Gaussian. */
    private static double gain(Point point, double length) {
        double kept = 1;
        for (int d = 0; d < point.sizes.length; d++) {
            double first = Math.exp(-3.0 / (point.degrees[d] + 1));
            double second = (first * first) * (first * first);
            double near = EddyField.correlation(point.sizes[d], length);
            kept *= (1 + 2 * first * near + 2 * second * (near * near) * (near * near)) / (1 + 2 * first + 2 * second);
        }
        return 1 / Math.sqrt(kept);
    }
}
