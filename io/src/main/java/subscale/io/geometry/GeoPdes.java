package subscale.io.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import subscale.core.geometry.Shape;
import subscale.core.spline.Basis;

/** Reads GeoPDEs files of versions 0.6, 0.7 and 2.1. */
final class GeoPdes {
    private static final Pattern VERSION = Pattern.compile("(?i)#\\h*nurbs \\w+ v\\.?\\h*(\\d)");
    private static final Pattern NUMBERED = Pattern.compile("(?i)boundary ?(\\d+)\\b.*");

    private GeoPdes() {}

    static Contents read(Words words, String text) {
        List<Integer> header = new ArrayList<>();
        do {
            header.add(words.count("a number of the header", 0));
        } while (words.lineGoesOn() && header.size() < 5);
        int dimension = Splines.dimension(words, header.get(0));
        if (!listsCoordinates(header, text, !words.numberFollows())) {
            header.add(1, dimension);
        }
        int width = header.get(1);
        if (width < dimension || width > 3) {
            throw words.error("patches of " + dimension + " parameters cannot have " + width + " coordinates.");
        }
        Contents contents = new Contents();
        int patches = header.size() > 2 ? header.get(2) : 1;
        for (int number = 1; number <= patches; number++) {
            skipName(words);
            contents.add(number, patch(words, dimension, width, "patch " + number));
        }
        for (int i = 0; header.size() > 3 && i < header.get(3); i++) {
            skipName(words);
            contents.join(contents.face(words), contents.face(words));
            words.numbers(dimension == 2 ? 1 : 3, "the orientation of interface " + (i + 1));
        }
        for (int record = 0; words.hasNext(); record++) {
            if (words.numberFollows()) {
                throw words.unexpected(words.next("a name"), "the name of a subdomain or boundary");
            }
            String name = words.line("a name");
            String kind = name.toUpperCase(Locale.ROOT);
            if (kind.startsWith("PATCH") || kind.startsWith("INTERFACE")) {
                throw words.error("'" + name + "' is one more than the header announces.");
            } else if (kind.startsWith("SUBDOMAIN")
                    || (header.size() > 4 && record < header.get(4) && !kind.contains("BOUNDARY"))) {
                words.line("the patches of " + name);
            } else {
                Matcher numbered = NUMBERED.matcher(name);
                String key = numbered.matches() ? "boundary" + numbered.group(1) : name.replaceFirst("^BOUNDARY ", "");
                for (int sides = words.count("the number of sides of " + name, 0); sides > 0; sides--) {
                    contents.name(key, contents.face(words));
                }
            }
        }
        return contents;
    }

    /** Whether the second number of the header counts coordinates, as from version 2.1 on, or patches. */
    private static boolean listsCoordinates(List<Integer> header, String text, boolean named) {
        if (header.size() == 5) {
            return true;
        }
        if (header.size() == 1 || header.get(1) < header.get(0) || header.get(1) > 3) {
            return false;
        }
        Matcher version = VERSION.matcher(text);
        return version.find() ? !version.group(1).equals("0") : named && header.size() < 4;
    }

    private static void skipName(Words words) {
        if (words.hasNext() && !words.numberFollows()) {
            words.line("a name");
        }
    }

    private static Shape patch(Words words, int dimension, int width, String patch) {
        int[] degrees = IntStream.range(0, dimension)
                .map(d -> words.integer("a degree of " + patch, 1, Splines.HIGHEST_DEGREE))
                .toArray();
        int[] counts = IntStream.range(0, dimension)
                .map(d -> words.count("the number of control points of " + patch, 2))
                .toArray();
        List<Basis> axes = new ArrayList<>();
        for (int d = 0; d < dimension; d++) {
            double[] knots = row(words, counts[d] + degrees[d] + 1, "knot", patch);
            axes.add(Splines.basis(words, degrees[d], knots, patch));
        }
        double[][] rows = new double[width + 1][];
        for (int c = 0; c <= width; c++) {
            rows[c] = row(words, Splines.points(axes), c < width ? "coordinate" : "weight", patch);
        }
        return Splines.shape(axes, width, (i, c) -> rows[c][i], i -> rows[width][i], true);
    }

    /** A row may be wrapped, but ends with a line; otherwise a number is missing or extra. */
    private static double[] row(Words words, int count, String kind, String patch) {
        double[] row = words.numbers(count, "a " + kind + " of " + patch);
        if (words.lineGoesOn()) {
            throw words.error("a row of " + count + " " + kind + "s of " + patch
                    + " ends within this line. This line is too long, or the one before is too short.");
        }
        return row;
    }
}
