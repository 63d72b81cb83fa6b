package subscale.report.picture;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.RunFolder;

/** Reads single lattice planes of a snapshot. Directions are 0, 1 and 2 for x, y and z. */
record Slices(Hdf5Reader points, Hdf5Reader fields) {
    private static final String COORDINATES = "/coordinates";

    /** A plane with more points than this, which is about the pixels of a picture, is thinned out. */
    static final int MOST_POINTS = 1 << 19;

    /** Asks for the length of a vector in place of a component. */
    static final int MAGNITUDE = -1;

    /** The plane on which the coordinate along {@code normal} is {@code position}, and the axes of its picture. */
    record Plane(int normal, double position, int across, int up) {}

    /** What is found in the newest snapshot of a folder, if it has one. */
    static <T> Optional<T> read(RunFolder folder, Function<Slices, T> reading) {
        List<Path> snapshots = folder.snapshots();
        if (snapshots.isEmpty()) {
            return Optional.empty();
        }
        try (Hdf5Reader points = Hdf5Reader.open(folder.coordinates(), FieldSeries.COORDINATES_FORMAT);
                Hdf5Reader fields = Hdf5Reader.open(snapshots.get(snapshots.size() - 1), FieldSeries.SNAPSHOT_FORMAT)) {
            return Optional.of(reading.apply(new Slices(points, fields)));
        }
    }

    boolean isFlat() {
        return points.shape("patch_0" + COORDINATES)[0] == 1;
    }

    /** The directions in which the lattice has more than one point. */
    int dimension() {
        return (int) Arrays.stream(points.shape("patch_0" + COORDINATES), 0, 3)
                .filter(count -> count > 1)
                .count();
    }

    boolean has(String field) {
        return FieldSeries.arrays(fields).contains(field);
    }

    /** The plane through the sample points that are nearest to a fraction of the way through the domain. */
    Plane plane(int normal, double fraction, int across, int up) {
        double[] positions = positions(normal);
        double wanted = positions[0] + fraction * (positions[positions.length - 1] - positions[0]);
        double nearest = Arrays.stream(positions)
                .boxed()
                .min(Comparator.comparingDouble(position -> Math.abs(position - wanted)))
                .orElseThrow();
        return new Plane(normal, nearest, across, up);
    }

    /** One coordinate of the points on the lattice lines through the middle of each patch, in rising order. */
    double[] positions(int axis) {
        return points.groups("").stream()
                .flatMapToDouble(patch ->
                        IntStream.range(0, 3).boxed().flatMapToDouble(d -> Arrays.stream(line(patch, d, axis))))
                .sorted()
                .toArray();
    }

    private double[] line(String patch, int direction, int axis) {
        long[] shape = points.shape(patch + COORDINATES);
        long[] offset = {shape[0] / 2, shape[1] / 2, shape[2] / 2, axis};
        long[] count = {1, 1, 1, 1};
        offset[2 - direction] = 0;
        count[2 - direction] = shape[2 - direction];
        double[] values = new double[(int) count[2 - direction]];
        points.read(patch + COORDINATES, offset, count, values);
        return values;
    }

    /** For each patch that the plane cuts, the lattice plane nearest to it. */
    List<PlaneValues> cut(Plane plane, String field, int component) {

        List<LatticePlane> layers = new ArrayList<>();
        for (String patch : points.groups("")) {
            long[] shape = points.shape(patch + COORDINATES);
            OptionalInt thin =
                    IntStream.of(2, 1, 0).filter(d -> shape[2 - d] == 1).findFirst();
            int direction = thin.orElseGet(() -> steepest(patch, plane.normal()));
            double[] gaps = Arrays.stream(line(patch, direction, plane.normal()))
                    .map(c -> c - plane.position())
                    .toArray();
            if (thin.isPresent() || gaps[0] * gaps[gaps.length - 1] <= 0) {
                int layer = IntStream.range(0, gaps.length)
                        .reduce((a, b) -> Math.abs(gaps[b]) < Math.abs(gaps[a]) ? b : a)
                        .orElseThrow();
                layers.add(new LatticePlane(patch, direction, layer, (int) shape[direction == 0 ? 1 : 2], (int)
                        shape[direction == 2 ? 1 : 0]));
            }
        }
        // One stride for all patches keeps their common edges alike.
        int stride = (int) Math.ceil(Math.sqrt(layers.stream()
                        .mapToDouble(layer -> (double) layer.columns() * layer.rows())
                        .sum()
                / MOST_POINTS));
        return layers.stream()
                .map(layer -> {
                    double[] xyz = layer.read(points, COORDINATES, stride);
                    double[] values = layer.read(fields, "/" + field, stride);
                    int columns = LatticePlane.kept(layer.columns(), stride).length;
                    return new PlaneValues(
                            columns,
                            xyz.length / 3 / columns,
                            component(xyz, plane.across()),
                            component(xyz, plane.up()),
                            values.length == xyz.length ? component(values, component) : values);
                })
                .toList();
    }

    /** The lattice direction along which a coordinate changes most. */
    private int steepest(String patch, int axis) {
        double[] change = IntStream.range(0, 3)
                .mapToObj(d -> line(patch, d, axis))
                .mapToDouble(line -> Math.abs(line[line.length - 1] - line[0]))
                .toArray();
        return IntStream.range(0, 3).reduce(0, (a, b) -> change[b] > change[a] ? b : a);
    }

    static double[] component(double[] vectors, int component) {
        return IntStream.range(0, vectors.length / 3)
                .mapToDouble(i -> component == MAGNITUDE
                        ? Math.hypot(Math.hypot(vectors[3 * i], vectors[3 * i + 1]), vectors[3 * i + 2])
                        : vectors[3 * i + component])
                .toArray();
    }
}
