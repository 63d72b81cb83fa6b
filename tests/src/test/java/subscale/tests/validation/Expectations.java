package subscale.tests.validation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.hdf5.AtomicFile;

/** The file of the values that the validations gave when they were last accepted. */
final class Expectations {
    /** From the root of the project. */
    static final String FILE = "tests/expected.txt";

    private static final String FORMAT = "subscale-expected 1";
    private static final String HEADING = FORMAT + "\n" + """
            # What bin/validate expects, in per cent; see docs/validation.md. Its --record rewrites lines.
            # The source is "run" for a value that it recorded, "manual's run" for one from the files of the run
            # that the manual describes, and "manual" for a figure as the manual prints it.
            # validation | quantity | expected | band | source
            """;

    /** The value and the band are fractions, as a {@link Check} gives them. */
    record Expected(double value, double band, String source) {}

    private final Path file;
    private final Map<List<String>, Expected> entries = new LinkedHashMap<>();

    /** A file that does not exist expects nothing. */
    Expectations(Path file) {
        this.file = file;
        List<String> lines = Files.exists(file) ? Figures.lines(file) : List.of(FORMAT);
        if (lines.isEmpty() || !lines.get(0).replace("\uFEFF", "").strip().equals(FORMAT)) {
            throw new BadInputException(file + " does not start with the line \"" + FORMAT + "\".");
        }
        for (int n = 1; n < lines.size(); n++) {
            String line = lines.get(n).strip();
            if (!line.isEmpty() && !line.startsWith("#")) {
                add(line.split("\\s*\\|\\s*", -1), file + ", line " + (n + 1) + ": ");
            }
        }
    }

    private void add(String[] cells, String place) {
        if (cells.length != 5) {
            throw new BadInputException(place + "expected validation | quantity | expected | band | source.");
        }
        var expected = new Expected(fraction(cells[2], place), fraction(cells[3], place), cells[4]);
        if (expected.band < 0) {
            throw new BadInputException(place + "the band is negative.");
        }
        if (entries.put(List.of(cells[0], cells[1]), expected) != null) {
            throw new BadInputException(place + cells[0] + " has a second line for " + cells[1] + ".");
        }
    }

    private static double fraction(String percent, String place) {
        try {
            return new BigDecimal(percent).movePointLeft(2).doubleValue();
        } catch (NumberFormatException e) {
            throw new BadInputException(place + "\"" + percent + "\" is not a number such as -1.5.", e);
        }
    }

    Optional<Expected> of(Row row, Check check) {
        return Optional.ofNullable(entries.get(List.of(row.name(), check.what())));
    }

    /** The validation and the quantity of each line. */
    Stream<List<String>> names() {
        return entries.keySet().stream();
    }

    void put(Row row, Check check, Expected expected) {
        entries.put(List.of(row.name(), check.what()), expected);
    }

    /** Writes the lines in the order of the rows, and drops those that belong to none. */
    void write(List<Row> rows) {
        var text = new StringBuilder(HEADING);
        for (Row row : rows) {
            for (Check check : row.checks()) {
                of(row, check)
                        .ifPresent(expected -> text.append(String.format(
                                Locale.ROOT,
                                "%-30s | %-32s | %12s | %8s | %s\n",
                                row.name(),
                                check.what(),
                                percent(expected.value, expected.band),
                                percent(expected.band, expected.band),
                                expected.source)));
            }
        }
        AtomicFile.writeText(file, text.toString());
    }

    /** In per cent, to the second digit of a band. */
    static String percent(double value, double band) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded = BigDecimal.valueOf(band).movePointRight(2).round(new MathContext(2));
        int decimals = band == 0 ? 7 : rounded.scale() - rounded.precision() + 2;
        return BigDecimal.valueOf(value)
                .movePointRight(2)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }
}
