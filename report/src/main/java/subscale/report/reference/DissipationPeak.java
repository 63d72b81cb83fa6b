package subscale.report.reference;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.io.output.Table;

/** The largest dissipation in a history, or the largest size of another column, and the time of its row. */
public record DissipationPeak(double height, double time) {
    /** Empty if there is no such column, or if it is largest in its first or its last row. */
    public static Optional<DissipationPeak> of(Table history) {
        return of(history, "dissipation", Double.POSITIVE_INFINITY);
    }

    /** The same for any column, among the rows up to a time. */
    public static Optional<DissipationPeak> of(Table history, String column, double until) {
        if (!history.names().containsAll(List.of("time", column))) {
            return Optional.empty();
        }
        double[] values = history.column(column);
        double[] time = history.column("time");
        List<Integer> rows = IntStream.range(0, values.length)
                .filter(row -> Double.isFinite(values[row]) && time[row] <= until)
                .boxed()
                .toList();
        return rows.stream()
                .max(Comparator.comparingDouble(row -> Math.abs(values[row])))
                .filter(row -> row > rows.get(0) && row < rows.get(rows.size() - 1))
                .map(row -> new DissipationPeak(values[row], time[row]));
    }
}
