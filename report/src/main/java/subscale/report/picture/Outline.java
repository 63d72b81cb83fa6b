package subscale.report.picture;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.report.picture.Picture.Extent;

/** The edges of a domain in a plane, without those along which patches meet. */
final class Outline {
    private Outline() {}

    static List<Polyline> of(List<PlaneValues> patches, Extent across, Extent up) {
        double tolerance = 1e-7 * Math.hypot(across.length(), up.length());
        List<Polyline> edges = patches.stream()
                .map(PlaneValues::refined)
                .flatMap(patch -> Stream.of(
                        edge(patch, 0, 1, patch.columns()),
                        edge(patch, patch.columns() * (patch.rows() - 1), 1, patch.columns()),
                        edge(patch, 0, patch.columns(), patch.rows()),
                        edge(patch, patch.columns() - 1, patch.columns(), patch.rows())))
                .toList();
        return edges.stream()
                .filter(edge -> edges.stream()
                                .filter(other -> coincide(edge, other, tolerance))
                                .count()
                        == 1)
                .toList();
    }

    private static Polyline edge(PlaneValues patch, int first, int stride, int count) {
        return Polyline.of(IntStream.range(0, count)
                .mapToObj(i -> new double[] {patch.across()[first + i * stride], patch.up()[first + i * stride]})
                .toList());
    }

    /** By their ends and their middles, in either direction. */
    private static boolean coincide(Polyline a, Polyline b, double tolerance) {
        return Stream.of(false, true)
                .anyMatch(turned -> IntStream.rangeClosed(0, 2).allMatch(half -> {
                    int other = turned ? 2 - half : half;
                    return Math.hypot(at(a.x(), half) - at(b.x(), other), at(a.y(), half) - at(b.y(), other))
                            <= tolerance;
                }));
    }

    private static double at(double[] values, int halves) {
        int twice = halves * (values.length - 1);
        return (values[twice / 2] + values[(twice + 1) / 2]) / 2;
    }
}
