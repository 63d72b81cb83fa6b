package subscale.report.reference;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import subscale.io.BadInputException;

/** A table with a row for each source, and columns such as its drag and its Strouhal number. */
final class PublishedFigures {
    private static final Map<String, String> OUR_NAMES = Map.of(
            "cd", "drag_coefficient",
            "cl", "lift_coefficient",
            "cl_rms", "lift_coefficient_rms",
            "st", "strouhal",
            "cf", "skin_friction",
            "x_separation", "separation",
            "x_reattachment", "reattachment",
            "separation_deg", "separation_angle",
            "lr", "recirculation_length");
    private static final String SAME_NAMES = "minus_cp_base|u_min";
    private static final String WORDS = "source|author|case|method";
    private static final String REYNOLDS = "re|re_b|reynolds";

    private final Path file;
    private final String fileLabel;
    private final List<String> names;
    private final List<ReferenceData> sets = new ArrayList<>();

    PublishedFigures(Path file, String fileLabel, List<String> names) {
        this.file = file;
        this.fileLabel = fileLabel;
        this.names = names;
    }

    static boolean isFigure(String name) {
        return OUR_NAMES.containsKey(name) || OUR_NAMES.containsValue(name) || name.matches(SAME_NAMES);
    }

    static boolean isUsed(String name) {
        return isFigure(name) || name.matches(WORDS + "|" + REYNOLDS);
    }

    void add(int line, List<String> cells) {
        Rows numbers = new Rows(file);
        numbers.requireWidth(line, cells, Rows.width(names));
        Map<String, Double> figures = new HashMap<>();
        List<String> words = new ArrayList<>();
        if (names.stream().noneMatch(name -> name.matches(WORDS))) {
            words.add(fileLabel);
        }
        for (int c = 0; c < Rows.width(names); c++) {
            String name = names.get(c);
            if (isFigure(name)) {
                figures.put(OUR_NAMES.getOrDefault(name, name), numbers.number(line, cells.get(c)));
            } else if (isUsed(name) && !cells.get(c).isEmpty()) {
                words.add((name.matches(REYNOLDS) ? "Re " : "") + cells.get(c));
            }
        }
        figures.values().removeIf(value -> value.isNaN());
        String label = String.join(", ", words);
        // A source may give one figure to a row.
        int last = sets.size() - 1;
        if (last >= 0
                && sets.get(last).label().equals(label)
                && Collections.disjoint(sets.get(last).scalars().keySet(), figures.keySet())) {
            figures.putAll(sets.remove(last).scalars());
        }
        if (!figures.isEmpty()) {
            sets.add(new ReferenceData(label, Map.of(), figures));
        }
    }

    List<ReferenceData> sets() {
        if (sets.isEmpty()) {
            throw new BadInputException(file + ": there are no rows of numbers under the header");
        }
        return List.copyOf(sets);
    }
}
