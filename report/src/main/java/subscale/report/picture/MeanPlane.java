package subscale.report.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import subscale.io.output.RunFolder;
import subscale.report.picture.Picture.Extent;
import subscale.report.picture.Slices.Plane;

/** The velocity on the plane that averaging has left or, if it has left a volume, on the middle of that along z. */
public final class MeanPlane {
    private static final String VELOCITY = "velocity";

    /** Motion in the plane that is this much slower than the stream through it is left by the solver. */
    private static final double NO_MOTION = 1e-4;

    /** The speed with the streamlines that go over it. */
    public record View(Picture speed, List<Polyline> streamlines) {}

    private final Plane plane;
    private final boolean cut;
    private final List<PlaneValues> speed;
    private final List<PlaneValues> u;
    private final List<PlaneValues> v;
    private final Extent across;
    private final Extent up;

    private MeanPlane(Slices slices) {
        cut = slices.dimension() == 3;
        int normal = cut
                ? 2
                : IntStream.of(2, 1, 0)
                        .boxed()
                        .min(Comparator.comparingDouble(axis -> span(slices.positions(axis))))
                        .orElseThrow();
        plane = slices.plane(normal, 0.5, normal == 0 ? 2 : 0, normal == 1 ? 2 : 1);
        speed = slices.cut(plane, VELOCITY, Slices.MAGNITUDE);
        u = slices.cut(plane, VELOCITY, plane.across());
        v = slices.cut(plane, VELOCITY, plane.up());
        across = Pictures.extent(plane.across(), speed, PlaneValues::across);
        up = Pictures.extent(plane.up(), speed, PlaneValues::up);
    }

    /** Empty if the folder has no velocity, or has it only on a line. */
    public static Optional<MeanPlane> of(RunFolder folder) {
        return Slices.read(folder, slices -> Optional.of(slices)
                        .filter(found -> found.has(VELOCITY) && found.dimension() > 1)
                        .map(MeanPlane::new))
                .flatMap(Function.identity());
    }

    /** The coordinate, from 0 to 2, that is constant on the plane. */
    public int normal() {
        return plane.normal();
    }

    /** The coordinates from left to right and from bottom to top. */
    public List<String> axes() {
        return List.of(across.axis(), up.axis());
    }

    public List<Polyline> outline() {
        return Outline.of(speed, across, up);
    }

    /** The largest speed in the plane, over the largest speed. */
    public double shareInPlane() {
        double[] along = values(u, PlaneValues::values);
        double[] upward = values(v, PlaneValues::values);
        return IntStream.range(0, along.length)
                        .mapToDouble(i -> Math.hypot(along[i], upward[i]))
                        .max()
                        .orElse(0)
                / fastest();
    }

    /** The whole plane and, if the slow fluid fills little of it, the surroundings of that. */
    public List<View> views() {
        if (!(fastest() > 0)) {
            return List.of();
        }
        Raster whole = raster(speed, across, up);
        List<View> views = new ArrayList<>(List.of(view("streamlines", whole, across, up)));
        double[] sorted = whole.sorted();
        double[] speeds = values(speed, PlaneValues::values);
        int[] slow = IntStream.range(0, speeds.length)
                .filter(i -> speeds[i] < sorted[sorted.length / 2] / 2)
                .toArray();
        if (slow.length > 0) {
            Extent slowAcross = around(across, values(speed, PlaneValues::across), slow);
            Extent slowUp = around(up, values(speed, PlaneValues::up), slow);
            double margin = Math.max(
                    Math.min(slowAcross.length(), slowUp.length()), Math.max(slowAcross.length(), slowUp.length()) / 4);
            Extent nearAcross = widened(slowAcross, margin, across);
            Extent nearUp = widened(slowUp, margin, up);
            if (margin > 0 && nearAcross.length() * nearUp.length() < 0.25 * across.length() * up.length()) {
                views.add(view("streamlines-detail", raster(speed, nearAcross, nearUp), nearAcross, nearUp));
            }
        }
        return views;
    }

    private View view(String name, Raster speeds, Extent x, Extent y) {
        double[] sorted = speeds.sorted();
        double high =
                Math.max(sorted[sorted.length - 1 - (int) (Pictures.CLIPPED * sorted.length)], NO_MOTION * fastest());
        var picture = new Picture(
                name,
                cut ? " on the plane z = " + Pictures.rounded(plane.position(), 3) : "",
                "speed",
                speeds.png(value -> ColourMap.PALE.argb(value / high)),
                x,
                y,
                0,
                high,
                ColourMap.PALE.stops());
        double inPlane = shareInPlane();
        return new View(
                picture,
                inPlane > NO_MOTION
                        ? new Streamlines(raster(u, x, y), raster(v, x, y), x, y, 1e-6 * inPlane * fastest()).trace()
                        : List.of());
    }

    private double fastest() {
        return Arrays.stream(values(speed, PlaneValues::values)).max().orElse(0);
    }

    private static Extent around(Extent whole, double[] coordinates, int[] points) {
        var range = IntStream.of(points).mapToDouble(i -> coordinates[i]).summaryStatistics();
        return new Extent(whole.axis(), range.getMin(), range.getMax());
    }

    private static Extent widened(Extent part, double margin, Extent whole) {
        return new Extent(
                part.axis(), Math.max(whole.from(), part.from() - margin), Math.min(whole.to(), part.to() + margin));
    }

    private static Raster raster(List<PlaneValues> patches, Extent x, Extent y) {
        var raster = new Raster(x, y);
        patches.forEach(raster::draw);
        return raster;
    }

    private static double[] values(List<PlaneValues> patches, Function<PlaneValues, double[]> part) {
        return patches.stream().map(part).flatMapToDouble(Arrays::stream).toArray();
    }

    private static double span(double[] sorted) {
        return sorted[sorted.length - 1] - sorted[0];
    }
}
