package subscale.io.casefile.sections;

import java.util.HashMap;
import java.util.Map;
import subscale.core.geometry.Face;
import subscale.core.geometry.Layer;
import subscale.core.geometry.Mesh;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The value of {@code mesh.first_height}: how thin the elements on boundaries are to be. */
final class FirstHeights {
    static final Key<Map<String, Double>> KEY = Key.optional(
            "first_height",
            new Type<>(
                    "a table by direction or boundary of lengths above 0",
                    input -> Parsed.table(input.entries(), Type.POSITIVE::read)),
            "`{ wall = h }` stretches the mesh until the elements on `wall` are at most h high on average.");

    private FirstHeights() {}

    /** The share of its patch's parameter that the first layer may have, at each face. */
    static Map<Face, Double> shares(Mesh mesh, Values values) {
        Map<Face, Double> shares = new HashMap<>();
        values.get(KEY).forEach((name, height) -> Stretch.faces(name, mesh, values, KEY)
                .forEach(face -> shares.merge(
                        face, new Layer(mesh.patch(face.patch()), face.side()).shareFor(height), Math::min)));
        return shares;
    }
}
