package subscale.io.casefile.sections;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.io.casefile.schema.Input;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Names;
import subscale.io.casefile.schema.Node;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The value of {@code mesh.stretch}: how strongly the elements are drawn towards boundaries. */
final class Stretch {
    static final Key<Map<String, Double>> KEY = Key.of(
            "stretch",
            new Type<>("a table by direction or boundary of numbers, 0 or more", Stretch::read),
            Map.of(),
            "`{ y = s }` moves the knots of a box towards both ends of y, to tanh(s t)/tanh(s) with t uniform in "
                    + "[-1, 1]. `{ wall = s }` moves them towards the boundary `wall`. 0 is uniform.");

    private Stretch() {}

    private static Parsed<Map<String, Double>> read(Input input) {
        if (!(input.node() instanceof Node.Table)) {
            throw input.expected("a table such as { y = 2 }");
        }
        Map<String, Input> entries = new TreeMap<>();
        input.entries().forEach((typed, entry) -> {
            if (entries.put(Names.match(typed, BoxTypes.AXES).orElse(typed), entry) != null) {
                throw entry.refuse("given twice; letter case is ignored");
            }
        });
        if (input.reading().values(MeshSection.SECTION).has(MeshSection.BOX)
                && !input.reading().values(MeshSection.SECTION).has(MeshSources.REVOLVE)) {
            Input zero = new Input(Node.of(0, input.node().origin()), input.key(), input.reading());
            BoxTypes.AXES.subList(0, input.reading().dimension()).forEach(axis -> entries.putIfAbsent(axis, zero));
        }
        return Parsed.table(entries, Type.NOT_NEGATIVE::read);
    }

    /** The strength at each face. */
    static Map<Face, Double> grading(Mesh mesh, Values values) {
        Map<Face, Double> grading = new HashMap<>();
        values.get(KEY).forEach((name, strength) -> faces(name, mesh, values, KEY)
                .forEach(face -> grading.merge(face, strength, Math::max)));
        return grading;
    }

    /** The sides of a boundary. A direction means both its ends, in a box and along an extrusion. */
    static List<Face> faces(String name, Mesh mesh, Values values, Key<?> key) {
        int direction =
                Names.match(name, BoxTypes.AXES).map(BoxTypes.AXES::indexOf).orElse(-1);
        boolean box = values.has(MeshSection.BOX) && !values.has(MeshSources.REVOLVE);
        int mapped = box
                ? 0
                : values.has(MeshSources.EXTRUDE)
                        ? 2
                        : mesh.patch(0).shape().map(Shape::dimension).orElse(0);
        if (direction < mapped || direction >= mesh.dimension()) {
            return mesh.boundary(BoundaryNames.match(name, mesh, message -> values.refuse(key, message)));
        }
        Set<Face> inner = mesh.joints().stream()
                .filter(joint -> !joint.periodic())
                .flatMap(joint -> Stream.of(joint.first(), joint.second()))
                .collect(Collectors.toSet());
        return IntStream.range(0, 2 * mesh.patches().size())
                .mapToObj(i -> new Face(i / 2, Side.of(direction, i % 2 == 1)))
                .filter(face -> !inner.contains(face))
                .toList();
    }
}
