package subscale.report.picture;

import java.util.List;

/** Points in the plane of a picture, joined in their order. */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
public record Polyline(double[] x, double[] y) {
    static Polyline of(List<double[]> points) {
        return new Polyline(
                points.stream().mapToDouble(point -> point[0]).toArray(),
                points.stream().mapToDouble(point -> point[1]).toArray());
    }
}
