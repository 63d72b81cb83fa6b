package subscale.io.casefile.sections;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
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
        if (input.reading().values(MeshSection.SECTION).has(MeshSection.BOX)) {
            Input zero = new Input(Node.of(0, input.node().origin()), input.key(), input.reading());
            BoxTypes.AXES.subList(0, input.reading().dimension()).forEach(axis -> entries.putIfAbsent(axis, zero));
        }
        return Parsed.table(entries, Type.NOT_NEGATIVE::read);
    }

    /** The strength at each face. A direction means both its ends, where a parameter is that coordinate itself. */
    static Map<Face, Double> grading(Mesh mesh, Values values) {
        Map<Face, Double> grading = new HashMap<>();
        values.get(KEY).forEach((name, strength) -> ends(mesh, BoxTypes.AXES.indexOf(name))
                .orElseGet(() -> mesh.boundary(BoundaryNames.match(name, mesh, message -> values.refuse(KEY, message))))
                .forEach(face -> grading.merge(face, strength, Math::max)));
        return grading;
    }

    private static Optional<List<Face>> ends(Mesh mesh, int direction) {
        int mapped = mesh.patch(0).shape().map(shape -> shape.dimension()).orElse(0);
        return direction < mapped || direction >= mesh.dimension()
                ? Optional.empty()
                : Optional.of(IntStream.range(0, 2 * mesh.patches().size())
                        .mapToObj(i -> new Face(i / 2, Side.of(direction, i % 2 == 1)))
                        .toList());
    }
}
