package subscale.core.physics.flow;

import java.util.List;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Normal;
import subscale.core.form.Slot;
import subscale.core.physics.Flow;
import subscale.core.physics.finescale.ConservativeScales;
import subscale.core.physics.finescale.FineScales;
import subscale.core.physics.finescale.LargeScales;
import subscale.core.physics.finescale.Stabilisation;

/**
 * Incompressible flow by a variational multiscale method. The {@link FineScales} give convection and their own terms:
 *
 * <pre>
 * (w, ∂t u + ∂t u′ + 2Ω×u′ − f) + (∇w, ν(∇u + ∇uᵀ) − pI) + (q, ∇·u) + terms = 0
 * </pre>
 *
 * @param pressureByParts if false, (w, ∇p) stands for −(∇·w, p). On a curved patch quadrature does not make them equal,
 *     and only the gradient cancels a constant or hydrostatic pressure.
 */
public record IncompressibleFlow(LargeScales large, FineScales fine, Vec force, boolean pressureByParts)
        implements Flow {
    public IncompressibleFlow(LargeScales large, FineScales fine, Vec force) {
        this(large, fine, force, true);
    }

    /** The method of Bazilevs et al. (2007). The force has one entry per dimension; {@code inverseEstimate} is C_I. */
    public static IncompressibleFlow rbvms(double viscosity, Vec force, double inverseEstimate) {
        LargeScales large = LargeScales.of(viscosity, force, new Stabilisation(inverseEstimate), false);
        return new IncompressibleFlow(
                large, ConservativeScales.RBVMS.fineScales().apply(large), force);
    }

    public Expr weakForm() {
        Vec imbalance = velocity().rate().plus(fine.velocity().rate()).minus(wholeForce());
        return velocity()
                .load(pressureByParts ? imbalance : imbalance.plus(pressure().gradient()))
                .plus(pressure().test().scalar().times(large.gradU().trace()))
                .plus(velocity().test().jacobian().contract(stressByParts()))
                .plus(fine.terms());
    }

    /** −2Ω×u′. With it a force that only turns the velocity does no work on u + u′. */
    private Vec forceOnFineScales() {
        return large.response().turning().times(fine.velocity().value());
    }

    /** The force on u + u′. */
    public Vec wholeForce() {
        return force.plus(forceOnFineScales());
    }

    /** What a force that uses the fields adds to a channel's balances: its x component and its work. Otherwise none. */
    public List<Expr> forceTerms() {
        boolean usesFields = Expr.symbols(force.entries()).stream()
                .anyMatch(symbol -> symbol instanceof Slot slot && slot.level() == Level.STATE);
        return usesFields ? List.of(wholeForce().get(0), power()) : List.of();
    }

    public List<Field> fields() {
        return Stream.concat(Stream.of(velocity(), pressure()), fine.multipliers().stream())
                .toList();
    }

    @Override
    public Field velocity() {
        return large.velocity();
    }

    @Override
    public Field pressure() {
        return large.pressure();
    }

    @Override
    public double viscosity() {
        return large.viscosity();
    }

    private Mat viscousStress() {
        return large.gradU().plus(large.gradU().transposed()).times(Expr.of(viscosity()));
    }

    /** The part of σ that the weak form integrates by parts. */
    Mat stressByParts() {
        return pressureByParts ? stress() : viscousStress();
    }

    /** σ = ν(∇u + ∇uᵀ) − pI. */
    private Mat stress() {
        return viscousStress().minus(Mat.isotropic(force.size(), pressure().scalar()));
    }

    @Override
    public Vec momentumFlux() {
        Vec n = Normal.vector(force.size());
        return large.u().times(large.u().dot(n)).minus(stress().times(n));
    }

    @Override
    public Vec fluxBesideReactions() {
        return Normal.vector(force.size())
                .times(pressureByParts ? Expr.ZERO : pressure().scalar());
    }

    public Expr viscousDissipation() {
        return viscousStress().contract(large.gradU());
    }

    /** What else the weak form takes from the kinetic energy. */
    public Expr modelledDissipation() {
        return large.u().dot(fine.velocity().rate().minus(forceOnFineScales())).plus(fine.forwardScatter());
    }

    /**
     * The rate at which the fine scales feed the large ones. It is without u·∂t u′, which the large scales exchange
     * with the cross energy (ten Eikelder and Akkerman 2018, eq. 52).
     */
    public Expr backscatter() {
        return fine.forwardScatter().negate();
    }

    /** The work of the force on the large scales. */
    public Expr power() {
        return force.dot(large.u());
    }

    /** ∇×u with three components, also in two dimensions. */
    public Vec vorticity() {
        return velocity().curl();
    }
}
