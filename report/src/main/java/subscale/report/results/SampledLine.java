package subscale.report.results;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import subscale.io.output.Table;
import subscale.report.reference.FileSeries;
import subscale.report.reference.OnLine;
import subscale.report.reference.ReferenceData;

/**
 * A line as each run and each reference has it, in a table called {@link #TABLE}.
 *
 * @param shape the line of the first run that has it
 */
public record SampledLine(String name, OnLine shape, List<Source> runs, List<Source> references) {
    public static final String TABLE = "samples";

    public static List<SampledLine> allOf(Subject subject) {
        Map<String, List<Source>> byName = new LinkedHashMap<>();
        for (Run run : subject.runs()) {
            for (Path file : run.lineFiles()) {
                run.table(file).ifPresent(table -> byName.computeIfAbsent(Run.nameOf(file), name -> new ArrayList<>())
                        .add(source(run.label(), table)));
            }
        }
        return byName.entrySet().stream()
                .map(line -> of(line.getKey(), line.getValue(), subject.referenceData(), byName.keySet()))
                .toList();
    }

    /** Lays the references on a line. One that is named after any of all the lines belongs to that line alone. */
    public static SampledLine of(String name, List<Source> runs, List<ReferenceData> data, Set<String> all) {
        var shape = new OnLine(Objects.requireNonNull(runs.get(0).tables().get(TABLE)));
        List<Source> references = new ArrayList<>();
        for (ReferenceData reference : data) {
            boolean own = reference.label().equals(name);
            Table table = (own ? reference.tables() : FileSeries.placed(reference)).get(ReferenceData.LINE);
            if (table != null && (own || !all.contains(reference.label()))) {
                shape.rowsOf(table).ifPresent(rows -> references.add(source(reference.label(), rows)));
            }
        }
        return new SampledLine(name, shape, runs, references);
    }

    public static Source source(String label, Table table) {
        return new Source(label, Map.of(TABLE, table), Map.of());
    }

    /** A coordinate of the first point, or 0 if the line has no such column. */
    public double start(String axis) {
        return shape.line().names().contains(axis) ? shape.line().column(axis)[0] : 0;
    }

    /** The column of a field: its mean, if there is one. */
    public String columnOf(String field) {
        return shape.isAveraged() ? field + "_mean" : field;
    }
}
