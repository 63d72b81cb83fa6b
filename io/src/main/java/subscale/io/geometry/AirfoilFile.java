package subscale.io.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.build.WingSection;
import java.util.regex.Pattern;
import subscale.io.BadInputException;

/**
 * Reads the points of an airfoil. In Selig's order they run from the trailing edge around the nose and back. Lednicer's
 * gives the numbers of points, and then each side from the nose.
 */
public final class AirfoilFile {
    private static final Pattern DECIMAL_COMMAS = Pattern.compile("[-+]?\\d+(,\\d+)?([eE][-+]?\\d+)?([;\\s]+[-+]?\\d+(,\\d+)?([eE][-+]?\\d+)?)+;*");

    private AirfoilFile() {}

    /** The name is used in messages. Any fault is a {@link BadInputException}. */
    public static WingSection parse(String name, String text) {
        List<double[]> points = new ArrayList<>();
        List<String> lines = text.lines().toList();
        int stray = 0;
        for (int n = 1; n <= lines.size(); n++) {
            String line = lines.get(n - 1).replaceAll("#.*", "").replace('\u2212', '-').replaceAll("[\\h\"()]+", " ").strip();
            // Spreadsheets of many countries write 0,5;0,06.
            line = DECIMAL_COMMAS.matcher(line).matches() ? line.replace(',', '.') : line;
            Words words = new Words(name, line.replaceAll("[,;]", " "), n, "the line");
            List<Double> numbers = new ArrayList<>();
            while (words.numberFollows()) {
                numbers.add(words.number("a coordinate"));
            }
            boolean point = !words.hasNext() && (numbers.size() == 2 || (numbers.size() == 3 && numbers.get(2) == 0));
            if (point && stray > 0) {
                throw new Words(name, "", stray, "").unexpected(lines.get(stray - 1).strip(), "the x and y of a point");
            } else if (point) {
                points.add(new double[] {numbers.get(0), numbers.get(1)});
            } else if (!points.isEmpty() && stray == 0 && (words.hasNext() || !numbers.isEmpty())) {
                // Titles come before the points, and notes may follow them.
                stray = n;
            }
        }
        try {
            return WingSection.of(isLednicer(points) ? joined(points, name) : points);
        } catch (GeometryException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
    }

    /** The first pair counts points, and x then rises. */
    private static boolean isLednicer(List<double[]> points) {
        return points.size() > 4 && Arrays.stream(points.get(0)).allMatch(n -> n >= 3 && n == Math.rint(n)) && points.get(3)[0] > points.get(1)[0];
    }

    private static List<double[]> joined(List<double[]> points, String name) {
        double upper = points.get(0)[0];
        double both = upper + points.get(0)[1];
        if (both != points.size() - 1) {
            throw new BadInputException(String.format(Locale.ROOT, "%s: the file announces %.0f points, but has %d.", name, both, points.size() - 1));
        }
        List<double[]> loop = new ArrayList<>(points.subList(1, points.size()));
        Collections.reverse(loop.subList(0, (int) upper));
        return loop;
    }
}
