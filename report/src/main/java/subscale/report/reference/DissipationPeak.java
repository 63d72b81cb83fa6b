package subscale.report.reference;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.io.output.Table;

/** The largest dissipation in a history, and the time of its row. */
public record DissipationPeak(double height, double time) {
    /** Empty if there is no such column, or if it is largest in its first or its last row. */
    public static Optional<DissipationPeak> of(Table history) {
        if (!history.names().containsAll(List.of("time", "dissipation"))) {
            return Optional.empty();
        }
        double[] values = history.column("dissipation");
        List<Integer> rows = IntStream.range(0, values.length)
                .filter(row -> Double.isFinite(values[row]))
                .boxed()
                .toList();
        return rows.stream()
                .max(Comparator.comparingDouble(row -> values[row]))
                .filter(row -> row > rows.get(0) && row < rows.get(rows.size() - 1))
                .map(row -> new DissipationPeak(values[row], history.column("time")[row]));
    }
}
