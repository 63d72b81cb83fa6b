package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.build.Builder;
import subscale.core.geometry.build.CoarseMesh;
import subscale.core.geometry.build.GridFit;
import subscale.core.geometry.build.Pipe;
import subscale.core.geometry.build.Revolution;
import subscale.core.geometry.build.Wedge;
import subscale.io.BadInputException;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.geometry.GeometryFile;
import subscale.io.geometry.GeometrySource;

/** The keys of {@code [mesh]} that give a geometry other than a box. */
public final class MeshSources {
    record Extrusion(Interval z, int elements) {}

    record Turn(int axis, int elements, Optional<Wedge> sector) {}

    /**
     * A geometry before it is named and refined.
     *
     * @param numbers those that a file gives its patches
     */
    record Geometry(CoarseMesh layout, List<Integer> numbers) {}

    static final Key<Double> GAP = Key.optional(
                    "gap",
                    Type.NOT_NEGATIVE,
                    "Gaps up to this width are closed, between the patches of a file, typed ones and periodic pairs.")
            .documenting("the rounding error of five digits");

    private static final Key<GeometryCopy.Read<GeometrySource>> FILE = Key.optional(
            "file",
            GeometryCopy.type(GeometrySource::of),
            "A GeoPDEs, G+Smo, MFEM or GoTools geometry file, or a Plot3D grid.");

    static final Key<Integer> COARSEN = Key.optional(
                    "coarsen",
                    Type.whole(1, 1000),
                    "This many cells of a Plot3D grid, along each direction, make one element.")
            .documenting("" + GeometrySource.USUAL.coarsening())
            .needing(FILE);

    static final Key<Double> CORNER_ANGLE = Key.optional(
                    "corner_angle",
                    Type.real("a number from 0 to 180", value -> value >= 0 && value <= 180),
                    "A line of a Plot3D grid that turns by more degrees at one point keeps a corner there.")
            .documenting(TomlText.number(GeometrySource.USUAL.cornerAngle()))
            .needing(FILE);

    private static final Key<CoarseMesh> PATCHES =
            Key.optional("patches", TypedPatches.TYPE, "NURBS patches typed in.");

    private static final Key<Interval> Z = Key.required("z", BoxTypes.INTERVAL, "The extent along z.");
    private static final Key<Integer> LAYERS =
            Key.required("elements", Type.whole(1, MeshSection.MAX_ELEMENTS), "The number of elements along z.");
    private static final Section EXTRUSION = Section.of(
            "mesh.extrude",
            "Draws a 2D geometry out along z. The ends are `zmin` and `zmax`, unless `periodic` has \"z\".",
            Z,
            LAYERS);
    static final Key<Extrusion> EXTRUDE = Key.optional(
            "extrude",
            Type.table(EXTRUSION, values -> new Extrusion(values.get(Z), values.get(LAYERS))),
            "Makes a 2D geometry 3D.");

    private static final Key<Integer> AXIS = Key.of(
            "axis",
            Type.word(List.of("x", "y")),
            "x",
            "The axis. The other coordinate of the 2D geometry is the radius.");

    private static final Key<Integer> AROUND = Key.of(
            "elements",
            Type.whole(1, MeshSection.MAX_ELEMENTS),
            16,
            "The number of elements around the axis: a multiple of 4, or in a sector of its patches around.");

    private static final Section REVOLUTION = Section.of(
            "mesh.revolve",
            "Turns a 2D geometry about an axis. Its boundaries keep their names.",
            AXIS,
            AROUND,
            Builders.ANGLE);

    static final Key<Turn> REVOLVE = Key.optional(
                    "revolve",
                    Type.table(REVOLUTION, values -> {
                        if (Builders.sector(values).isEmpty() && values.get(AROUND) % 4 != 0) {
                            throw values.refuse(AROUND, "must be a multiple of 4");
                        }
                        return new Turn(values.get(AXIS), values.get(AROUND), Builders.sector(values));
                    }),
                    "Makes a 2D geometry a body of revolution.")
            .excluding(EXTRUDE);

    private static final List<Key<?>> KEYS = Stream.<Key<?>>concat(Stream.of(FILE, PATCHES), Builders.KEYS.stream())
            .toList();

    private MeshSources() {}

    /** The tables within {@code [mesh]}, for the manual. */
    public static List<Section> tables() {
        return Stream.concat(
                        Builders.SECTIONS.stream(),
                        Stream.of(SweepTable.LEG, TypedPatches.SECTION, EXTRUSION, REVOLUTION))
                .toList();
    }

