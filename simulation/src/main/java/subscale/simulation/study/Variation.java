package subscale.simulation.study;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.schema.Names;
import subscale.io.casefile.schema.TomlText;

/**
 * What a study varies.
 *
 * @param name the key, or the name of the factor
 * @param overrides those that give the case a value
 */
public record Variation(String name, List<String> values, Function<String, List<String>> overrides) {
    private static final int LONGEST_NAME = 48;

    /** From {@code KEY=VALUE,VALUE}. */
    public static Variation ofKey(String assignment) {
        String[] halves = assignment.split("=", 2);
        if (halves.length < 2 || halves[0].isBlank()) {
            throw new BadInputException("--vary takes a key and its values, as in constants.Re=100,200,400, not "
                    + TomlText.excerpt(assignment) + ".");
        }
        String key = halves[0].strip();
        return new Variation(key, split(halves[1]), value -> List.of(key + "=" + value));
    }

    public static Variation ofFactors(Refiner refiner, String factors, Case input) {
        String name = (refiner == Refiner.BOTH ? "mesh and step" : Names.of(refiner)) + " factor";
        return new Variation(name, split(factors), value -> refiner.overrides(input, factor(value)));
    }

    private static double factor(String text) {
        double factor = text.matches("\\d{1,6}(\\.\\d*)?|\\.\\d+") ? Double.parseDouble(text) : 0;
        if (factor == 0) {
            throw new BadInputException("A factor must be a number above 0, as in --factors 1,1.5,2.");
        }
        return factor;
    }

    /** At the commas that are outside brackets and quotes. */
    private static List<String> split(String list) {
        List<String> values = new ArrayList<>();
        int depth = 0;
        int start = 0;
        char quote = 0;
        for (int i = 0; i < list.length(); i++) {
            char c = list.charAt(i);
            if (quote != 0) {
                quote = c == quote ? 0 : quote;
            } else if (c == '"' || c == '\'') {
                quote = c;
            } else if (c == ',' && depth == 0) {
                values.add(list.substring(start, i).strip());
                start = i + 1;
            } else {
                depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
            }
        }
        values.add(list.substring(start).strip());
        if (values.contains("")) {
            throw new BadInputException("A value is missing in " + TomlText.excerpt(list)
                    + ". Separate the values by commas, without spaces.");
        }
        return values.stream().distinct().toList();
    }

    /** A name for the folder of a value that differs from those taken, also where case is ignored. */
    String folder(String value, List<String> taken) {
        String stem = name.replace("mesh and step", "both").replaceAll(" factor$|.*\\.", "");
        String plain = (stem + "-" + value.replaceAll("^[\\[{\"' ]+|[]}\"' ]+$", "")).replaceAll("[^\\w.-]+", "_");
        String folder = plain.substring(0, Math.min(plain.length(), LONGEST_NAME));
        return Stream.iterate(1, n -> n + 1)
                .map(n -> n == 1 ? folder : folder + "_" + n)
                .filter(free -> taken.stream().noneMatch(free::equalsIgnoreCase))
                .findFirst()
                .orElseThrow();
    }
}
