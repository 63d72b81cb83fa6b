package subscale.io.checkpoint;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import subscale.io.hdf5.Hdf5Layout;
import subscale.io.hdf5.Hdf5Reader;

/**
 * The small part of a checkpoint, which every rank holds whole.
 *
 * @param caseText the case as run
 * @param parts what the run's components need to go on, by name
 */
public record Header(long step, double time, double dt, String caseText, SortedMap<String, double[]> parts) {
    private static final String STEP = "step";
    private static final String TIME = "time";
    private static final String DT = "dt";
    private static final String CASE = "case";
    private static final String PARTS = "state";

    /** Reads it without comparing it with the checksum. */
    public static Header read(Hdf5Reader reader) {
        SortedMap<String, double[]> parts = new TreeMap<>();
        reader.datasets(PARTS).forEach(name -> parts.put(name, reader.doubles(PARTS + "/" + name)));
        return new Header(
                reader.longAttribute(STEP),
                reader.doubleAttribute(TIME),
                reader.doubleAttribute(DT),
                reader.text(CASE),
                parts);
    }

    void addTo(Hdf5Layout layout) {
        layout.attribute(STEP, step).attribute(TIME, time).attribute(DT, dt).dataset(CASE, caseText);
        layout.describe(CASE, "the case as run", List.of());
        parts.forEach((name, values) -> layout.dimension(name + "_index", values.length)
                .dataset(PARTS + "/" + name, values)
                .describe(PARTS + "/" + name, "state that the run keeps as " + name, List.of(name + "_index")));
    }

    void addTo(Checksum checksum) {
        checksum.add(STEP, (double) step, time, dt);
        checksum.add(CASE, caseText.strip().chars().asDoubleStream().toArray());
        parts.forEach(checksum::add);
    }
}
