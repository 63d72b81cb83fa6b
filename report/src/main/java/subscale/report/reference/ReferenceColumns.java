package subscale.report.reference;

import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a reference's columns are read against.
 *
 * @param fields what the lines of the run call its fields, besides those of a flow
 * @param notes is told of the columns that are left out
 */
public record ReferenceColumns(Collection<String> fields, Consumer<String> notes) {
    public static final ReferenceColumns OF_A_FLOW = new ReferenceColumns(List.of(), note -> {});
}
