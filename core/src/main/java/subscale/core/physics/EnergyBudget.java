package subscale.core.physics;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.Level;

/**
 * The terms of the energy balance of a = u + u′, which follows from testing the weak form with the solution and adding
 * u′ times its own equation (ten Eikelder and Akkerman 2018):
 *
 * <pre>
 * d/dt ½‖a‖² = (a, f) − 2ν‖∇ˢu‖² − ‖u′/√τ‖² − ‖√τ_C ∇·u‖² + what is created
 * </pre>
 *
 * Galerkin and GLSDD create nothing.
 */
public final class EnergyBudget {
    private final IncompressibleFlow flow;
    private final Vec u;
    private final Mat gradU;
    private final Vec uFine;
    private final Vec uEnd;

    public EnergyBudget(IncompressibleFlow flow) {
        this.flow = flow;
        u = flow.velocity().value();
        gradU = flow.velocity().jacobian();
        uFine = flow.fine().value();
        uEnd = flow.velocity().at(Level.END).value();
    }

    /** ½ u′·u′ at the end of the step. */
    public Expr smallScaleEnergy() {
        return flow.fine().end().dot(flow.fine().end()).times(0.5);
    }

    /** u·u′ at the end of the step. */
    public Expr crossEnergy() {
        return uEnd.dot(flow.fine().end());
    }

    /** a at the end of the step. */
    public Vec momentum() {
        return uEnd.plus(flow.fine().end());
    }

    /** −½ (∇u)u′, by which GLSDD changes the momentum of a periodic box. */
    public Vec momentumSource() {
        return gradU.times(uFine).times(Expr.of(-0.5));
    }

    /** ∇·u at the end of the step. */
    public Expr divergence() {
        return flow.velocity().at(Level.END).jacobian().trace();
    }

    public Expr power() {
        return u.plus(uFine).dot(flow.force());
    }

    public Expr smallScaleDissipation() {
        return uFine.dot(uFine).times(flow.overTau());
    }

    public Expr divergenceDissipation() {
        return flow.finePressure().times(gradU.trace()).negate();
    }

    /** u·(∇u)a + u′·(∇u)u′ for RBVMS. A dynamic u′ has the second term in its own equation. */
    public Expr createdByConvection() {
        if (flow.formulation().isSkew()) {
            return Expr.ZERO;
        }
        Vec carrying = flow.formulation().isDynamic() ? u.plus(uFine) : u;
        return gradU.contract(flow.convected()).minus(uFine.dot(gradU.times(carrying)));
    }

    /** νΔu·u′. */
    public Expr createdByViscosity() {
        return flow.formulation().isSkew() ? Expr.ZERO : flow.viscousTerm().dot(uFine);
    }

    /** u′·∂t u. A static u′ also creates the rate of its own and the cross energy, less this. */
    public Expr fineWork() {
        return uFine.dot(flow.velocity().rate());
    }
}
