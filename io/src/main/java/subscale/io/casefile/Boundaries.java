package subscale.io.casefile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.io.casefile.Boundary.Kind;

/** The {@code [boundary.NAME]} sections, resolved to one condition for each side. */
final class Boundaries {
    private static final String DEFAULT = "default";

    static final Key<Kind> TYPE = Key.optional(
            "type",
            Type.choice(Kind.class),
            "A wall holds the velocity at zero, or at `velocity` if it moves. Slip holds only the normal velocity "
                    + "at zero. An inflow needs `velocity`, and `velocity` alone is an inflow.");

    static final Section SECTION = Section.of(
                    "boundary",
                    "NAME is `xmin`, `xmax`, `ymin`, `ymax`, `zmin`, `zmax`, or `default` for the sides not named. "
                            + "Every side that is not periodic needs a condition, and a periodic side takes none. "
                            + "The box is closed, so as much must flow out as flows in.",
                    TYPE)
            .withFields(field -> Optional.of(field.key("The " + field.name() + " on the side."))
                    .filter(key -> field.onBoundary()));

    private Boundaries() {}

    static Map<String, Boundary> read(Reading reading) {
        Map<String, Values> tables = tables(reading);
        Map<String, Optional<Boundary>> conditions = new HashMap<>();
        tables.forEach(
                (name, values) -> conditions.put(name, AlreadyReported.attempt(() -> condition(values, reading))));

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
        if (resolved.size() == 2 * Collections.frequency(periodic, false)) {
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

    private static Boundary condition(Values values, Reading reading) {
        Key<List<Expr>> velocity = Field.VELOCITY.key("");
        boolean moving = values.find(velocity).isPresent();
        if (values.find(TYPE).isEmpty() && !moving) {
            throw values.refuse("give a type, which is " + TYPE.type().description() + ", or a velocity");
        }
        values.fillIn(TYPE, Names.of(Kind.INFLOW));
        Kind kind = values.get(TYPE);
        if (kind == Kind.SLIP && moving) {
            throw values.refuse(velocity, "a slip side takes no velocity; a moving wall has type = \"wall\"");
        }
        if (kind == Kind.INFLOW && !moving) {
            throw values.refuse(TYPE, "an inflow needs a velocity");
        }
        if (kind == Kind.WALL && !moving) {
            return new Boundary(kind, Map.of(velocity.name(), Collections.nCopies(reading.dimension(), Expr.ZERO)));
        }
        return new Boundary(kind, values.fields());
    }
}
