package subscale.io.casefile.schema;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;

/** The text behind a {@link Case}, and where each part of it was given. Use it through the methods of the case. */
public final class CaseSource {
    private final List<Setting> settings;

    /** The tables that mean something by being there, even with no keys. */
    private final List<String> tables;

    private final Map<String, Origin> origins;
    private final Origin file;

    CaseSource(List<Setting> settings, List<String> tables, Map<String, Origin> origins, Origin file) {
        this.settings = List.copyOf(settings);
        this.tables = List.copyOf(tables);
        this.origins = Map.copyOf(origins);
        this.file = file;
    }

    public String toToml() {
        Map<String, StringBuilder> texts = new LinkedHashMap<>();
        Stream.concat(settings.stream().map(Setting::table), tables.stream())
                .distinct()
                .forEach(table -> texts.put(table, new StringBuilder(table.isEmpty() ? "" : "\n[" + table + "]\n")));
        for (Setting setting : settings) {
            Objects.requireNonNull(texts.get(setting.table()))
                    .append(TomlText.key(setting.name()))
                    .append(" = ")
                    .append(setting.toml())
                    .append('\n');
        }
        return String.join("", texts.values());
    }

    /** The same with a part of the text of some keys replaced. */
    public CaseSource replacing(Set<String> dottedKeys, String part, String toml) {
        return new CaseSource(
                settings.stream()
                        .map(old -> dottedKeys.contains(old.dottedKey())
                                ? new Setting(
                                        old.table(), old.name(), old.toml().replace(part, toml), old.canonical())
                                : old)
                        .toList(),
                tables,
                origins,
                file);
    }

    public Map<String, String> settings() {
        Map<String, String> canonical = new LinkedHashMap<>();
        settings.forEach(setting -> canonical.put(setting.dottedKey(), setting.canonical()));
        return Collections.unmodifiableMap(canonical);
    }

    public boolean isOverridden(String dottedKey) {
        return originOf(dottedKey).isOverride();
    }

    public BadInputException refusal(String dottedKey, String message) {
        return new BadInputException(originOf(dottedKey).describe(dottedKey, message));
    }

    private Origin originOf(String dottedKey) {
        String given = dottedKey;
        while (!given.isEmpty() && !origins.containsKey(given)) {
            given = given.substring(0, Math.max(0, given.lastIndexOf('.')));
        }
        return origins.getOrDefault(given, file);
    }
}
