package subscale.core.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A disc, or the ring between two circles, about the point (x, y). A disc has the inner radius zero. */
public record CircularSection(double x, double y, double inner, double outer) {
    /** Geometry files with five digits are round only to about this. */
    public static final double ROUNDNESS = 1e-4;

    private static final int SAMPLES_PER_SIDE = 7;

    /** Recognises such a section in a plane mesh or an extrusion, however it was made, and in a sector of one. */
    public static Optional<CircularSection> of(Mesh mesh) {
        boolean plane = mesh.patches().stream()
                .allMatch(patch ->
                        patch.shape().filter(shape -> shape.dimension() == 2).isPresent());
        List<List<double[]>> rims = mesh.boundaries().values().stream()
                .flatMap(List::stream)
                .filter(face -> plane && face.side().direction() < 2)
                .map(face -> rim(mesh, face))
                .toList();
        if (rims.isEmpty()) {
            return Optional.empty();
        }
        double[] centre = mesh.sector()
                .map(sector ->
                        new double[] {sector.centre().get(0), sector.centre().get(1)})
                .orElseGet(() -> centre(rims));
        ToDoubleFunction<double[]> radius = p -> Math.hypot(p[0] - centre[0], p[1] - centre[1]);
        DoubleSummaryStatistics all =
                rims.stream().flatMap(List::stream).mapToDouble(radius).summaryStatistics();
        double slack = 2 * ROUNDNESS * all.getMax();
        boolean disc = all.getMax() - all.getMin() <= slack;
        boolean round = rims.stream().allMatch(rim -> Stream.of(all.getMin(), all.getMax())
                .anyMatch(r -> rim.stream().allMatch(p -> Math.abs(radius.applyAsDouble(p) - r) <= slack)));
        return Optional.of(new CircularSection(
                        centre[0], centre[1], disc ? 0 : all.getMin(), disc ? all.getAverage() : all.getMax()))
                .filter(section -> round && Double.isFinite(slack));
    }

    /** About the mean of each rim, x² + y² = 2ax + 2by is linear in the centre (a, b), whatever the rim's radius. */
    private static double[] centre(List<List<double[]>> rims) {
        // Far from the origin the squares would lose the centre.
        double[] origin = rims.get(0).get(0);
        List<double[]> rows = new ArrayList<>();
        for (List<double[]> rim : rims) {
            List<double[]> terms = rim.stream()
                    .map(p -> Triples.minus(p, origin))
                    .map(p -> new double[] {2 * p[0], 2 * p[1], p[0] * p[0] + p[1] * p[1]})
                    .toList();
            double[] mean = IntStream.range(0, 3)
                    .mapToDouble(c ->
                            terms.stream().mapToDouble(row -> row[c]).average().orElseThrow())
                    .toArray();
            terms.forEach(row -> rows.add(Triples.minus(row, mean)));
        }
        DMatrixRMaj fit = new DMatrixRMaj(2, 1);
        boolean solved = CommonOps_DDRM.solve(
                new DMatrixRMaj(rows.stream().map(row -> Arrays.copyOf(row, 2)).toArray(double[][]::new)),
                new DMatrixRMaj(rows.stream().mapToDouble(row -> row[2]).toArray()),
                fit);
        return new double[] {origin[0] + (solved ? fit.get(0) : Double.NaN), origin[1] + fit.get(1)};
    }

    /** Some points along a side of the section. */
    private static List<double[]> rim(Mesh mesh, Face face) {
        return IntStream.range(0, SAMPLES_PER_SIDE)
                .mapToObj(i -> mesh.pointOn(face, (i + 0.5) / SAMPLES_PER_SIDE, 0.37))
                .toList();
    }

    public double radius(double[] point) {
        return Math.hypot(point[0] - x, point[1] - y);
    }

    public double angle(double[] point) {
        return Math.atan2(point[1] - y, point[0] - x);
    }

    public double[] point(double radius, double angle, double z) {
        return new double[] {x + radius * Math.cos(angle), y + radius * Math.sin(angle), z};
    }

    /** The radius of the circle that a point of the rim is on. */
    public double rimAt(double[] point) {
        return radius(point) > (inner + outer) / 2 ? outer : inner;
    }

    /** The elements around the outer circle. */
    public int elementsAround(Mesh mesh) {
        return mesh.boundaries().values().stream()
                .flatMap(List::stream)
                .filter(face -> face.side().direction() < 2 && rimAt(mesh.pointOn(face, 0.5, 0.5)) == outer)
                .mapToInt(face -> mesh.patch(face.patch())
                        .axis(1 - face.side().direction())
                        .elements())
                .sum();
    }

    /** Where a point of the section lies. One that a rounded wall leaves outside is moved inside. */
    public Optional<Location> locate(Mesh mesh, double radius, double angle, double z) {
        double inwards = Math.copySign(ROUNDNESS * outer, inner + outer - 2 * radius);
        return IntStream.range(0, 4)
                .mapToObj(k -> Arrays.stream(point(radius + k * inwards, angle, z), 0, mesh.dimension())
                        .boxed()
                        .toList())
                .flatMap(point -> mesh.locate(point).stream())
                .findFirst();
    }
}
