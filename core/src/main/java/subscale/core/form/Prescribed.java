package subscale.core.form;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Face;

/** A value that one scalar field must take on some faces. */
public record Prescribed(List<Face> faces, int field, Expr value, Fit fit) {
    /** How the coefficients follow from the value. */
    public enum Fit {
        /** The value is zero and wins where it meets other faces, as a wall at rest does. */
        HELD,
        /** The L2 projection. */
        PROJECTED,
        /** The projection of u·n, for the normal component of a divergence-conforming velocity. */
        NORMAL,
        /** Each is the value at its control point, which is second order only but never overshoots. */
        SAMPLED
    }

    public Prescribed {
        faces = List.copyOf(faces);
    }

    public Prescribed(List<Face> faces, int field, Expr value, boolean held) {
        this(faces, field, value, held ? Fit.HELD : Fit.PROJECTED);
    }

    public static Prescribed zero(List<Face> faces, int field) {
        return new Prescribed(faces, field, Expr.ZERO, Fit.HELD);
    }

    public boolean held() {
        return fit == Fit.HELD;
    }
}
