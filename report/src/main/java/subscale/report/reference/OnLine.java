package subscale.report.reference;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.io.casefile.schema.Names;
import subscale.io.output.Table;

/** Lays reference data onto a sampled line, which is given by its table. */
public record OnLine(Table line) {
    private static final String DISTANCE = "distance";
    private static final List<String> POSITIONS = List.of(DISTANCE, "x", "y", "z");

    /** Published positions are rounded. As a fraction of the line's length. */
    private static final double NEAR = 1e-3;

    public boolean isAveraged() {
        return line.names().stream()
                .anyMatch(name -> name.endsWith("_rms") && line.names().contains(name.replaceFirst("_rms$", "_mean")));
    }

    /** The coordinate that the line runs along, or the distance if it is oblique. */
    public String abscissa() {
        List<String> varying = positionsIn(line).stream().filter(this::varies).toList();
        return varying.size() == 2 ? varying.get(1) : DISTANCE;
    }

    /**
     * The rows that lie on the line as far as their columns tell, against its {@link #abscissa}. On an averaged line,
     * plain values are taken for means.
     */
    public Optional<Table> rowsOf(Table reference) {
        List<String> shared = positionsIn(reference);
        Optional<String> guide = shared.stream().filter(this::varies).findFirst();
        if (guide.isEmpty()) {
            return Optional.empty();
        }
        double[] fraction = Arrays.stream(reference.column(guide.get()))
                .map(value -> (value - at(guide.get(), 0)) / (at(guide.get(), 1) - at(guide.get(), 0)))
                .toArray();
        IntStream near = IntStream.range(0, fraction.length).filter(row -> Math.abs(fraction[row] - 0.5) <= 0.5 + NEAR);
        double tolerance = NEAR * at(DISTANCE, 1);
        for (String name : shared) {
            double[] theirs = reference.column(name);
            double from = at(name, 0);
            double to = at(name, 1);
            near = near.filter(row -> Double.isNaN(theirs[row])
                    || Math.abs(theirs[row] - from - fraction[row] * (to - from)) <= tolerance);
        }
        int[] rows = near.toArray();
        String abscissa = abscissa();
        Table table = Table.of(
                abscissa,
                Arrays.stream(rows)
                        .mapToDouble(row -> at(abscissa, fraction[row]))
                        .toArray());
        for (String typed : reference.names()) {
            double[] values = reference.column(typed);
            if (!POSITIONS.contains(typed) && Arrays.stream(rows).anyMatch(row -> !Double.isNaN(values[row]))) {
                // A reference's columns are in lower case, and an unknown's name need not be.
                String name = Names.match(typed, line.names()).orElse(typed);
                boolean mean = isAveraged()
                        && line.names().contains(name + "_mean")
                        && !reference.names().contains(typed + "_mean");
                table = table.with(
                        mean ? name + "_mean" : name,
                        Arrays.stream(rows).mapToDouble(row -> values[row]).toArray());
            }
        }
        return rows.length == 0 ? Optional.empty() : Optional.of(table);
    }

    private List<String> positionsIn(Table table) {
        return POSITIONS.stream()
                .filter(name -> line.names().contains(name) && table.names().contains(name))
                .toList();
    }

    private boolean varies(String name) {
        return Math.abs(at(name, 1) - at(name, 0)) > 1e-9 * at(DISTANCE, 1);
    }

    private double at(String name, double fraction) {
        double[] values = line.column(name);
        return values[0] + fraction * (values[values.length - 1] - values[0]);
    }
}
