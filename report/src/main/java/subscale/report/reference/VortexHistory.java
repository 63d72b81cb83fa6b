package subscale.report.reference;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads the Taylor–Green data of the International Workshop on High-Order CFD Methods, as published. */
final class VortexHistory {
    private static final String EXTENSION = ".gdiag";
    private static final List<String> COLUMNS = List.of("time", "kinetic_energy", "dissipation", "enstrophy");

    private VortexHistory() {}

    static boolean isNamedLikeOne(Path file) {
        return file.toString().endsWith(EXTENSION);
    }

    static ReferenceData read(Path file) {
        List<String> lines = ReferenceData.lines(file);
        List<Integer> all = IntStream.range(0, COLUMNS.size()).boxed().toList();
        Rows rows = new Rows(file);
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).strip();
            if (!line.isEmpty() && !line.startsWith("#")) {
                rows.add(i + 1, List.of(line.split("\\s+")), COLUMNS.size(), all);
            }
        }
        String label = String.valueOf(file.getFileName()).replace(EXTENSION, "");
        return new ReferenceData(label, Map.of(ReferenceData.HISTORY, rows.table(COLUMNS, 0)), Map.of());
    }
}
