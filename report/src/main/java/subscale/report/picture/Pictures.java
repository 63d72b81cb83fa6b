package subscale.report.picture;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import subscale.io.output.FieldSeries;
import subscale.io.output.RunFolder;
import subscale.report.picture.Picture.Extent;
import subscale.report.picture.Slices.Plane;

/** Chooses and draws the pictures of a run's newest snapshot. */
public final class Pictures {
    private static final List<String> AXES = List.of("x", "y", "z");

    /** Streaks are strongest near this height in wall units. */
    private static final double STREAK_HEIGHT = 15;

    /** The share of the area left beyond each end of the colours, so that a singular corner does not use them up. */
    static final double CLIPPED = 0.005;

    /** The slow layers at a channel's walls would otherwise leave few colours for its eddies. */
    private static final double WALL_LAYERS = 0.05;

    private enum Colouring {
        PLAIN,
        ABOVE_WALL_LAYERS,
        ABOUT_ZERO,
        ABOUT_MEAN
    }

    private record ShownField(String field, int component, String words, Colouring colouring) {}

    private static final ShownField SPEED = new ShownField("velocity", Slices.MAGNITUDE, "Speed", Colouring.PLAIN);
    private static final ShownField STREAMWISE =
            new ShownField("velocity", 0, "Streamwise velocity", Colouring.ABOVE_WALL_LAYERS);
    private static final ShownField STREAKS =
            new ShownField("velocity", 0, "Streamwise velocity", Colouring.ABOUT_MEAN);
    private static final ShownField VORTICITY =
            new ShownField("vorticity", 2, "Vorticity about z", Colouring.ABOUT_ZERO);
    private static final ShownField PRESSURE = new ShownField("pressure", 0, "Pressure", Colouring.PLAIN);

    private static final ShownField SCALAR = new ShownField("scalar", 0, "Scalar", Colouring.PLAIN);

    /** Every other field, such as an unknown of a transport system, gets one plain picture. */
    private static final Set<String> NAMED = Set.of("velocity", "vorticity", "pressure", "scalar", "q_criterion");

    private final Slices slices;
    private final boolean steady;
    private final List<Picture> pictures = new ArrayList<>();

    private Pictures(Slices slices, boolean steady) {
        this.steady = steady;
        this.slices = slices;
    }

    /** The best picture comes first; there is none without a snapshot. Re_τ is NaN outside a channel or a pipe. */
    public static List<Picture> of(RunFolder folder, boolean steady, double reTau) {
        return Slices.read(folder, slices -> new Pictures(slices, steady).choose(reTau))
                .orElse(List.of());
    }

    private List<Picture> choose(double reTau) {
        Plane side = slices.plane(2, 0.5, 0, 1);
        add("scalar", SCALAR, side, "");
        if (!slices.isFlat()) {
            add("scalar-zy", SCALAR, slices.plane(0, 0.5, 2, 1), "");
        }
        if (slices.isFlat()) {
            add("speed", SPEED, side, "");
            add("vorticity", VORTICITY, side, "");
            add("pressure", PRESSURE, side, "");
        } else if (reTau > 0) {
            add("streamwise-plane", STREAMWISE, side, "");
            Plane low = slices.plane(1, Math.min(STREAK_HEIGHT / reTau, 0.5) / 2, 0, 2);
            double[] y = slices.positions(1);
            double height = 2 * (low.position() - y[0]) / (y[y.length - 1] - y[0]) * reTau;
            add("streaks", STREAKS, low, " (y+ = " + rounded(height, 2) + ")");
            add("cross-section", STREAMWISE, slices.plane(0, 0.5, 2, 1), "");
        } else {
            add("speed-xy", SPEED, side, "");
            add("vorticity-xy", VORTICITY, side, "");
            add("speed-xz", SPEED, slices.plane(1, 0.5, 0, 2), "");
            add("speed-zy", SPEED, slices.plane(0, 0.5, 2, 1), "");
        }
        FieldSeries.arrays(slices.fields()).stream()
                .filter(name -> !NAMED.contains(name))
                .forEach(name -> add(
                        name,
                        new ShownField(
                                name,
                                slices.fields().shape("patch_0/" + name).length > 3 ? Slices.MAGNITUDE : 0,
                                name,
                                Colouring.PLAIN),
                        side,
                        ""));
        return List.copyOf(pictures);
    }

    private void add(String name, ShownField shown, Plane plane, String note) {
        if (!slices.has(shown.field())) {
            return;
        }
        List<PlaneValues> planes = slices.cut(plane, shown.field(), shown.component());
        Extent across = extent(plane.across(), planes, PlaneValues::across);
        Extent up = extent(plane.up(), planes, PlaneValues::up);
        Raster raster = new Raster(across, up);
        planes.forEach(raster::draw);
        double[] values = raster.sorted();
        if (values.length == 0) {
            return;
        }
        int clipped = (int) (CLIPPED * values.length);
        double least = values[
                shown.colouring() == Colouring.ABOVE_WALL_LAYERS ? (int) (WALL_LAYERS * values.length) : clipped];
        double most = values[values.length - 1 - clipped];
        double middle =
                switch (shown.colouring()) {
                    case PLAIN, ABOVE_WALL_LAYERS -> (least + most) / 2;
                    case ABOUT_ZERO -> 0;
                    case ABOUT_MEAN -> Arrays.stream(values).average().orElseThrow();
                };
        double half = halfRange(least, middle, most);
        ColourMap map = shown.colouring() == Colouring.ABOUT_ZERO || shown.colouring() == Colouring.ABOUT_MEAN
                ? ColourMap.DIVERGING
                : ColourMap.SEQUENTIAL;
        String where = slices.isFlat()
                ? ""
                : " on the plane " + AXES.get(plane.normal()) + " = " + rounded(plane.position(), 3) + note;
        pictures.add(new Picture(
                name,
                shown.words() + where + (steady ? " at iteration " : " at t = ")
                        + rounded(slices.fields().doubleAttribute("time"), 6) + ".",
                shown.words(),
                raster.png(value -> map.argb(0.5 + (value - middle) / (2 * half))),
                across,
                up,
                middle - half,
                middle + half,
                map.stops()));
    }

    /** The floor keeps round-off in a uniform field from being drawn as structure. */
    static double halfRange(double least, double middle, double most) {
        return Math.max(Math.max(most - middle, middle - least), 1e-6 * Math.abs(middle) + 1e-12);
    }

    static Extent extent(int axis, List<PlaneValues> planes, Function<PlaneValues, double[]> coordinate) {
        DoubleSummaryStatistics range =
                planes.stream().map(coordinate).flatMapToDouble(Arrays::stream).summaryStatistics();
        return new Extent(AXES.get(axis), range.getMin(), range.getMax());
    }

    /** A number in plain digits. */
    public static String rounded(double value, int digits) {
        return BigDecimal.valueOf(Math.abs(value) < 1e-14 ? 0 : value)
                .round(new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }
}
