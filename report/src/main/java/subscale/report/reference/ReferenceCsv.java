package subscale.report.reference;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import subscale.io.BadInputException;
import subscale.io.casefile.schema.TomlText;
import subscale.io.output.Table;

/** Reads a user's table with our column names, as people, scripts and spreadsheets write it. */
final class ReferenceCsv {
    private static final List<String> SEPARATORS = List.of(";", "\t", ",", "\\|", " +");

    /** A unit in brackets after a name. A few words there are part of the name instead. */
    private static final Pattern BRACKETS =
            Pattern.compile("(?<=[\\w+])[\\h_/]*[(\\[{]((?:[^()\\[\\]{}]|\\([^()]*\\))*+)[)\\]}]");

    /** Stands for such a unit until the line has been split. */
    private static final String UNIT = "\0";

    private static final String HAS_NUMBER = "(.*[\\s\\h,;|\"])?[-−+]?[.,]?\\d.*";

    /** A table that a file can hold: it needs one of the abscissas and one of the values. */
    private record Kind(String table, List<String> abscissas, Pattern values) {
        Kind(String table, String abscissas, String values) {
            this(table, List.of(abscissas.split(" ")), Pattern.compile(values));
        }

        boolean isValue(String name) {
            return !abscissas.contains(name) && values.matcher(name).matches();
        }

        boolean fits(List<String> names) {
            return names.stream().anyMatch(abscissas::contains)
                    && names.stream().anyMatch(this::isValue);
        }
    }

    private static final List<Kind> COMMON = List.of(
            new Kind(
                    ReferenceData.PROFILES,
                    "y_plus",
                    "((u|uv|([uvwp]|\\w+_[xyz]|pressure)_rms)_plus|[uvwp]_(skewness|flatness))(_error)?"),
            new Kind(
                    ReferenceData.BUDGET,
                    "y_plus",
                    "(production|dissipation|(turbulent|pressure)_transport|viscous_diffusion)(_error)?"),
            new Kind(ReferenceData.SPECTRUM, "k", ReferenceData.DENSITY),
            new Kind(ReferenceData.HISTORY, "time", "\\w[\\w-]*"));

    private final List<Kind> kinds = new ArrayList<>(COMMON);
    private final Consumer<String> notes;

    ReferenceCsv(ReferenceColumns columns) {
        notes = columns.notes();
        String fields = columns.fields().stream()
                .map(field -> "|" + Pattern.quote(name(field)))
                .collect(Collectors.joining());
        kinds.add(new Kind(
                ReferenceData.LINE,
                "distance x y z",
                "(([uvwp]|scalar" + fields + ")(_mean|_rms)?|uv|uw|vw|[uvw]_scalar)(_error)?"));
    }

    ReferenceData read(Path file) {
        List<String> lines = ReferenceData.lines(file);
        for (int header = 0; header < lines.size(); header++) {
            for (String separator : SEPARATORS) {
                List<String> names = names(lines.get(header), separator);
                Map<String, Table> tables = new HashMap<>();
                for (Kind kind : kinds) {
                    if (kind.fits(names) && isFollowedByNumbers(lines, header)) {
                        tables.put(kind.table(), table(file, lines, header, separator, names, kind));
                    }
                }
                if (!tables.isEmpty()) {
                    noteUnused(file, names, tables.values());
                    String label = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.(csv|tsv|txt|dat)$", "");
                    return new ReferenceData(label, tables, ChannelFigures.of(tables));
                }
            }
        }
        throw new BadInputException(file + ": found no header with our column names above rows of numbers. Give y_plus"
                + " with profiles such as u_plus or u_rms_plus; x, y, z or distance with u, v, w or p; k with E;"
                + " or time with columns of the history or the probes.");
    }

    private void noteUnused(Path file, List<String> names, Collection<Table> tables) {
        List<String> unused = names.stream()
                .filter(name -> !name.isEmpty()
                        && tables.stream().noneMatch(table -> table.names().contains(name)))
                .map(TomlText::excerpt)
                .toList();
        if (!unused.isEmpty()) {
            notes.accept(file + ": these columns are not ours, and are left out: " + String.join(", ", unused) + ".");
        }
    }

