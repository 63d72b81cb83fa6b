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
import subscale.core.form.PerPoint;

/**
 * Incompressible flow by the residual-based variational multiscale method (Bazilevs et al. 2007, eq. 58–73).
 *
 * <pre>
 * r_M = ∂t u + (∇u)u + ∇p − νΔu − f      u′ = −τ_M r_M      p′ = −τ_C ∇·u      a = u + u′
 * (w, ∂t u − f) + (∇w, ν(∇u + ∇uᵀ) − a⊗a − (p + p′) I) + (q, ∇·u) − (∇q, u′) = 0
 * τ_M = (4/Δt² + u·Gu + C_I ν² G:G)^(−1/2)      τ_C = 1/(τ_M tr G)
 * </pre>
 *
 * SUPG keeps only u⊗u + u′⊗u of a⊗a. {@link Stabilisation} has the other choices of τ_M and τ_C.
 *
 * <p>The others are those of ten Eikelder and Akkerman (2018), with τ_M free of Δt. VMSD adds (w, ∂t u′). GLSDD has a
 * multiplier ζ that makes u′ solenoidal too, and Galerkin is GLSDD with u′ = 0:
 *
 * <pre>
 * ∂t u′ + u′/τ_M + (∇u)u′ = −r_M − ∇ζ
 * (w, ∂t u + ∂t u′ + ½(∇u)a − f) + (∇w, ν(∇u + ∇uᵀ) − (½u + u′)⊗a − pI) + (νΔw, u′) + (q, ∇·u) − (∇θ, u′) = 0
 * </pre>
 */
public final class IncompressibleFlow {
    private final int dimension;
    private final double viscosity;
    private final Field velocity;
    private final Field pressure;
    private final Field multiplier;
    private final Formulation formulation;
    private final Vec force;
    private final Mat metric;
    private final Vec u;
    private final Mat gradU;
    private final Expr overTauM;
    private final Vec viscousTerm;
    private final FineVelocity fine;
    private final Vec uFine;
    private final Expr pFine;
    private final Mat convected;

    /** The paper's method. The force has one entry per dimension; {@code inverseEstimate} is C_I. */
    public IncompressibleFlow(double viscosity, Vec force, double inverseEstimate) {
        this(viscosity, force, new Stabilisation(inverseEstimate), Formulation.RBVMS, false);
    }

    /** {@code midpoint} tells that the steps have ρ∞ = 1, which spares dynamic fine scales their rates. */
    public IncompressibleFlow(
            double viscosity, Vec force, Stabilisation stabilisation, Formulation formulation, boolean midpoint) {
        this.formulation = formulation;
        this.viscosity = viscosity;
        this.force = force;
        dimension = force.size();
        velocity = new Field("velocity", 0, dimension, dimension, true);
        pressure = new Field("pressure", dimension, 1, dimension, false);
        multiplier = new Field("zeta", dimension + 1, 1, dimension, false);
        metric = Metric.tensor(dimension);
        u = velocity.value();
        gradU = velocity.jacobian();

        overTauM = formulation.isStatic()
                ? stabilisation.rate(velocity, u, viscosity)
                : stabilisation.steadyRateSquared(u, viscosity).sqrt();
        viscousTerm = stabilisation.laplacian(velocity).times(Expr.of(viscosity));
        Vec rM = velocity.rate()
                .minus(force)
                .plus(gradU.times(u))
                .plus(pressure.gradient())
                .minus(viscousTerm);
        Mat decay = Mat.isotropic(dimension, overTauM).plus(gradU);
        fine = switch (formulation) {
            case RBVMS, SUPG -> FineVelocity.of(rM.times(Expr.of(-1).over(overTauM)));
            case GALERKIN -> FineVelocity.of(u.times(Expr.ZERO));
            case VMSD -> FineVelocity.dynamic(decay, rM, midpoint);
            case GLSDD -> FineVelocity.dynamic(decay, rM.plus(multiplier.gradient()), midpoint);
        };
        uFine = fine.value();
        pFine = formulation.isSkew()
                ? Expr.ZERO
                : stabilisation
                        .tauC(overTauM, gradU, viscosity)
                        .times(gradU.trace())
                        .negate();
        Vec a = u.plus(uFine);
        convected = a.outer(formulation == Formulation.SUPG ? u : a);
    }

    public Expr weakForm() {
        Field w = velocity.test();
        Field q = pressure.test();
        Vec body = velocity.rate().plus(fine.rate()).minus(force);
        Mat flux =
                viscousStress().minus(Mat.isotropic(dimension, pressure.scalar().plus(pFine)));
        Expr continuity = q.scalar().times(gradU.trace());
        if (!formulation.isSkew()) {
            return w.value()
                    .dot(body)
                    .plus(continuity)
                    .minus(q.gradient().dot(uFine))
                    .plus(w.jacobian().contract(flux.minus(convected)));
        }
        Vec a = u.plus(uFine);
        Expr half = Expr.of(0.5);
        return w.value()
                .dot(body.plus(gradU.times(a).times(half)))
                .plus(continuity)
                .plus(w.laplacian()
                        .times(Expr.of(viscosity))
                        .minus(multiplier.test().gradient())
                        .dot(uFine))
                .plus(w.jacobian().contract(flux.minus(u.times(half).plus(uFine).outer(a))));
    }

    public List<Field> fields() {
        return formulation == Formulation.GLSDD ? List.of(velocity, pressure, multiplier) : List.of(velocity, pressure);
    }

    /** What each {@link PerPoint} number is after a step. */
    public List<Expr> memory() {
        return fine.memory();
    }

    /**
     * (∇q, δ∇p) with δ the time scale of a step, if the pressure has no such term of its own.
     */
    public Expr cushion() {
        Expr rate = Parameter.RATE_GAIN.expr().over(Parameter.STATE_GAIN.expr()).plus(overTauM);
        return formulation.isSkew()
                ? pressure.test().gradient().dot(pressure.gradient()).over(rate)
                : Expr.ZERO;
    }

    public Formulation formulation() {
        return formulation;
    }

    FineVelocity fine() {
        return fine;
    }

    Expr finePressure() {
        return measuredPFine();
    }

    Expr overTau() {
        return overTauM;
    }

    Mat convected() {
        return convected;
    }

    /** νΔu. */
    Vec viscousTerm() {
        return viscousTerm;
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
        return u.dot(fine.rate()).plus(forwardScatter());
    }

    /**
     * The rate at which the fine scales feed the large ones. It is without u·∂t u′, which the large scales exchange
     * with the cross energy (ten Eikelder and Akkerman 2018, eq. 52).
     */
    public Expr backscatter() {
        return forwardScatter().negate();
    }

    private Expr forwardScatter() {
        if (formulation.isSkew()) {
            return uFine.dot(viscousTerm.minus(gradU.times(u.plus(uFine))));
        }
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
        if (formulation.isSkew()) {
            return uFine.times(u.dot(u).times(0.5)).plus(u.plus(uFine).times(u.dot(uFine)));
        }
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
        return velocity.curl();
    }

    /** Q = ½(‖Ω‖² − ‖S‖²), positive where rotation outweighs strain. */
    public Expr qCriterion() {
        return gradU.contract(gradU.transposed()).times(-0.5);
    }
}