    public static List<String> names() {
        return KEYS.stream().map(Key::name).toList();
    }

    /** The keys, each of which excludes the others and one more. */
    static List<Key<?>> excluding(Key<?> box) {
        List<Key<?>> keys = new ArrayList<>();
        for (Key<?> key : KEYS) {
            Key<?> exclusive = key.excluding(box);
            for (Key<?> earlier : keys) {
                exclusive = exclusive.excluding(earlier);
            }
            keys.add(exclusive);
        }
        return keys;
    }

    static int dimension(Values values) {
        return values.find(FILE)
                .map(file -> file.content().dimension())
                .or(() -> values.find(PATCHES).map(typed -> typed.coarse().dimension()))
                .orElseGet(() ->
                        builder(values, false).orElseThrow(AlreadyReported::new).dimension());
    }

    static double gap(Values values) {
        return values.find(GAP).orElse(0.0);
    }

    /** The file that the geometry or the airfoil is from. */
    static Optional<GeometryCopy> file(Values values) {
        return values.find(FILE).map(GeometryCopy.Read::copy).or(() -> builder(values, false)
                .flatMap(builder -> builder instanceof AirfoilTable.FromFile airfoil
                        ? Optional.of(airfoil.copy())
                        : Optional.empty()));
    }

    static Optional<Builder> builder(Values values, boolean periodicZ) {
        return Builders.KEYS.stream()
                .flatMap(key -> values.find(key).stream())
                .findFirst()
                .map(builder -> builder instanceof Pipe pipe && periodicZ ? pipe.repeating() : builder);
    }

    private static Geometry read(GeometrySource source, Values values) {
        for (Key<?> key : List.of(COARSEN, CORNER_ANGLE)) {
            if (values.has(key) && !source.isGrid()) {
                throw values.refuse(key, "applies only to a Plot3D grid");
            }
        }
        GridFit usual = GeometrySource.USUAL;
        try {
            GeometryFile file = source.assemble(new GridFit(
                    degree(values),
                    values.find(COARSEN).orElse(usual.coarsening()),
                    values.find(CORNER_ANGLE).orElse(usual.cornerAngle()),
                    gap(values)));
            return new Geometry(
                    new CoarseMesh(file.mesh(), CoarseMesh.of(file.mesh()).spacings(), file.fit()), file.numbers());
        } catch (BadInputException e) {
            throw values.refuse(FILE, String.valueOf(e.getMessage()));
        }
    }

    /** That of fits: a higher one would raise the degree of some direction. */
    private static int degree(Values values) {
        return Collections.min(values.get(MeshSection.DEGREE));
    }

    static Geometry geometry(Values values, boolean periodicZ) {
        Geometry given;
        try {
            given = values.find(FILE)
                    .map(file -> read(file.content(), values))
                    .orElseGet(() -> new Geometry(
                            values.find(PATCHES).orElseGet(() -> builder(values, periodicZ)
                                    .orElseThrow(AlreadyReported::new)
                                    .layout(degree(values))),
                            List.of()));
        } catch (GeometryException e) {
            throw values.refuse("these dimensions give no valid mesh: " + e.getMessage());
        }
        return new Geometry(extruded(given.layout, values, periodicZ), given.numbers);
    }

    static Geometry revolved(Geometry flat, Values values) {
        return values.find(REVOLVE)
                .map(turn -> {
                    if (flat.layout.coarse().dimension() == 3) {
                        throw values.refuse(REVOLVE, "the geometry is 3D already");
                    }
                    try {
                        return new Geometry(
                                Revolution.of(flat.layout, turn.axis, turn.elements, degree(values), turn.sector),
                                List.of());
                    } catch (GeometryException e) {
                        throw values.refuse(REVOLVE, String.valueOf(e.getMessage()));
                    }
                })
                .orElse(flat);
    }

    private static CoarseMesh extruded(CoarseMesh layout, Values values, boolean periodicZ) {
        Extrusion extrusion = values.find(EXTRUDE).orElse(null);
        if (extrusion == null) {
            return layout;
        }
        if (layout.coarse().dimension() == 3) {
            throw values.refuse(EXTRUDE, "the geometry is 3D already");
        }
        return layout.extruded(
                CoarseMesh.interval(extrusion.z.min(), extrusion.z.max(), periodicZ),
                extrusion.elements,
                "zmin",
                "zmax");
    }
}
