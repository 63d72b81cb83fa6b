package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.physics.BoundaryCondition;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Input;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.ModelType.Trait;

/** The {@code [boundary.NAME]} sections, resolved to one condition for each boundary of the mesh. */
public final class Boundaries {
    static final String DEFAULT = "default";

    public static final Section SECTION = Section.of(
                    "boundary",
                    "NAME is a boundary of the mesh, or `default` for those not named. A box has `xmin`, `xmax`, "
                            + "`ymin`, `ymax`, `zmin` and `zmax`. Every boundary needs a condition, and a periodic "
                            + "side takes none. If no boundary is open, as much must flow out as flows in.",
                    BoundaryKeys.TYPE,
                    BoundaryKeys.TRACTION,
                    BoundaryKeys.WEAK,
                    BoundaryKeys.WALL_LAW,
                    WallModelKeys.KEY,
                    TurbulenceKeys.KEY,
                    BoundaryKeys.PENALTY,
                    BoundaryKeys.BACKFLOW,
                    BoundaryKeys.TORQUE_CENTRE,
                    BoundaryKeys.FLUX,
                    BoundaryKeys.MONOTONE)
            .withFields(FieldKeys::boundaryKeys);

    private Boundaries() {}

    public static Map<String, BoundaryCondition> read(Reading reading) {
        Map<String, Values> tables = tables(reading);
        Map<String, Optional<BoundaryCondition>> conditions = new HashMap<>();
        tables.forEach((name, values) -> conditions.put(
                name,
                AlreadyReported.attempt(() -> BoundaryKeys.read(values, reading, () -> place(name, tables, reading)))));

        Map<String, List<Face>> sides = MeshSection.of(reading).mesh().boundaries();
        Map<String, BoundaryCondition> resolved = new LinkedHashMap<>();
        List<String> bare = new ArrayList<>();
        sides.forEach((side, faces) -> {
            String name = tables.containsKey(side) ? side : DEFAULT;
            Values values = tables.get(name);
            if (values == null) {
                bare.add(side);
            } else {
                reading.keep(SECTION, path(side), values);
                reading.check(() -> TrialPoints.on(faces, reading).requireFinite(values));
                reading.check(() -> TrialPoints.on(faces, reading).requireFinite(values, BoundaryKeys.TRACTION));
                reading.check(() -> TrialPoints.on(faces, reading).requireFinite(values, BoundaryKeys.FLUX));
                reading.check(() ->
                        PhysicsSection.model(reading).checkValues(reading, values, TrialPoints.on(faces, reading)));
                conditions.getOrDefault(name, Optional.empty()).ifPresent(condition -> resolved.put(side, condition));
            }
        });
        if (!bare.isEmpty()) {
            reading.table(SECTION)
                    .refuse("no condition on " + String.join(", ", bare) + ". Add [" + path(bare.get(0))
                            + "] or [boundary.default], or make it periodic in mesh.periodic.");
        }

        if (resolved.size() == sides.size()
                && PhysicsSection.has(reading, Trait.INCOMPRESSIBLE)
                && resolved.values().stream().noneMatch(BoundaryCondition::isOpen)) {
            reading.check(() -> new FluxBalance(reading, resolved).require());
        }
        return Collections.unmodifiableMap(resolved);
    }

    /** The tables within a boundary's, for the reference of keys. */
    public static List<Section> innerTables() {
        return List.of(WallModelKeys.SECTION, TurbulenceKeys.SECTION);
    }

    /** The faces that a table is for, and those of all walls. */
    private static TurbulenceKeys.Place place(String name, Map<String, Values> tables, Reading reading) {
        Mesh mesh = MeshSection.of(reading).mesh();
        Function<Predicate<String>, List<Face>> under = table -> mesh.boundaries().keySet().stream()
                .filter(side -> table.test(tables.containsKey(side) ? side : DEFAULT))
                .flatMap(side -> mesh.boundary(side).stream())
                .toList();
        return new TurbulenceKeys.Place(
                mesh, under.apply(name::equals), under.apply(table -> Optional.ofNullable(tables.get(table))
                        .filter(BoundaryKeys::isWall)
                        .isPresent()));
    }

    static String path(String name) {
        return TomlText.dotted(SECTION.name(), name);
    }

    /** While the mesh is faulty its names are unknown, so any name passes. */
    private static Map<String, Values> tables(Reading reading) {
        Input section = reading.table(SECTION);
        Map<String, Input> given = AlreadyReported.attempt(() -> MeshSection.of(reading))
                .map(mesh -> {
                    List<String> names = Stream.concat(mesh.mesh().boundaries().keySet().stream(), Stream.of(DEFAULT))
                            .toList();
                    return section.entries(names, typed -> whyUnknown(typed, names, reading));
                })
                .orElseGet(section::entries);
        Map<String, Values> tables = new LinkedHashMap<>();
        given.forEach((name, table) -> {
            Values values = new Values(SECTION, table);
            values.read();
            tables.put(name, values);
        });
        return tables;
    }

    private static String whyUnknown(String typed, List<String> names, Reading reading) {
        Periodicity periodic = reading.values(MeshSection.SECTION).get(Periodicity.KEY);
        for (int d : periodic.axes()) {
            if (typed.matches("(?i)" + BoxTypes.AXES.get(d) + "(min|max)")) {
                return "a periodic side takes no condition, and mesh.periodic has \"" + BoxTypes.AXES.get(d) + "\"";
            }
        }
        if (periodic.pairs().stream().flatMap(List::stream).anyMatch(typed::equalsIgnoreCase)) {
            return "a periodic side takes no condition, and mesh.periodic has this one";
        }
        if (reading.dimension() == 2 && typed.matches("(?i)z(min|max)")) {
            return "a 2D case has no such side";
        }
        return "unknown side. Write [boundary.NAME] with one of: " + String.join(", ", names) + ".";
    }
}
