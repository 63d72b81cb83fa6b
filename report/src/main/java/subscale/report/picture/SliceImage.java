package subscale.report.picture;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import subscale.core.geometry.Triples;
import subscale.core.space.Index;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.RunFolder;
import subscale.report.picture.Picture.Extent;

/**
 * How the points of a slice become the pixels of an image.
 *
 * @param points the point of each pixel, row by row from the top
 * @param where the plane in words, to follow its name
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
record SliceImage(int width, int height, int[] points, Extent across, Extent up, String where) {
    private static final String PATCH = "patch_0/";

    /** With at most so many pixels along a side. */
    static SliceImage of(RunFolder slice, int most) {
        try (Hdf5Reader reader = Hdf5Reader.open(slice.coordinates(), FieldSeries.COORDINATES_FORMAT)) {
            long[] shape = reader.shape(PATCH + "coordinates");
            Index size = Index.of(d -> (int) shape[2 - d]);
            int thin = size.z() == 1 ? 2 : size.y() == 1 ? 1 : 0;
            int right = thin == 0 ? 2 : 0;
            int top = thin == 1 ? 2 : 1;
            int stride = (Math.max(size.get(right), size.get(top)) + most - 1) / most;
            int width = (size.get(right) - 1) / stride + 1;
            int height = (size.get(top) - 1) / stride + 1;
            int[] points = IntStream.range(0, width * height)
                    .map(pixel -> (int) size.flatten(Index.ORIGIN
                            .with(right, pixel % width * stride)
                            .with(top, (height - 1 - pixel / width) * stride)))
                    .toArray();
            boolean oblique = reader.shape(PATCH + "x").length > 1;
            double[] corner = position(reader, Index.ORIGIN);
            IntFunction<Extent> extent = d -> {
                double spacing = Triples.distance(position(reader, Index.ORIGIN.with(d, size.get(d) - 1)), corner)
                        / (size.get(d) - 1)
                        * stride;
                double from = (oblique ? 0 : corner[d]) - spacing / 2;
                return new Extent(
                        (oblique ? "ab" : "xyz").substring(d, d + 1),
                        from,
                        from + spacing * (d == right ? width : height));
            };
            String where = oblique
                    ? ", where a and b are distances within its plane"
                    : thin == 2 && corner[2] == 0
                            ? ""
                            : ", at " + "xyz".charAt(thin) + " = " + Pictures.rounded(corner[thin], 6);
            return new SliceImage(width, height, points, extent.apply(right), extent.apply(top), where);
        }
    }

    private static double[] position(Hdf5Reader reader, Index at) {
        double[] x = new double[3];
        reader.read(PATCH + "coordinates", new long[] {at.z(), at.y(), at.x(), 0}, new long[] {1, 1, 1, 3}, x);
        return x;
    }

    static String firstArray(Hdf5Reader frame) {
        return (frame.attributes("").containsKey(FieldSeries.ORDER)
                        ? frame.textListAttribute(FieldSeries.ORDER)
                        : FieldSeries.arrays(frame))
                .get(0);
    }

    /** A vector is shown by its length. */
    double[] pixels(Hdf5Reader frame, String field) {
        double[] stored = frame.doubles(PATCH + field);
        double[] values = isVector(frame, field) ? Slices.component(stored, Slices.MAGNITUDE) : stored;
        return Arrays.stream(points).mapToDouble(point -> values[point]).toArray();
    }

    private static boolean isVector(Hdf5Reader frame, String field) {
        return frame.shape(PATCH + field).length > 3;
    }

    /** What {@link #pixels} shows of an array. */
    static String words(Path file, String field) {
        try (Hdf5Reader frame = Hdf5Reader.open(file, FieldSeries.SNAPSHOT_FORMAT)) {
            return field.equals("velocity") ? "Speed" : isVector(frame, field) ? "|" + field + "|" : field;
        }
    }
}
