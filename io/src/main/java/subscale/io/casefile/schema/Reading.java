package subscale.io.casefile.schema;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The state of reading one case. A section is read when it is first asked for, so sections may use each other. */
public final class Reading {
    private final Schema schema;
    private final String name;
    private final Path folder;
    private final Origin file;
    private final Problems problems;
    private final Constants constants = new Constants();
    private final Map<String, Input> topLevel = new HashMap<>();

    /** By section name, then by the dotted name of each table that the section has in the case as run. */
    private final Map<String, Map<String, Values>> tables = new HashMap<>();

    private final Map<Class<?>, Optional<?>> results = new HashMap<>();

    public Reading(Schema schema, String name, Path folder, Node.Table document, Problems problems) {
        this.schema = schema;
        this.name = name;
        this.folder = folder;
        this.file = document.origin();
        this.problems = problems;
        List<String> names = schema.topLevelNames();
        topLevel.putAll(new Input(document, "", this).entries(names, typed -> schema.whyUnknown(typed, names)));
        constants.read(table(Constants.SECTION));
    }

    public String name() {
        return name;
    }

    public Problems problems() {
        return problems;
    }

    public Constants constants() {
        return constants;
    }

    public int dimension() {
        return schema.dimension().applyAsInt(this);
    }

    /** What paths are relative to. */
    public Path folder() {
        return folder;
    }

    /** What a reader gives, such as the mesh. It runs once, so its work and its refusals are not repeated. */
    public <T> T once(Class<T> type, Function<Reading, T> reader) {
        if (!results.containsKey(type)) {
            results.put(type, AlreadyReported.attempt(() -> reader.apply(this)));
        }
        return type.cast(results.getOrDefault(type, Optional.empty()).orElseThrow(AlreadyReported::new));
    }

    Schema schema() {
        return schema;
    }

    public List<FieldKeys> fields() {
        return schema.fields().apply(this);
    }

    public boolean has(Section section) {
        return topLevel.containsKey(section.name());
    }

    /** The section's table, which is empty if the user left it out. */
    public Input table(Section section) {
        Node.Table own = new Node.Table(file);
        if (section.name().isEmpty()) {
            section.keys().stream()
                    .flatMap(key -> Stream.ofNullable(topLevel.get(key.name())))
                    .forEach(input -> own.entries().put(input.key(), input.node()));
        }
        return topLevel.getOrDefault(section.name(), new Input(own, section.name(), this));
    }

    public Values values(Section section) {
        Values values = tablesOf(section).get(section.name());
        if (values == null) {
            values = new Values(schema.complete(section), table(section));
            keep(section, section.name(), values);
            values.read();
        }
        return values;
    }

    /** Makes the values a table of the case as run. */
    public void keep(Section section, String path, Values values) {
        tablesOf(section).put(path, values);
    }

    public Values kept(Section section, String path) {
        return Objects.requireNonNull(tablesOf(section).get(path), path);
    }

    /** Runs a check across keys, unless it needs a value that is already reported as faulty. */
    public void check(Runnable check) {
        try {
            check.run();
        } catch (AlreadyReported e) {
            // The fault is among the problems, and the other checks can go on.
        }
    }

    public CaseSource source() {
        List<Setting> settings = new ArrayList<>(values(Schema.TOP).settings(""));
        Map<String, Origin> origins = new HashMap<>(values(Schema.TOP).origins(""));
        settings.addAll(constants.settings());
        table(Constants.SECTION)
                .entries()
                .values()
                .forEach(input -> origins.put(input.key(), input.node().origin()));
        List<String> given = new ArrayList<>();
        for (Section section : schema.sections()) {
            tablesOf(section).forEach((path, values) -> {
                if (has(section)) {
                    given.add(path);
                }
                settings.addAll(values.settings(path));
                origins.putAll(values.origins(path));
            });
        }
        return new CaseSource(settings, given, origins, file);
    }

    private Map<String, Values> tablesOf(Section section) {
        return tables.computeIfAbsent(section.name(), key -> new LinkedHashMap<>());
    }
}
