package subscale.io.csv;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import subscale.io.casefile.schema.TomlText;
import subscale.io.hdf5.StorageException;
import subscale.io.text.TextFile;

/** Reads one of our CSV files a row at a time, also after a spreadsheet or an editor has saved it. */
public final class CsvReader implements AutoCloseable {
    private static final Pattern NO_CONTENT = Pattern.compile("[\\s\\h,;\"\\x1a\\ufeff]*+(#.*|sep=.\"?)?");

    private final Path file;
    private final Ending ending;
    private final BufferedReader lines;
    private @Nullable String ahead;
    private String line = "";
    private long number;
    private char separator = ',';
    private List<String> names = List.of();

    /** Remembers the last character, and stays at the end of a file that a running job makes longer. */
    private static final class Ending extends FilterReader {
        private char last;
        private boolean ended;

        Ending(Reader in) {
            super(in);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int count = ended ? -1 : super.read(buffer, offset, length);
            ended = count < 0;
            last = count > 0 ? buffer[offset + count - 1] : last;
            return count;
        }
    }

    private CsvReader(Path file) throws IOException {
        this.file = file;
        ending = new Ending(TextFile.open(file));
        lines = new BufferedReader(ending);
    }

    /** Opens a file and reads its header. */
    public static CsvReader open(Path file) {
        return open(file, names -> true, "it has no header line");
    }

    /**
     * The same for a user's file, which may have titles above its header.
     *
     * @param lack what to say if no line is one
     */
    public static CsvReader open(Path file, Predicate<List<String>> isHeader, String lack) {
        try {
            CsvReader reader = new CsvReader(file);
            try {
                reader.ahead = reader.lines.readLine();
                do {
                    reader.readHeader(lack);
                } while (!isHeader.test(reader.names));
                return reader;
            } catch (IOException | RuntimeException e) {
                reader.close();
                throw e;
            }
        } catch (IOException e) {
            throw StorageException.reading(file, e);
        }
    }

    private void readHeader(String lack) {
        if (!next()) {
            throw StorageException.reading(file, lack);
        }
        line = line.replace("\uFEFF", "");
        separator = line.contains(",") ? ',' : line.contains(";") ? ';' : '\t';
        List<String> cells = split();
        while (cells.size() > 1 && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        names = List.copyOf(cells);
    }

    public List<String> names() {
        return names;
    }

    /** Moves to the next line that has content, if there is one. */
    public boolean next() {
        try {
            while (ahead != null) {
                line = ahead;
                ahead = lines.readLine();
                number++;
                if (!NO_CONTENT.matcher(line).matches()) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw StorageException.reading(file, e);
        }
    }

    /** Whether the line has no line break: a running or killed job may have written only part of it. */
    public boolean isUnfinished() {
        return ahead == null && ending.last != '\n' && ending.last != '\r';
    }

    /** The line's cells, spelt as we write them. */
    public List<String> cells() {
        List<String> cells = split();
        if (cells.size() < names.size() || cells.stream().skip(names.size()).anyMatch(cell -> !cell.isEmpty())) {
            throw fault("has " + cells.size() + " cells, not " + names.size());
        }
        cells = cells.subList(0, names.size());
        cells.replaceAll(cell -> switch (cell) {
            case "", "nan", "NA", "n/a", "#N/A" -> "NaN";
            case "inf", "Inf" -> "Infinity";
            case "-inf", "-Inf" -> "-Infinity";
            default -> cell.replace(',', '.');
        });
        return cells;
    }

    public double number(String cell) {
        try {
            return Double.parseDouble(cell);
        } catch (NumberFormatException e) {
            throw StorageException.reading(file, TomlText.excerpt(cell) + " on line " + number + " is not a number");
        }
    }

    public StorageException fault(String ofTheLine) {
        return StorageException.reading(file, "line " + number + " " + ofTheLine);
    }

    private List<String> split() {
        List<String> cells = new ArrayList<>();
        boolean quoted = false;
        for (int i = 0, start = 0; i <= line.length(); i++) {
            if (i == line.length() || (line.charAt(i) == separator && !quoted)) {
                cells.add(line.substring(start, i).replace("\"", "").strip());
                start = i + 1;
            } else {
                quoted ^= line.charAt(i) == '"';
            }
        }
        return cells;
    }

    @Override
    public void close() {
        try {
            lines.close();
        } catch (IOException e) {
            throw StorageException.reading(file, e);
        }
    }
}
