package subscale.report.picture;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** Paths through Ottosson's Oklab space with lightness linear in the value, so that equal steps look equal. */
enum ColourMap {
    /** Dark violet through teal to yellow. */
    SEQUENTIAL(t -> rgb(0.28 + 0.65 * t, 0.10 + 0.08 * t * t * t, 305 - 203 * t)),
    /** Cream through green to blue, all light enough for black lines. */
    PALE(t -> rgb(0.97 - 0.33 * t, 0.03 + 0.1 * Math.sqrt(t), 95 + 160 * t)),
    /** Blue through white to red, for values of both signs. */
    DIVERGING(t -> {
        double s = Math.abs(2 * t - 1);
        return rgb(0.975 - 0.58 * s, 0.16 * Math.sin(2.1 * s), t < 0.5 ? 235 + 25 * s : 50 - 28 * s);
    });

    private static final int LEVELS = 256;
    private static final int STOPS = 18;

    @SuppressWarnings("ImmutableEnumChecker") // Never written after construction.
    private final int[] table = new int[LEVELS];

    ColourMap(DoubleFunction<Integer> path) {
        Arrays.setAll(table, i -> path.apply(i / (LEVELS - 1.0)));
    }

    /** The opaque colour of a fraction, which is clamped to [0, 1]. */
    int argb(double fraction) {
        return 0xff000000 | table[(int) Math.round(Math.max(0, Math.min(1, fraction)) * (LEVELS - 1))];
    }

    List<String> stops() {
        return IntStream.range(0, STOPS)
                .mapToObj(i -> String.format(Locale.ROOT, "#%06x", argb(i / (STOPS - 1.0)) & 0xffffff))
                .toList();
    }

    private static int rgb(double lightness, double chroma, double degrees) {
        double a = chroma * Math.cos(Math.toRadians(degrees));
        double b = chroma * Math.sin(Math.toRadians(degrees));
        double l = Math.pow(lightness + 0.39633778 * a + 0.21580376 * b, 3);
        double m = Math.pow(lightness - 0.10556135 * a - 0.06385417 * b, 3);
        double s = Math.pow(lightness - 0.08948418 * a - 1.29148555 * b, 3);
        return encoded(4.07674166 * l - 3.30771159 * m + 0.23096993 * s) << 16
                | encoded(-1.26843800 * l + 2.60975740 * m - 0.34131940 * s) << 8
                | encoded(-0.00419609 * l - 0.70341861 * m + 1.70761470 * s);
    }

    private static int encoded(double linear) {
        double c = Math.max(0, Math.min(1, linear));
        return (int) Math.round(255 * (c < 0.0031308 ? 12.92 * c : 1.055 * Math.pow(c, 1 / 2.4) - 0.055));
    }
}
