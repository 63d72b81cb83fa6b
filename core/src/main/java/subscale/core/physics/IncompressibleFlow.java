package subscale.core.physics;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Metric;
import subscale.core.form.Parameter;

/**
 * Incompressible flow by the residual-based variational multiscale method (Bazilevs et al. 2007, eq. 58–73).
 *
 * <pre>
 * r_M = ∂t u + (∇u)u + ∇p − νΔu − f      u′ = −τ_M r_M      p′ = −τ_C ∇·u      a = u + u′
 * (w, ∂t u − f) + (∇w, ν(∇u + ∇uᵀ) − a⊗a − (p + p′) I) + (q, ∇·u) − (∇q, u′) = 0
 * τ_M = (4/Δt² + u·Gu + C_I ν² G:G)^(−1/2)      τ_C = 1/(τ_M tr G)
 * </pre>
 *
 * SUPG keeps only u⊗u + u′⊗u of a⊗a. {@link Stabilisation} has the other choices of τ_M.
 */
public final class IncompressibleFlow {
    private final int dimension;
    private final double viscosity;
    private final Field velocity;
    private final Field pressure;
    private final Vec force;
    private final Mat metric;
    private final Vec u;
    private final Mat gradU;
    private final Vec uFine;
    private final Expr pFine;
    private final Mat convected;

    /** The paper's method. The force has one entry per dimension; {@code inverseEstimate} is C_I. */
    public IncompressibleFlow(double viscosity, Vec force, double inverseEstimate) {
        this(viscosity, force, new Stabilisation(inverseEstimate), false);
    }

    public IncompressibleFlow(double viscosity, Vec force, Stabilisation stabilisation, boolean supg) {
        this.viscosity = viscosity;
        this.force = force;
        dimension = force.size();
        velocity = new Field("velocity", 0, dimension, dimension, true);
        pressure = new Field("pressure", dimension, 1, dimension, false);
        metric = Metric.tensor(dimension);
        u = velocity.value();
        gradU = velocity.jacobian();

        Expr overTauM = stabilisation.rate(velocity, u, viscosity);
        Expr tauC = overTauM.over(metric.trace());
        Vec rM = velocity.rate()
                .minus(force)
                .plus(gradU.times(u))
                .plus(pressure.gradient())
                .plus(stabilisation.laplacian(velocity).times(Expr.of(-viscosity)));
        uFine = rM.times(Expr.of(-1).over(overTauM));
        pFine = tauC.times(gradU.trace()).negate();
        Vec a = u.plus(uFine);
        convected = a.outer(supg ? u : a);
    }

    public Expr weakForm() {
        Field w = velocity.test();
        Field q = pressure.test();
        Mat flux = viscousStress()
                .minus(convected)
                .minus(Mat.isotropic(dimension, pressure.scalar().plus(pFine)));
        return w.value()
                .dot(velocity.rate().minus(force))
                .plus(q.scalar().times(gradU.trace()))
                .minus(q.gradient().dot(uFine))
                .plus(w.jacobian().contract(flux));
    }

    public List<Field> fields() {
        return List.of(velocity, pressure);
    }

    public Field velocity() {
        return velocity;
    }

    public Field pressure() {
        return pressure;
    }

    Mat metric() {
        return metric;
    }

    public double viscosity() {
        return viscosity;
    }

    public ScalarTransport.Carrier carrier() {
        return new ScalarTransport.Carrier(u, uFine, gradU.trace());
    }

    public Vec force() {
        return force;
    }

    /** ν(∇u + ∇uᵀ). */
    public Mat viscousStress() {
        return gradU.plus(gradU.transposed()).times(Expr.of(viscosity));
    }

    /** The momentum flux of the fine scales, as a stress: −(u⊗u′ + u′⊗u + u′⊗u′). */
    public Mat modelledStress() {
        return u.outer(u).minus(convected);
    }

    /** ½ u·u at the end of the step. */
    public Expr kineticEnergy() {
        Vec end = velocity.at(Level.END).value();
        return end.dot(end).times(0.5);
    }

    public Expr viscousDissipation() {
        return viscousStress().contract(gradU);
    }

    /**
     * What else the weak form takes from the kinetic energy, found by testing it with (u, p). The last term is what
     * convection leaves because ∇·u is not zero at every point.
     */
    public Expr modelledDissipation() {
        Expr divergence = gradU.trace();
        return u.dot(u)
                .times(0.5)
                .minus(measuredPFine())
                .times(divergence)
                .minus(pressure.gradient().dot(uFine))
                .plus(u.dot(gradU.times(u)).minus(gradU.contract(convected)));
    }

    /** The flux of resolved kinetic energy that the fine scales carry. */
    public Vec modelledEnergyFlux() {
        return u.times(measuredPFine())
                .plus(uFine.times(pressure.scalar()))
                .minus(modelledStress().times(u));
    }

    /** p′ for output. A step of zero marks fields without fine scales, and would make τ_C infinite. */
    private Expr measuredPFine() {
        return Expr.apply(Op.IF, Parameter.DT.expr(), pFine, Expr.ZERO);
    }

    /** The square of the Courant number per unit time step, Σ (u_i/h_i)², at the end of the step. */
    public Expr crossingRateSquared() {
        Vec end = velocity.at(Level.END).value();
        return end.dot(metric.times(end)).times(0.25);
    }

    /** ∇×u with three components, also in two dimensions. */
    public Vec vorticity() {
        return Vec.of(3, i -> partial((i + 2) % 3, (i + 1) % 3).minus(partial((i + 1) % 3, (i + 2) % 3)));
    }

    /** Q = ½(‖Ω‖² − ‖S‖²), positive where rotation outweighs strain. */
    public Expr qCriterion() {
        return gradU.contract(gradU.transposed()).times(-0.5);
    }

    private Expr partial(int component, int direction) {
        return component < dimension && direction < dimension ? gradU.get(component, direction) : Expr.ZERO;
    }
}
