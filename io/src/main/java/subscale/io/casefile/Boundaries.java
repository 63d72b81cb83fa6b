package subscale.io.casefile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@code [boundary.NAME]} sections, resolved to one condition for each side. */
final class Boundaries {
    private static final String DEFAULT = "default";

    static final Section SECTION = Section.of(
                    "boundary",
                    "NAME is `xmin`, `xmax`, `ymin`, `ymax`, `zmin`, `zmax`, or `default` for the sides not named. "
                            + "Every side that is not periodic needs a condition, and a periodic side takes none. "
                            + "If no side is open, as much must flow out as flows in.",
                    Conditions.TYPE,
                    Conditions.TRACTION,
                    Conditions.WEAK,
                    Conditions.WALL_LAW,
                    Conditions.PENALTY,
                    Conditions.BACKFLOW)
            .withFields(field -> Optional.of(field.key("The " + field.name() + " on the side."))
                    .filter(key -> field.onBoundary()));

    private Boundaries() {}

    static Map<String, Boundary> read(Reading reading) {
        Map<String, Values> tables = tables(reading);
        Map<String, Optional<Boundary>> conditions = new HashMap<>();
        tables.forEach((name, values) ->
                conditions.put(name, AlreadyReported.attempt(() -> Conditions.read(values, reading))));

        List<Boolean> periodic = reading.values(MeshSection.SECTION).get(MeshSection.PERIODIC);
        Map<String, Boundary> resolved = new LinkedHashMap<>();
        List<String> bare = new ArrayList<>();
        for (Side side : Side.all(periodic.size())) {
            String name = tables.containsKey(side.name()) ? side.name() : DEFAULT;
            Values values = tables.get(name);
            if (periodic.get(side.direction())) {
                if (values != null && !name.equals(DEFAULT)) {
                    values.refuse("a periodic side takes no condition, and mesh.periodic has \"" + side.axis() + "\"");
                }
            } else if (values == null) {
                bare.add(side.name());
            } else {
                reading.keep(SECTION, path(side), values);
                reading.check(() -> Samples.on(side, reading).requireFinite(values));
                conditions
                        .getOrDefault(name, Optional.empty())
                        .ifPresent(condition -> resolved.put(side.name(), condition));
            }
        }
        if (!bare.isEmpty()) {
            reading.table(SECTION)
                    .refuse("no condition on " + String.join(", ", bare) + ". Add [boundary." + bare.get(0)
                            + "] or [boundary.default], or list the direction in mesh.periodic.");
        }
        if (resolved.size() == 2 * Collections.frequency(periodic, false)
                && resolved.values().stream().noneMatch(Boundary::isOpen)) {
            reading.check(() -> new FluxBalance(reading, resolved).require());
        }
        return Collections.unmodifiableMap(resolved);
    }

    static String path(Side side) {
        return TomlText.dotted(SECTION.name(), side.name());
    }

    private static Map<String, Values> tables(Reading reading) {
        int dimension = AlreadyReported.attempt(reading::dimension).orElse(3);
        List<String> names = Stream.concat(Side.all(dimension).stream().map(Side::name), Stream.of(DEFAULT))
                .toList();
        Map<String, Values> tables = new LinkedHashMap<>();
        reading.table(SECTION).entries(names, typed -> whyUnknown(typed, names)).forEach((name, table) -> {
            Values values = new Values(SECTION, table);
            values.read();
            tables.put(name, values);
        });
        return tables;
    }

    private static String whyUnknown(String typed, List<String> names) {
        if (Side.all(3).stream().map(Side::name).anyMatch(typed::equalsIgnoreCase)) {
            return "a 2D box has no such side";
        }
        return "unknown side. Write [boundary.NAME] with one of: " + String.join(", ", names) + ".";
    }
}
