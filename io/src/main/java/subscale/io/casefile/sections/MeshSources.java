package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.build.Builder;
import subscale.core.geometry.build.CoarseMesh;
import subscale.core.geometry.build.Pipe;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The keys of {@code [mesh]} that give a geometry other than a box. */
public final class MeshSources {
    record Extrusion(Interval z, int elements) {}

    static final Key<GeometryCopy> FILE =
            Key.optional("file", GeometryCopy.TYPE, "A GeoPDEs, G+Smo, MFEM or GoTools geometry file.");

    private static final Key<Mesh> PATCHES = Key.optional("patches", TypedPatches.TYPE, "NURBS patches typed in.");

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

    private static final List<Key<?>> KEYS = Stream.<Key<?>>concat(Stream.of(FILE, PATCHES), Builders.KEYS.stream())
            .toList();

    private MeshSources() {}

    /** The tables within {@code [mesh]}, for the manual. */
    public static List<Section> tables() {
        return Stream.concat(Builders.SECTIONS.stream(), Stream.of(TypedPatches.SECTION, EXTRUSION))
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
        return given(values)
                .map(Mesh::dimension)
                .orElseGet(() -> builder(values, false).orElseThrow(AlreadyReported::new) instanceof Pipe ? 3 : 2);
    }

    static Optional<Builder> builder(Values values, boolean periodicZ) {
        return Builders.KEYS.stream()
                .flatMap(key -> values.find(key).stream())
                .findFirst()
                .map(builder -> builder instanceof Pipe pipe && periodicZ ? pipe.repeating() : builder);
    }

    private static Optional<Mesh> given(Values values) {
        return values.find(FILE).map(copy -> copy.geometry().mesh()).or(() -> values.find(PATCHES));
    }

    static CoarseMesh layout(Values values, boolean periodicZ) {
        CoarseMesh layout;
        try {
            layout = given(values).map(CoarseMesh::of).orElseGet(() -> builder(values, periodicZ)
                    .orElseThrow(AlreadyReported::new)
                    .layout());
        } catch (GeometryException e) {
            throw values.refuse("these dimensions give no valid mesh: " + e.getMessage());
        }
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
