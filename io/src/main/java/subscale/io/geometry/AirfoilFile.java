package subscale.io.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.build.WingSection;
import subscale.io.BadInputException;

/**
 * Reads the points of an airfoil. In Selig's order they run from the trailing edge around the nose and back. Lednicer's
 * gives the numbers of points, and then each side from the nose.
 */
public final class AirfoilFile {
    private static final Pattern DECIMAL_COMMAS =
            Pattern.compile("[-+]?\\d+(,\\d+)?([eE][-+]?\\d+)?([;\\s]+[-+]?\\d+(,\\d+)?([eE][-+]?\\d+)?)+;*");

    /** Like #N/A or #DIV/0!, which is no comment. */
    private static final String SPREADSHEET_ERROR = "#(N/A|[A-Z/0]+[!?])";

    private AirfoilFile() {}

    /** The name is used in messages. Any fault is a {@link BadInputException}. */
    public static WingSection parse(String name, String text) {
        List<double[]> points = new ArrayList<>();
        List<String> lines = text.lines().toList();
        int stray = 0;
        boolean started = false;
        for (int n = 1; n <= lines.size(); n++) {
            Words words = new Words(name, plain(lines.get(n - 1)), n, "the line");
            List<OptionalDouble> cells = new ArrayList<>();
            while (words.hasNext()) {
                if (words.numberFollows()) {
                    cells.add(OptionalDouble.of(words.number("a coordinate")));
                } else {
                    words.next("a word");
                    cells.add(OptionalDouble.empty());
                }
            }
            double[] numbers =
                    cells.stream().flatMapToDouble(OptionalDouble::stream).toArray();
            if (numbers.length == cells.size() && (numbers.length == 2 || (numbers.length == 3 && numbers[2] == 0))) {
                if (stray > 0) {
                    throw notAPoint(name, lines, stray);
                }
                points.add(Arrays.copyOf(numbers, 2));
            } else if (!cells.isEmpty()) {
                // Titles come before the points, and notes may follow them. A damaged first or last point is neither.
                boolean damaged = started
                        && cells.size() <= 3
                        && numbers.length > 0
                        && lines.get(n - 1).matches(".*\\d[.,]\\d{3}.*");
                if (damaged && !points.isEmpty() && stray == 0) {
                    throw notAPoint(name, lines, n);
                }
                stray = points.isEmpty() ? (damaged ? n : 0) : stray == 0 ? n : stray;
            }
            started |= !cells.isEmpty();
        }
        if (points.isEmpty()) {
            throw new BadInputException(name + ": no line holds just the x and y of a point.");
        }
        try {
            return WingSection.of(isLednicer(points) ? joined(points, name) : points);
        } catch (GeometryException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
    }

    /** A line with blanks between its cells and points for its decimals. */
    private static String plain(String typed) {
        String line = typed.replaceAll(SPREADSHEET_ERROR, "error")
                .replaceAll("#.*", "")
                .replace('\u2212', '-')
                .replaceAll("[\\h\"]+", " ")
                .strip();
        // NACA's tables put the trailing edge's y in brackets. Elsewhere those might stand for a minus.
        line = line.matches("1(00)?(\\.0*)?[ ,;].*") ? line.replaceAll("[()]", " ") : line;
        // Spreadsheets of many countries write 0,5;0,06.
        return (DECIMAL_COMMAS.matcher(line).matches() ? line.replace(',', '.') : line).replaceAll("[,;]", " ");
    }

    private static BadInputException notAPoint(String name, List<String> lines, int line) {
        return new Words(name, "", line, "").unexpected(lines.get(line - 1).strip(), "the x and y of a point");
    }

    /** The first pair counts points, and x then rises. */
    private static boolean isLednicer(List<double[]> points) {
        return points.size() > 4
                && Arrays.stream(points.get(0)).allMatch(n -> n >= 3 && n == Math.rint(n))
                && points.get(3)[0] > points.get(1)[0];
    }

    private static List<double[]> joined(List<double[]> points, String name) {
        double upper = points.get(0)[0];
        double both = upper + points.get(0)[1];
        if (both != points.size() - 1) {
            throw new BadInputException(String.format(
                    Locale.ROOT, "%s: the file announces %.0f points, but has %d.", name, both, points.size() - 1));
        }
        List<double[]> loop = new ArrayList<>(points.subList(1, points.size()));
        Collections.reverse(loop.subList(0, (int) upper));
        return loop;
    }
}
