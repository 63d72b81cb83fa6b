package subscale.core.geometry;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A circular cylinder along z, periodic in that direction, with its axis at (x, y). */
public record RoundDuct(double x, double y, double radius, double length) {
    /** Geometry files with five digits are round only to about this. */
    private static final double ROUNDNESS = 1e-4;

    private static final int SAMPLES_PER_SIDE = 7;

    /** Recognises a pipe, however its mesh was made. */
    public static Optional<RoundDuct> of(Mesh mesh) {
        boolean extruded = mesh.patches().stream()
                .allMatch(patch -> patch.axis(2).isPeriodic() && patch.shape().isPresent());
        List<double[]> rim = mesh.boundaries().values().stream()
                .flatMap(List::stream)
                .flatMap(face -> points(mesh.patch(face.patch()), face.side()))
                .toList();
        if (!extruded || rim.isEmpty()) {
            return Optional.empty();
        }
        // x² + y² = 2ax + 2by + c is linear in the centre (a, b). Far from the origin the squares would lose it.
        double[] origin = rim.get(0);
        List<double[]> near = rim.stream().map(p -> Triples.minus(p, origin)).toList();
        DMatrixRMaj rows = new DMatrixRMaj(
                near.stream().map(p -> new double[] {2 * p[0], 2 * p[1], 1}).toArray(double[][]::new));
        DMatrixRMaj fit = new DMatrixRMaj(3, 1);
        CommonOps_DDRM.solve(
                rows,
                new DMatrixRMaj(near.stream()
                        .mapToDouble(p -> p[0] * p[0] + p[1] * p[1])
                        .toArray()),
                fit);
        double radius = Math.sqrt(fit.get(2) + fit.get(0) * fit.get(0) + fit.get(1) * fit.get(1));
        return Optional.of(new RoundDuct(
                        origin[0] + fit.get(0),
                        origin[1] + fit.get(1),
                        radius,
                        mesh.patch(0).axis(2).length()))
                .filter(pipe -> rim.stream().allMatch(p -> Math.abs(pipe.fromWall(p)) <= ROUNDNESS * radius));
    }

    private static Stream<double[]> points(Patch patch, Side side) {
        return IntStream.range(0, SAMPLES_PER_SIDE)
                .mapToObj(i -> patch.position(IntStream.range(0, 3)
                        .mapToDouble(d -> patch.axis(d).breakAt(0)
                                + patch.axis(d).length()
                                        * (d != side.direction()
                                                ? (i + 0.5) / SAMPLES_PER_SIDE
                                                : side.isUpper() ? 1 : 0))
                        .toArray()));
    }

    /** The distance of a point from the wall; negative outside. */
    public double fromWall(double... point) {
        return radius - Math.hypot(point[0] - x, point[1] - y);
    }
}
