package subscale.core.physics;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Metric;
import subscale.core.form.Normal;
import subscale.core.form.Slot;

/**
 * A wall whose shear stress and scalar flux follow from the {@link LawOfTheWall} and the flow at a distance from it.
 * The
 * weak form reads them from auxiliary fields on the wall's control points: the stress's components, then the flux.
 *
 * @param height the distance; empty for {@link #ELEMENTS} elements
 * @param scalar the wall's own value of the scalar, if it has one
 * @param levels the vectors that hold those fields
 * @param before the state that they were worked out from
 */
public record WallModel(
        OptionalDouble height,
        double roughness,
        Optional<Expr> scalar,
        int dimension,
        List<Level> levels,
        Level before) {
    /** The elements at the wall do not resolve the flow, so it is taken beyond them (Kawai and Larsson 2012). */
    public static final double ELEMENTS = 3.5;

    private static final double VAN_DRIEST = 26;

    /** Divergence-conforming spaces have the plain basis only in the pressure's place, so each field needs a vector. */
    public static WallModel of(
            OptionalDouble height, double roughness, Optional<Expr> scalar, int dimension, boolean divConforming) {
        return new WallModel(
                height,
                roughness,
                scalar,
                dimension,
                IntStream.range(0, divConforming ? dimension + 1 : 1)
                        .mapToObj(k -> new Level("wall model"))
                        .toList(),
                new Level("before"));
    }

    /** Where one of its fields is kept. */
    public Slot slot(int member) {
        return levels.size() == 1
                ? new Slot(levels.get(0), member, Derivative.VALUE)
                : new Slot(levels.get(member), dimension, Derivative.VALUE);
    }

    /**
     * The boundary term of the momentum equation. Resolved eddies carry nothing at the wall itself, so the stress is
     * passed on
     * into the first element, to act at the depth ℓ. Without that the mean profile zigzags.
     *
     * <pre>
     * (w − ℓ (∇w + ∇wᵀ)n, τ_w + ν/y (u − u_before))
     * </pre>
     *
     * The last term is how the viscous law answers a change since τ_w was worked out. It keeps long steps and steady
     * solves stable.
     */
    public Expr drag(Field velocity, double viscosity, int degree) {
        Mat gradient = velocity.test().jacobian();
        return velocity.test()
                .value()
                .minus(gradient.plus(gradient.transposed())
                        .times(Normal.vector(dimension))
                        .times(depth(viscosity, degree)))
                .dot(shear().plus(
                                tangential(change(velocity)).times(overHeight().times(viscosity))));
    }

    /** The same for the scalar, with a modelled or a given flux, less the usual term of that flux. */
    public Expr passedOn(Field field, Expr flux, double viscosity, double diffusivity, int degree) {
        Expr inside = field.test().gradient().dot(Normal.vector(dimension)).times(depth(viscosity, degree));
        return inside.times(flux)
                .plus(field.test()
                        .scalar()
                        .minus(inside)
                        .times(change(field).get(0))
                        .times(overHeight())
                        .times(scalar.isPresent() ? diffusivity : 0));
    }

    private Vec change(Field field) {
        return field.value().minus(field.at(before).value());
    }

    private Expr overHeight() {
        return height.isPresent()
                ? Expr.of(1 / height.getAsDouble())
                : Expr.of(1 / ELEMENTS).over(firstElement());
    }

    private Expr firstElement() {
        Vec n = Normal.vector(dimension);
        return Expr.of(2).over(n.dot(Metric.tensor(dimension).times(n)).sqrt());
    }

    private Expr depth(double viscosity, int degree) {
        return depth(firstElement(), shear().dot(shear()).sqrt().sqrt(), viscosity, degree);
    }

    /**
     * ℓ = h/(p + 1) leaves the function on the wall its share of an even force. Van Driest's damping removes it from a
     * resolved wall.
     */
    public static Expr depth(Expr h, Expr uTau, double viscosity, int degree) {
        Expr damping = viscosity > 0
                ? Expr.ONE.minus(Expr.apply(Op.EXP, h.times(uTau).times(-1 / (VAN_DRIEST * viscosity))))
                : Expr.ONE;
        return h.times(damping).times(1.0 / (degree + 1));
    }

    /** The shear stress of the fluid on the wall. */
    private Vec shear() {
        return tangential(Vec.of(dimension, c -> Expr.of(slot(c))));
    }

    private Vec tangential(Vec v) {
        Vec n = Normal.vector(dimension);
        return v.minus(n.times(v.dot(n)));
    }

    /** The scalar that enters the fluid. */
    public Expr flux() {
        return Expr.of(slot(dimension));
    }
}
