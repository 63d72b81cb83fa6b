package subscale.report.reference;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.casefile.schema.TomlText;
import subscale.io.output.Table;

/** Reads a user's table with our column names, as people, scripts and spreadsheets write it. */
final class ReferenceCsv {
    private static final List<String> SEPARATORS = List.of(";", "\t", ",", "\\|", " +");

    /** A unit in brackets after a name. A few words there are part of the name instead. */
    private static final Pattern BRACKETS =
            Pattern.compile("(?<=[\\w+])[\\h_/]*[(\\[{]((?:[^()\\[\\]{}]|\\([^()]*\\))*+)[)\\]}]");

    /** What a quantity is divided by, as in {@code y/h} or {@code uu/U^2}. */
    private static final Pattern DIVISOR = Pattern.compile("(?<=[\\w+])/\\p{L}[^\\s\\h,;|\"]*");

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
            new Kind(ReferenceData.WALL, "x y z angle", "(cf|cp|scalar_flux)(_error)?|tau_w|p_w"),
            new Kind(ReferenceData.SPECTRUM, "k", ReferenceData.DENSITY),
            new Kind(ReferenceData.HISTORY, "time", "\\w[\\w-]*"));

    private static final Kind UNMARKED = new Kind(ReferenceData.PROFILES, "y_plus", UnmarkedProfiles.COLUMNS);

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
                "(([uvwp]|scalar" + fields + ")(_mean|_rms)?|uv|uw|vw|[uvw]_scalar)(_error)?|uu|vv|ww|minus_uv"));
    }

    /** One set, or one for each row of a table of published figures. */
    List<ReferenceData> read(Path file) {
        List<String> lines = widened(ReferenceData.lines(file));
        String label = String.valueOf(file.getFileName()).replaceFirst("(?i)" + FileSeries.EXTENSION + "$", "");
        for (int header = 0; header < lines.size(); header++) {
            for (String separator : SEPARATORS) {
                List<String> names = names(lines.get(header), separator);
                Map<String, Table> tables = new HashMap<>();
                for (Kind kind : kinds) {
                    if (kind.fits(names) && isFollowedByNumbers(lines, header)) {
                        tables.put(kind.table(), table(file, lines, header, separator, names, kind));
                    }
                }
                Set<String> used = new HashSet<>();
                if (UNMARKED.fits(names) && isFollowedByNumbers(lines, header)) {
                    try {
                        Table marked = table(file, lines, header, separator, names, COMMON.get(0));
                        Table unmarked = table(file, lines, header, separator, names, UNMARKED);
                        List<String> found = UnmarkedProfiles.among(unmarked, marked);
                        if (!found.isEmpty()) {
                            tables.put(ReferenceData.PROFILES, UnmarkedProfiles.added(marked, unmarked, found));
                            used.addAll(found);
                            notes.accept(file + ": by their values, these columns are taken to be in wall units: "
                                    + String.join(", ", found) + ".");
                        }
                    } catch (BadInputException ignored) {
                        // Columns that do not have our names may hold anything.
                    }
                }
                if (!tables.isEmpty()) {
                    requireOneUnitOfLength(file, header, names);
                    tables.values().forEach(table -> used.addAll(table.names()));
                    noteUnused(file, names, used::contains);
                    tables.replaceAll((kind, table) -> Synonyms.converted(table));
                    Map<String, Double> scalars = new HashMap<>(ChannelFigures.of(tables));
                    scalars.putAll(FileSeries.station(label, tables));
                    return List.of(new ReferenceData(label, tables, scalars));
                }
                if (names.size() > 1
                        && names.stream().anyMatch(PublishedFigures::isFigure)
                        && isFollowedByNumbers(lines, header)) {
                    var figures = new PublishedFigures(file, label, names);
                    for (int line = firstRow(lines, header); line < lines.size(); line++) {
                        if (hasContent(lines.get(line))) {
                            figures.add(line + 1, cells(lines.get(line), separator));
                        }
                    }
                    noteUnused(file, names, PublishedFigures::isUsed);
                    return figures.sets();
                }
            }
        }
        throw new BadInputException(file + ": found no header with our column names above rows of numbers. Give y_plus"
                + " with profiles such as u_plus or u_rms_plus; x, y, z or distance with u, v, w or p;"
                + " x or angle with cf or cp;"
                + " k with E; time with columns of the history or the probes; or figures such as cd and St.");
    }

    /** Gives each quantity of a table with the columns {@code quantity} and {@code value} a column of its own. */
    private static List<String> widened(List<String> lines) {
        for (int header = 0; header < lines.size() && !lines.get(header).matches(" *[-+.]?\\d.*"); header++) {
            for (String separator : SEPARATORS) {
                if (names(lines.get(header), separator).containsAll(List.of(LongForm.QUANTITY, LongForm.VALUE))) {
                    List<List<String>> rows = lines.stream()
                            .skip(header)
                            .map(line -> hasContent(line) ? cells(line, separator) : List.<String>of())
                            .toList();
                    return Stream.concat(
                                    lines.stream().limit(header),
                                    LongForm.widened(names(lines.get(header), separator), rows).stream()
                                            .map(row -> String.join("\t", row)))
                            .toList();
                }
            }
        }
        return lines;
    }

    /** Without its {@code y_mm}, a profile would pass for values along x. */
    private static void requireOneUnitOfLength(Path file, int header, List<String> names) {
        for (String name : names) {
            if (name.matches("[xyz]_(mm|cm|m|in)") && !names.contains(name.substring(0, 1))) {
                throw new Rows(file)
                        .refusal(
                                header + 1,
                                "the column " + name + " has a unit of its own, and nothing is converted."
                                        + " Put the file in the units of the case, and call that column "
                                        + name.charAt(0) + ".");
            }
        }
    }

    private void noteUnused(Path file, List<String> names, Predicate<String> isUsed) {
        List<String> unused = names.stream()
                .filter(name -> !name.isEmpty() && !isUsed.test(name))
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
        return Synonyms.renamed(names);
    }

    /** Done before the line is split, since a unit may hold spaces. */
    private static String withUnitsMarked(String header) {
        String marked = BRACKETS.matcher(header.replace('（', '(').replace('）', ')'))
                .replaceAll(brackets -> {
                    String word = brackets.group(1).strip().toLowerCase(Locale.ROOT);
                    return word.matches("mean|rms|error|plus|\\+") ? "_" + word : UNIT;
                });
        return DIVISOR.matcher(marked).replaceAll(UNIT);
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
        int width = Rows.width(names);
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
