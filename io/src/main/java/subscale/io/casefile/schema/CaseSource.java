package subscale.io.casefile.schema;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;

/** The text behind a {@link Case}, and where each part of it was given. Use it through the methods of the case. */
public final class CaseSource {
    private final List<Setting> settings;
    private final Map<String, Origin> origins;
    private final Origin file;

    CaseSource(List<Setting> settings, Map<String, Origin> origins, Origin file) {
        this.settings = List.copyOf(settings);
        this.origins = Map.copyOf(origins);
        this.file = file;
    }

    public String toToml() {
        StringBuilder toml = new StringBuilder();
        String table = "";
        for (Setting setting : settings) {
            if (!setting.table().equals(table)) {
                table = setting.table();
                toml.append("\n[").append(table).append("]\n");
            }
            toml.append(TomlText.key(setting.name()))
                    .append(" = ")
                    .append(setting.toml())
                    .append('\n');
        }
        return toml.toString();
    }

    /** The same with another text for one key. */
    public CaseSource with(String dottedKey, String toml) {
        return new CaseSource(
                settings.stream()
                        .map(old -> old.dottedKey().equals(dottedKey)
                                ? new Setting(old.table(), old.name(), toml, old.canonical())
                                : old)
                        .toList(),
                origins,
                file);
    }

    public Map<String, String> settings() {
        Map<String, String> canonical = new LinkedHashMap<>();
        settings.forEach(setting -> canonical.put(setting.dottedKey(), setting.canonical()));
        return Collections.unmodifiableMap(canonical);
    }

    public BadInputException refusal(String dottedKey, String message) {
        String given = dottedKey;
        while (!given.isEmpty() && !origins.containsKey(given)) {
            given = given.substring(0, Math.max(0, given.lastIndexOf('.')));
        }
        return new BadInputException(origins.getOrDefault(given, file).describe(dottedKey, message));
    }
}
