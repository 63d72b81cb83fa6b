package subscale.report.results;

import java.util.Map;
import java.util.Optional;
import subscale.io.output.Table;
import subscale.report.figure.Numbers;

/** Named tables and numbers to plot, from a run or from reference data. The names are those of the statistics. */
public record Source(String label, Map<String, Table> tables, Map<String, Double> scalars) {
    public static final String PROFILES = "profiles";
    public static final String HISTORY = "history";
    public static final String ERROR = "_error";

    /** NaN if there is none. */
    public double scalar(String name) {
        return scalars.getOrDefault(name, Double.NaN);
    }

    public Optional<double[]> column(String table, String name) {
        return Optional.ofNullable(tables.get(table))
                .filter(found -> found.names().contains(name))
                .map(found -> found.column(name));
    }

    /** A scalar with its 95 % interval. */
    public String estimate(String name) {
        return Numbers.withError(scalar(name), scalar(name + ERROR));
    }
}
