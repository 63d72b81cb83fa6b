package subscale.io.casefile.sections;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.Input;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Node;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/**
 * The {@code [probes]}, {@code [lines.NAME]}, {@code [slices.NAME]} and {@code [averages]} sections. A point has an
 * entry per direction.
 */
public record Sampling(
        Map<String, List<Double>> probes,
        Map<String, Line> lines,
        Optional<Averages> averages,
        Map<String, SliceSection> slices) {
    /** Evenly spaced points, both ends included. */
    public record Line(List<Double> from, List<Double> to, int count) {
        public List<List<Double>> points() {
            return IntStream.range(0, count)
                    .mapToObj(i -> at(i / (count - 1.0)))
                    .toList();
        }

        /** The point at a fraction of the way. */
        public List<Double> at(double s) {
            return s == 1
                    ? to
                    : IntStream.range(0, from.size())
                            .mapToObj(d -> from.get(d) + s * (to.get(d) - from.get(d)))
                            .toList();
        }

        public double length() {
            return IntStream.range(0, from.size())
                    .mapToDouble(d -> to.get(d) - from.get(d))
                    .reduce(0, Math::hypot);
        }
    }

    /** Time averages along the lines and, if {@code fields}, everywhere. */
    public record Averages(double start, boolean fields) {}

    static final Type<List<Double>> POINT = new Type<>("a point: a list of one number per direction", input -> {
        int dimension = input.reading().dimension();
        List<Parsed<Double>> coordinates = input.isList() ? input.each(Type.REAL::read) : List.of();
        if (coordinates.size() != dimension) {
            throw input.expected("a point, as " + (dimension == 2 ? "[x, y]" : "[x, y, z]"));
        }
        return Parsed.list(coordinates);
    });

    public static final Section PROBES = Section.of(
            "probes",
            "Points at which every step is recorded in `probes.csv`, each as `NAME = [x, y, z]`; see "
                    + "[Sampling](sampling.md).");

    static final Key<List<Double>> FROM = Key.required("from", POINT, "The first point.");
    static final Key<List<Double>> TO = Key.required("to", POINT, "The last point.");
    static final Key<Integer> POINTS =
            Key.of("points", Type.whole(2, 10_000), 101, "The number of evenly spaced points, with both ends.");
    public static final Section LINES =
            Section.of("lines", "A straight line whose values are written to `lines/NAME.csv`.", FROM, TO, POINTS);

    static final Key<Double> START = Key.of("start", Type.NOT_NEGATIVE, 0, "The time at which averaging begins.");
    static final Key<Boolean> FIELDS =
            Key.of("fields", Type.SWITCH, true, "Whether to average the whole fields too, and not only the lines.");
    public static final Section AVERAGES = Section.of(
            "averages", "Time averages for any flow, gathered only if this section is present.", START, FIELDS);

    public static Sampling read(Reading reading) {
        Optional<Map<String, List<Double>>> probes = AlreadyReported.attempt(() -> probes(reading));
        Map<String, Line> lines = new LinkedHashMap<>();
        named(reading, LINES).forEach((name, table) -> reading.check(() -> lines.put(name, line(table))));
        Map<String, SliceSection> slices = new LinkedHashMap<>();
        named(reading, SliceSection.SECTION)
                .forEach((name, table) -> reading.check(() -> slices.put(name, SliceSection.read(table))));
        Optional<Averages> averages = Optional.of(AVERAGES)
                .filter(reading::has)
                .map(reading::values)
                .map(values -> new Averages(values.get(START), values.get(FIELDS)));
        return new Sampling(
                probes.orElseThrow(AlreadyReported::new),
                Collections.unmodifiableMap(lines),
                averages,
                Collections.unmodifiableMap(slices));
    }

    private static Map<String, List<Double>> probes(Reading reading) {
        Set<String> names = named(reading, PROBES).keySet();
        List<Key<List<Double>>> keys =
                names.stream().map(name -> Key.required(name, POINT, "")).toList();
        Values values = new Values(Section.of(PROBES.name(), "", keys.toArray(Key<?>[]::new)), reading.table(PROBES));
        values.read();
        reading.keep(PROBES, PROBES.name(), values);
        Map<String, List<Double>> probes = new LinkedHashMap<>();
        keys.forEach(key -> probes.put(key.name(), values.get(key)));
        return Collections.unmodifiableMap(probes);
    }

    private static Line line(Input table) {
        if (!(table.node() instanceof Node.Table)) {
            throw table.refuse("each line needs a name. Write [lines.NAME], and under it from and to.");
        }
        Values values = new Values(LINES, table);
        values.read();
        table.reading().keep(LINES, table.key(), values);
        Line line = new Line(values.get(FROM), values.get(TO), values.get(POINTS));
        if (line.length() == 0) {
            throw values.refuse(TO, "this is the same point as from. For a single point use [probes].");
        }
        return line;
    }

    /** The names go into column and file names, and some file systems ignore letter case. */
    private static Map<String, Input> named(Reading reading, Section section) {
        Map<String, Input> entries = reading.table(section).entries();
        Set<String> seen = new HashSet<>();
        entries.forEach((name, input) -> {
            if (!name.matches("\\w[\\w-]{0,63}")) {
                throw input.refuse("a name has 1 to 64 letters (a to z), digits, _ and -, and does not start with -");
            }
            if (!seen.add(name.toLowerCase(Locale.ROOT))) {
                throw input.refuse("this name is given twice; letter case is ignored");
            }
        });
        return entries;
    }
}
