package subscale.io.output;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.hdf5.FileFormat;
import subscale.io.text.TextFile;

/**
 * {@code study.json}: which runs a study has, how each ended, and the case that it was run with.
 *
 * @param varied the key, or the name of the factor of a refinement
 */
public record StudyFile(String varied, List<Member> runs) {
    public static final FileFormat FORMAT = new FileFormat("subscale-study", 1);
    public static final String WAITING = "waiting";
    public static final String STOPPED = "stopped";
    public static final String FAILED = "failed";
    public static final String FINISHED = "finished";

    private static final int MOST_BYTES = 1 << 28;

    /**
     * One run of the study.
     *
     * @param value as the user typed it
     * @param folder a name in the study's folder
     * @param settings every key of its case, in canonical form
     */
    public record Member(String value, String folder, String status, Map<String, String> settings) {
        public Member with(String newStatus) {
            return new Member(value, folder, newStatus, settings);
        }

        /** The keys that only one of the two cases has, or to which they give different values. */
        public Stream<String> differences(Map<String, String> other) {
            return Stream.concat(settings.keySet().stream(), other.keySet().stream())
                    .distinct()
                    .filter(key -> !Objects.equals(settings.get(key), other.get(key)));
        }

        /** The value, or NaN if it is no plain number. */
        public double number() {
            return value.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
                    ? Double.parseDouble(value)
                    : Double.NaN;
        }
    }

    public static Path in(Path folder) {
        return folder.resolve("study.json");
    }

    /** Refuses a file that is not a study's, or is damaged. */
    public static StudyFile read(Path folder) {
        Path file = in(folder);
        String text = TextFile.read(file, MOST_BYTES);
        try {
            JsonObject all = JsonParser.parseString(text).getAsJsonObject();
            if (!entry(all, FileFormat.NAME_KEY).getAsString().equals(FORMAT.name())) {
                throw new JsonParseException("it has another format");
            }
            if (entry(all, FileFormat.VERSION_KEY).getAsInt() > FORMAT.version()) {
                throw new BadInputException(file + " is from a later version of Subscale. Use that version.");
            }
            return new StudyFile(
                    entry(all, "varied").getAsString(),
                    entry(all, "runs").getAsJsonArray().asList().stream()
                            .map(run -> member(run.getAsJsonObject()))
                            .toList());
        } catch (JsonParseException | IllegalStateException | UnsupportedOperationException | NumberFormatException e) {
            throw new BadInputException(
                    file + " is damaged, or is not the record of a study. Choose another output folder.", e);
        }
    }

    private static Member member(JsonObject run) {
        Map<String, String> settings = new LinkedHashMap<>();
        entry(run, "settings").getAsJsonObject().asMap().forEach((key, is) -> settings.put(key, is.getAsString()));
        return new Member(
                entry(run, "value").getAsString(),
                entry(run, "folder").getAsString(),
                entry(run, "status").getAsString(),
                settings);
    }

    private static JsonElement entry(JsonObject object, String key) {
        return Optional.ofNullable(object.get(key)).orElseThrow(() -> new JsonParseException("no " + key));
    }

    public void write(Path folder) {
        Map<String, Object> entries = new LinkedHashMap<>();
        entries.put("varied", varied);
        entries.put("runs", runs.stream().map(StudyFile::entries).toList());
        Summary.write(in(folder), FORMAT, entries);
    }

    private static Map<String, Object> entries(Member run) {
        Map<String, Object> entries = new LinkedHashMap<>();
        entries.put("value", run.value);
        entries.put("folder", run.folder);
        entries.put("status", run.status);
        entries.put("settings", run.settings);
        return entries;
    }
}
