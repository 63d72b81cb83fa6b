package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Face;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.Joint;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Rotation;
import subscale.core.geometry.build.CoarseMesh;
import subscale.core.space.Numbering;
import subscale.io.casefile.schema.Input;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The value of {@code mesh.periodic}: directions, and pairs of boundary names. */
record Periodicity(Set<Integer> axes, List<List<String>> pairs) {
    static final Key<Periodicity> KEY = Key.of(
            "periodic",
            new Type<>("a list of \"x\", \"y\", \"z\" and pairs of boundary names", Periodicity::read),
            List.of(),
            "The periodic directions of a box, \"z\" for a pipe or an extrusion, and pairs like "
                    + "`[\"left\", \"right\"]` of which one is a translate or a rotation of the other.");

    /** A period counts as along an axis if the rest of it is less than this share. */
    private static final double ASKEW = 1e-4;

    private static Parsed<Periodicity> read(Input input) {
        Set<Integer> axes = new TreeSet<>();
        List<Parsed<List<String>>> pairs = new ArrayList<>();
        input.each(item -> {
            if (item.isList()) {
                return pairs.add(Type.TEXT.tuple(2).read(item));
            }
            if (item.scalar(String.class)
                    .filter(word -> word.strip().length() > 1)
                    .isPresent()) {
                throw item.expected(
                        "\"x\", \"y\", \"z\", or a pair in a list of its own, as in [[\"left\", \"right\"]]");
            }
            if (!axes.add(Type.word(BoxTypes.AXES).read(item).value())) {
                throw input.refuse("a direction is listed twice");
            }
            return true;
        });
        if (axes.contains(input.reading().dimension())) {
            throw input.refuse("a 2D case has no z direction");
        }
        List<String> texts = Stream.concat(
                        axes.stream().map(BoxTypes.AXES::get).map(TomlText::string),
                        pairs.stream().map(Parsed::toml))
                .toList();
        return Parsed.of(
                new Periodicity(axes, pairs.stream().map(Parsed::value).toList()),
                "[" + String.join(", ", texts) + "]");
    }

    /** Without the directions that are joined already. */
    Periodicity without(Set<Integer> joined) {
        Set<Integer> rest = new TreeSet<>(axes);
        rest.removeAll(joined);
        return new Periodicity(rest, pairs);
    }

    /** Refuses a sector that does not make a whole when it is turned about its axis again and again. */
    static void requireOneAxis(Mesh mesh, Values values) {
        mesh.sector().ifPresent(sector -> {
            mesh.joints().stream()
                    .flatMap(joint -> joint.rotation().stream())
                    .filter(other -> !other.equals(sector) && !other.inverse().equals(sector))
                    .findAny()
                    .ifPresent(other -> {
                        throw values.refuse(
                                KEY,
                                "all rotated pairs must have the same rotation, but one turns by " + sector
                                        + ", and another by " + other);
                    });
            if (!mesh.periods().stream().allMatch(sector::keeps)) {
                throw values.refuse(
                        KEY, "one pair turns by " + sector + ", so the domain can also repeat only along that axis");
            }
            if (sector.coordinate().isEmpty() && new Numbering(mesh).reachesAxis()) {
                throw values.refuse(
                        KEY,
                        "a sector that reaches its axis needs that to lie along x, y or z, but this one turns by "
                                + sector);
            }
        });
    }

    /** Joins the pairs, and the boundaries named after a direction that is not periodic yet. */
    CoarseMesh apply(CoarseMesh layout, Values values) {
        CoarseMesh joined = layout;
        for (List<String> pair : pairs) {
            joined = join(joined, pair, values);
        }
        for (int d : axes) {
            List<String> ends = List.of(BoxTypes.AXES.get(d) + "min", BoxTypes.AXES.get(d) + "max");
            if (!directions(joined.coarse()).get(d)) {
                if (!joined.coarse().boundaries().keySet().containsAll(ends)) {
                    throw values.refuse(
                            KEY,
                            "this geometry has no " + String.join(" and ", ends) + ". Name the two boundaries to join, "
                                    + "as in [[\"left\", \"right\"]]; it has "
                                    + String.join(
                                            ", ", joined.coarse().boundaries().keySet()) + ".");
                }
                joined = join(joined, ends, values);
            }
        }
        return joined;
    }

    private static CoarseMesh join(CoarseMesh layout, List<String> typed, Values values) {
        Mesh mesh = layout.coarse();
        List<String> pair = typed.stream()
                .map(name -> BoundaryNames.match(name, mesh, message -> values.refuse(KEY, message)))
                .toList();
        for (Face face :
                pair.stream().flatMap(name -> mesh.boundary(name).stream()).toList()) {
            int d = face.side().direction();
            if (mesh.patch(face.patch())
                    .shape()
                    .filter(shape -> d < shape.dimension())
                    .isEmpty()) {
                throw values.refuse(KEY, "list \"" + BoxTypes.AXES.get(d) + "\" in place of this pair");
            }
        }
        try {
            return layout.paired(pair.get(0), pair.get(1), MeshSources.gap(values));
        } catch (GeometryException e) {
            throw values.refuse(KEY, String.valueOf(e.getMessage()));
        }
    }

    /** For each coordinate, whether a mesh repeats along it. */
    static List<Boolean> directions(Mesh mesh) {
        return IntStream.range(0, mesh.dimension())
                .mapToObj(d -> mesh.patch(0).axis(d).isPeriodic()
                        || mesh.joints().stream().anyMatch(joint -> joint.periodic() && isAlong(d, mesh, joint)))
                .toList();
    }

    private static boolean isAlong(int direction, Mesh mesh, Joint joint) {
        if (joint.rotation().isPresent()) {
            Rotation rotation = joint.rotation().get();
            return rotation.advance() != 0 && rotation.coordinate().equals(OptionalInt.of(direction));
        }
        double[] from = middle(mesh, joint.first());
        double[] to = middle(mesh, joint.second());
        double along = Math.abs(to[direction] - from[direction]);
        return IntStream.range(0, 3).allMatch(d -> d == direction || Math.abs(to[d] - from[d]) < ASKEW * along);
    }

    private static double[] middle(Mesh mesh, Face face) {
        Patch patch = mesh.patch(face.patch());
        return patch.position(
                TrialPoints.parameters(patch, face.side(), List.of(0.5)).get(0));
    }
}
