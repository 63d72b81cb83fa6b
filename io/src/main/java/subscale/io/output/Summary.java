package subscale.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.FileFormat;
import subscale.io.hdf5.StorageException;

/** {@code summary.json}: how a run ended and its headline results. */
public final class Summary {
    public static final FileFormat FORMAT = new FileFormat("subscale-summary", 1);

    /** The entry {@code statistics} by itself, which follows the window when that is moved. */
    public static final FileFormat OF_STATISTICS = new FileFormat("subscale-summary-of-statistics", 1);

    private Summary() {}

    /**
     * Replaces the file atomically, keeping the order of the maps. Called by one rank. Values are strings, numbers,
     * booleans, {@code double[]}, and maps and lists of these. JSON has no NaN or infinity, so they become null.
     */
    public static void write(Path file, Map<String, ?> entries) {
        write(file, FORMAT, entries);
    }

    static void write(Path file, FileFormat format, Map<String, ?> entries) {
        AtomicFile.writeText(file, text(file, format, entries));
    }

    /** Writes over the old text if a new file cannot be made: on a full disk, its blocks are the only room left. */
    public static void writeLast(Path file, Map<String, ?> entries) {
        try {
            write(file, entries);
        } catch (StorageException full) {
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                channel.truncate(channel.write(UTF_8.encode(text(file, FORMAT, entries))));
            } catch (IOException e) {
                throw StorageException.writing(file, e);
            }
        }
    }

    private static String text(Path file, FileFormat format, Map<String, ?> entries) {
        Map<String, Object> all = new LinkedHashMap<>();
        all.put(FileFormat.NAME_KEY, format.name());
        all.put(FileFormat.VERSION_KEY, format.version());
        if (all.keySet().stream().anyMatch(entries::containsKey)) {
            throw new IllegalArgumentException("The keys " + all.keySet() + " are reserved");
        }
        all.putAll(entries);
        var text = new StringWriter();
        try {
            var json = new JsonWriter(text);
            json.setIndent("  ");
            writeValue(json, all);
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
        return text + "\n";
    }

    private static void writeValue(JsonWriter json, @Nullable Object value) throws IOException {
        if (value == null || (value instanceof Number number && !Double.isFinite(number.doubleValue()))) {
            json.nullValue();
        } else if (value instanceof Double real) {
            json.jsonValue(Decimal.shortest(real));
        } else if (value instanceof Number number) {
            json.value(number);
        } else if (value instanceof Boolean flag) {
            json.value(flag);
        } else if (value instanceof String text) {
            json.value(text);
        } else if (value instanceof double[] reals) {
            writeValue(json, Arrays.stream(reals).boxed().toList());
        } else if (value instanceof Map<?, ?> map) {
            json.beginObject();
            for (var entry : map.entrySet()) {
                writeValue(json.name(String.valueOf(entry.getKey())), entry.getValue());
            }
            json.endObject();
        } else if (value instanceof Iterable<?> items) {
            json.beginArray();
            for (Object item : items) {
                writeValue(json, item);
            }
            json.endArray();
        } else {
            throw new IllegalArgumentException(
                    "A summary cannot hold a " + value.getClass().getSimpleName());
        }
    }
}
