package subscale.report.page;

import java.util.Map;
import java.util.Optional;
import subscale.io.output.Table;

/** Named tables and numbers to plot, from a run or from reference data. The names are those of the statistics. */
record Source(String label, Map<String, Table> tables, Map<String, Double> scalars) {
    static final String PROFILES = "profiles";
    static final String HISTORY = "history";
    static final String ERROR = "_error";

    /** NaN if there is none. */
    double scalar(String name) {
        return scalars.getOrDefault(name, Double.NaN);
    }

    Optional<double[]> column(String table, String name) {
        return Optional.ofNullable(tables.get(table))
                .filter(found -> found.names().contains(name))
                .map(found -> found.column(name));
    }

    /** A scalar with its 95 % interval. */
    String estimate(String name) {
        return Numbers.withError(scalar(name), scalar(name + ERROR));
    }
}
