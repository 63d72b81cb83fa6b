package subscale.core.physics;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Level;
import subscale.core.form.Normal;
import subscale.core.form.Slot;

/**
 * A wall whose shear stress and scalar flux follow from the {@link LawOfTheWall} and the flow at a distance from it. The
 * weak form reads them from auxiliary fields on the wall's control points: the stress's components, then the flux.
 *
 * @param height the distance; empty for {@link #ELEMENTS} elements
 * @param scalar the wall's own value of the scalar, if it has one
 * @param levels the vectors that hold those fields
 */
public record WallModel(OptionalDouble height, double roughness, Optional<Expr> scalar, int dimension, List<Level> levels) {
    /** The elements at the wall do not resolve the flow, so it is taken beyond them (Kawai and Larsson 2012). */
    public static final double ELEMENTS = 2.5;

    /** Divergence-conforming spaces have the plain basis only in the pressure's place, so each field needs a vector. */
    public static WallModel of(OptionalDouble height, double roughness, Optional<Expr> scalar, int dimension, boolean divConforming) {
        return new WallModel(height, roughness, scalar, dimension, IntStream.range(0, divConforming ? dimension + 1 : 1).mapToObj(k -> new Level("wall model")).toList());
    }

    /** Where one of its fields is kept. */
    public Slot slot(int member) { return levels.size() == 1 ? new Slot(levels.get(0), member, Derivative.VALUE) : new Slot(levels.get(member), dimension, Derivative.VALUE); }

    /** The shear stress of the fluid on the wall. */
    public Vec shear() {
        Vec stress = Vec.of(dimension, c -> Expr.of(slot(c)));
        Vec n = Normal.vector(dimension);
        return stress.minus(n.times(stress.dot(n)));
    }

    /** The scalar that enters the fluid. */
    public Expr flux() { return Expr.of(slot(dimension)); }
}
