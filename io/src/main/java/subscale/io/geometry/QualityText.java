package subscale.io.geometry;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.Quality;

/** What {@code geometry} and {@code check} say of a mesh's quality. */
public final class QualityText {
    /** Of more boundaries, those with the thinnest elements and the largest errors are listed. */
    private static final int MOST_BOUNDARIES = 8;

    private QualityText() {}

    /** Pairs of a label and its text. */
    public static Stream<List<String>> rows(Quality quality, Map<String, Extreme> fit) {
        Stream<List<String>> worst = Stream.of(
                List.of("Skewness", worst(quality.skewness(), 0, " degrees")),
                List.of("Stretching", worst(quality.stretching(), 1, "")),
                List.of("Aspect", worst(quality.aspect(), 0, "")));
        Stream<List<String>> heights = quality.firstHeights().entrySet().stream()
                .sorted(Comparator.comparingDouble(
                        entry -> (float) entry.getValue().least().value()))
                .limit(MOST_BOUNDARIES)
                .map(entry -> List.of(
                        "Height", "of the first elements on " + entry.getKey() + ": " + range(entry.getValue())));
        Stream<List<String>> errors = fit.entrySet().stream()
                .sorted(Comparator.comparingDouble(entry -> -entry.getValue().value()))
                .limit(MOST_BOUNDARIES)
                .map(entry -> List.of("Fit", entry.getKey() + " is off by up to " + entry.getValue()));
        return Stream.of(worst, heights, errors).flatMap(rows -> rows);
    }

    private static String worst(Extreme extreme, double ideal, String unit) {
        return extreme.value() < ideal + 5e-3 ? "none" : "up to " + digits(extreme) + unit + " near " + extreme.place();
    }

    private static String range(Quality.Heights heights) {
        return digits(heights.least()).equals(digits(heights.most()))
                ? digits(heights.most())
                : heights.least() + " to " + heights.most();
    }

    private static String digits(Extreme extreme) {
        return String.format(Locale.ROOT, "%.3g", extreme.value());
    }
}
