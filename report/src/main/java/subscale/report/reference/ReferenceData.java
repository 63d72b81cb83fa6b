package subscale.report.reference;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import subscale.io.BadInputException;
import subscale.io.output.Table;
import subscale.io.text.TextFile;

/**
 * One outside data set, under the names of our own output. Any table, column or scalar may be absent. Rows are sorted
 * by their abscissa, and a cell that the source left empty is NaN.
 *
 * @param label the user's text
 * @param tables {@link #PROFILES}, {@link #BUDGET}, {@link #LINE}, {@link #WALL}, {@link #HISTORY}, {@link #SPECTRUM},
 *     {@code spectrum_x_N} and {@code
 *     spectrum_z_N}, with N from 0 in order of height
 * @param scalars {@code re_tau}, {@code bulk_velocity_plus}, {@code centre_velocity_plus}, {@code skin_friction},
 *     {@code COLUMN_peak}, {@code spectrum_N_y_plus}, and figures such as {@code strouhal}
 */
public record ReferenceData(String label, Map<String, Table> tables, Map<String, Double> scalars) {
    public static final String PROFILES = "profiles";
    public static final String BUDGET = "budget";
    public static final String LINE = "line";
    public static final String WALL = "wall";
    public static final String HISTORY = "history";

    /** A shell spectrum, with the columns {@code k} and {@link #DENSITY}. */
    public static final String SPECTRUM = "spectrum";

    public static final String DENSITY = "density";

    static final String RE_TAU = "re_tau";

    private static final int MAX_BYTES = 64 << 20;

    public ReferenceData {
        tables = Collections.unmodifiableMap(new TreeMap<>(tables));
        scalars = Collections.unmodifiableMap(new TreeMap<>(scalars));
    }

    /** Reads a CSV file, a DNS file, the stem of a set of them, or a folder that holds just one set. */
    public static ReferenceData read(Path path) {
        return read(path, Double.NaN);
    }

    /** As {@link #read(Path)}, but of several sets in a folder takes the nearest in Re_τ. */
    public static ReferenceData read(Path path, double reTau) {
        List<ReferenceData> sets = readAll(path, ReferenceColumns.OF_A_FLOW);
        if (sets.size() > 1 && Double.isNaN(reTau)) {
            throw new BadInputException(path + " holds several data sets. Name one of: "
                    + sets.stream().map(ReferenceData::label).collect(Collectors.joining("; ")));
        }
        return nearest(sets, reTau);
    }

    /** Every set under a path; there is at least one. */
    static List<ReferenceData> readAll(Path path, ReferenceColumns columns) {
        if (VortexHistory.isNamedLikeOne(path)) {
            return List.of(VortexHistory.read(path));
        }
        if (Files.isRegularFile(path) && !ChannelDns.isNamedLikeOne(path)) {
            return new ReferenceCsv(columns).read(path);
        }
        List<Path> series = FileSeries.files(path);
        return series.isEmpty() || ChannelDns.hasFiles(path)
                ? ChannelDns.read(path)
                : FileSeries.read(path, series, columns);
    }

    static ReferenceData nearest(List<ReferenceData> sets, double reTau) {
        return Collections.min(
                sets,
                Comparator.comparingDouble(set -> Math.abs(Math.log(set.scalars.getOrDefault(RE_TAU, 0.0) / reTau))));
    }

    static List<String> lines(Path file) {
        return TextFile.read(file, MAX_BYTES).lines().toList();
    }
}