    /** A title such as "Mean over time, run 3" is not a header. */
    private boolean isFollowedByNumbers(List<String> lines, int header) {
        return lines.stream()
                .skip(firstRow(lines, header))
                .filter(ReferenceCsv::hasContent)
                .findFirst()
                .filter(line -> line.matches(HAS_NUMBER))
                .isPresent();
    }

    /** Passes over a row of units, which has no cell that starts like a number. */
    private int firstRow(List<String> lines, int header) {
        boolean units = header + 1 < lines.size()
                && !lines.get(header + 1).matches(HAS_NUMBER)
                && SEPARATORS.stream().allMatch(separator -> kinds.stream()
                        .noneMatch(kind -> kind.fits(names(lines.get(header + 1), separator))));
        return header + (units ? 2 : 1);
    }

    private static List<String> names(String line, String separator) {
        List<String> cells = cells(withUnitsMarked(line.replaceFirst("^\\s*[#%]+", "")), separator);
        List<String> bare = cells.stream()
                .filter(cell -> !cell.contains(UNIT))
                .map(ReferenceCsv::name)
                .toList();
        // Beside "u", the brackets of "u (std)" hold no unit: that column is another quantity.
        List<String> names = cells.stream()
                .map(cell -> {
                    String name = name(cell.replace(UNIT, ""));
                    return cell.contains(UNIT) && bare.contains(name) ? name + " (...)" : name;
                })
                .toList();
        boolean spectrum = names.contains("k") && !names.contains("time") && !names.contains(ReferenceData.DENSITY);
        return names.stream()
                .map(name -> spectrum && name.matches("e|e_?k|energy") ? ReferenceData.DENSITY : name)
                .toList();
    }

    /** Done before the line is split, since a unit may hold spaces. */
    private static String withUnitsMarked(String header) {
        return BRACKETS.matcher(header.replace('（', '(').replace('）', ')')).replaceAll(brackets -> {
            String word = brackets.group(1).strip().toLowerCase(Locale.ROOT);
            return word.matches("mean|rms|error|plus|\\+") ? "_" + word : UNIT;
        });
    }

    private static boolean hasContent(String line) {
        return !line.matches("[\\h,;|\"]*([#%](?!N/A).*)?");
    }

    private Table table(Path file, List<String> lines, int header, String separator, List<String> names, Kind kind) {
        Rows rows = new Rows(file);
        List<Integer> chosen = IntStream.range(0, names.size())
                .filter(i -> kind.isValue(names.get(i))
                        || kind.abscissas().contains(names.get(i))
                        || names.get(i).equals("y"))
                .boxed()
                .toList();
        List<String> kept = chosen.stream().map(names::get).toList();
        for (String name : kept) {
            if (kept.indexOf(name) != kept.lastIndexOf(name)) {
                throw rows.refusal(header + 1, "the column " + name + " appears twice");
            }
        }
        int width = names.size();
        while (names.get(width - 1).isEmpty()) {
            width--;
        }
        for (int line = firstRow(lines, header); line < lines.size(); line++) {
            if (hasContent(lines.get(line))) {
                rows.add(line + 1, cells(lines.get(line), separator), width, chosen);
            }
        }
        String abscissa =
                kind.abscissas().stream().filter(kept::contains).findFirst().orElseThrow();
        return rows.table(kept, kept.indexOf(abscissa));
    }

    /** Splits at the separators that are outside quotes. */
    private static List<String> cells(String line, String separator) {
        List<String> cells = new ArrayList<>();
        String plain = line.replaceAll("[\\h&&[^\\t]]", " ").replaceAll("^ +| +$|\\p{Cf}", "");
        boolean open = false;
        for (String piece : Arrays.asList(plain.split(separator, -1))) {
            cells.add(open ? cells.remove(cells.size() - 1) + "," + piece : piece);
            open ^= piece.chars().filter(c -> c == '"').count() % 2 == 1;
        }
        return cells.stream().map(cell -> cell.replace("\"", "").strip()).toList();
    }

    /** "U rms+" and "u_rms_plus" are one name, and so are "u", "u, m/s" and "u in m/s". */
    private static String name(String cell) {
        return cell.toLowerCase(Locale.ROOT)
                .replaceFirst("(?<=^[\\w+]{1,64})(, | in )[^ ,;\\t]+$", "")
                .replaceAll("[ _^]*\\+", "_plus")
                .replaceAll(" +", "_");
    }
}
