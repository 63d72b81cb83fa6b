package subscale.report.reference;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A table in which each row names the quantity that it has a value of. */
final class LongForm {
    static final String QUANTITY = "quantity";
    static final String VALUE = "value";

    private LongForm() {}

    /**
     * The same rows with a column for each quantity, so that messages keep their line numbers.
     *
     * @param rows the header's cells, then those of each line
     */
    static List<List<String>> widened(List<String> names, List<List<String>> rows) {
        int quantity = names.indexOf(QUANTITY);
        int value = names.indexOf(VALUE);
        int width = Rows.width(names);
        List<String> quantities = rows.stream()
                .skip(1)
                .filter(row -> row.size() >= width)
                .map(row -> row.get(quantity).toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
        List<List<String>> wide = new ArrayList<>();
        for (List<String> row : rows) {
            List<String> cells = new ArrayList<>(row);
            if (row.size() >= width) {
                List<String> values = wide.isEmpty()
                        ? quantities
                        : quantities.stream()
                                .map(name -> name.equalsIgnoreCase(row.get(quantity)) ? row.get(value) : "")
                                .toList();
                cells.addAll(width, values);
                cells.remove(Math.max(quantity, value));
                cells.remove(Math.min(quantity, value));
            }
            wide.add(cells);
        }
        return wide;
    }
}
