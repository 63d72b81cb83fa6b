package subscale.simulation.mean;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import subscale.core.analysis.Batches;
import subscale.io.output.Table;
import subscale.parallel.comm.Communicator;

/** Turns the results at listed sites, which are dealt out to the ranks, into tables. */
final class Columns {
    private Columns() {}

    /** On rank 0 the whole columns; empty ones elsewhere. Collective. */
    static Map<String, double[]> gathered(Map<String, double[]> local, Communicator ranks) {
        int rows = local.values().iterator().next().length;
        int width = local.size();
        double[] own = new double[rows * width];
        List<double[]> parts = List.copyOf(local.values());
        Arrays.setAll(own, i -> parts.get(i % width)[i / width]);
        double[] all = ranks.gather(own);
        Map<String, double[]> whole = new LinkedHashMap<>();
        for (String name : local.keySet()) {
            int c = whole.size();
            whole.put(name, of(all.length / width, row -> all[row * width + c]));
        }
        return whole;
    }

    static double[] of(int rows, IntToDoubleFunction value) {
        double[] column = new double[rows];
        Arrays.setAll(column, value);
        return column;
    }

    static Table table(Map<String, double[]> columns) {
        return Table.of(List.copyOf(columns.keySet()), columns.values().toArray(double[][]::new));
    }

    /** The finite ones of some estimates of one number each, as entries of the summary. */
    static Map<String, Object> entries(Map<String, double[]> estimates) {
        Map<String, Object> entries = new LinkedHashMap<>();
        estimates.forEach((name, value) -> {
            if (Double.isFinite(value[0])
                    || (name.endsWith(Batches.ERROR)
                            && entries.containsKey(name.substring(0, name.length() - Batches.ERROR.length())))) {
                entries.put(name, value[0]);
            }
        });
        return entries;
    }
}
