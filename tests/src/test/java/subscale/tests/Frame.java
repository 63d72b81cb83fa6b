package subscale.tests;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A way to write down a problem: its units, the level of its pressure, where it lies and how it is turned about z.
 *
 * @param heat the unit of a scalar or a temperature
 * @param level in units of the speed squared
 * @param origin in units of the length
 */
record Frame(double length, double speed, double heat, double level, List<Double> origin, int turns, int ranks) {
    static final Frame PLAIN = new Frame(1, 1, 1, 0, List.of(0.0, 0.0, 0.0), 0, 1);

    private static final Pattern MACRO = Pattern.compile("(vector|point|box|counts)<([^>]*)>");

    /** Each unit is near one of the ends of the range from 1e-6 to 1e6. */
    static Frame random(Random random) {
        DoubleSupplier unit = () -> Math.pow(10, (random.nextBoolean() ? 1 : -1) * (6 - random.nextDouble()));
        return new Frame(
                unit.getAsDouble(),
                unit.getAsDouble(),
                unit.getAsDouble(),
                1e3 * (1 + random.nextDouble()),
                random.doubles(3, -1e3, 1e3).boxed().toList(),
                1 + random.nextInt(3),
                2 + random.nextInt(2));
    }

    Frame with(double newLevel, int newTurns) {
        return new Frame(length, speed, heat, newLevel, origin, newTurns, ranks);
    }

    /** The axis along which one of the plain frame lies. */
    int axis(int plain) {
        return plain < 2 ? (plain + turns) % 2 : plain;
    }

    /** −1 if it points against that axis. */
    int sense(int plain) {
        return plain < 2 && (plain + turns) % 4 >= 2 ? -1 : 1;
    }

    /**
     * Fills in a case. It may use the constants L, U, H and P, the plain coordinates $X, $Y and $Z, and lists of plain
     * components in vector&lt;a; b&gt;, point&lt;a; b&gt;, box&lt;a; b&gt; (from the origin) and counts&lt;a; b&gt;.
     */
    String write(String template) {
        String text = MACRO.matcher(template).replaceAll(macro -> {
            String[] plain = macro.group(2).split("; ");
            return Matcher.quoteReplacement(IntStream.range(0, plain.length)
                    .mapToObj(d -> entry(macro.group(1), plain[axis(d)], sense(axis(d)), origin.get(d)))
                    .collect(Collectors.joining(", ", "[", "]")));
        });
        for (int d = 0; d < 3; d++) {
            text = text.replace(
                    "$" + "XYZ".charAt(d),
                    "(" + sense(d) + "*(" + "xyz".charAt(axis(d)) + "/L - (" + origin.get(axis(d)) + ")))");
        }
        return "[constants]\nL = " + length + "\nU = " + speed + "\nH = " + heat + "\nP = " + level * speed * speed
                + "\n" + text;
    }

    private static String entry(String kind, String plain, int sense, double origin) {
        String start = "\"L*(" + origin + ")\"";
        String end = "\"L*(" + origin + " + (" + sense + ")*(" + plain + "))\"";
        return switch (kind) {
            case "vector" -> "\"" + sense + "*(" + plain + ")\"";
            case "point" -> end;
            case "box" -> "[" + (sense > 0 ? start + ", " + end : end + ", " + start) + "]";
            default -> plain;
        };
    }
}
