package subscale.core.form;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Face;

/**
 * A value that one scalar field must take on some faces.
 *
 * @param held whether the value is zero and wins where it meets other faces, as a wall at rest does
 */
public record Prescribed(List<Face> faces, int field, Expr value, boolean held) {
    public Prescribed {
        faces = List.copyOf(faces);
    }

    public static Prescribed zero(List<Face> faces, int field) {
        return new Prescribed(faces, field, Expr.ZERO, true);
    }
}
