package subscale.launcher.duct;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.physics.IncompressibleFlow;

/**
 * The terms that GLSDD has in its streamwise momentum equation besides a divergence of stress, at the Gauss planes.
 * With a = u + u′ they are ½ ∇w·u a + ½ w a·∇u + ν Δw u′. Their order is part of the stored formats.
 */
enum OfGlsdd implements PlaneMean {
    /** What multiplies the test function. */
    SOURCE,

    /** What multiplies its slope. */
    SHEAR,

    /** What multiplies its curvature. */
    VISCOUS;

    @Override
    public int parity() {
        return this == SHEAR ? -1 : 1;
    }

    @Override
    public Expr of(IncompressibleFlow flow) {
        Vec u = flow.velocity().value();
        Vec fine = flow.carrier().fine();
        return switch (this) {
            case SOURCE -> flow.velocity().jacobian().times(u.plus(fine)).get(0).times(0.5);
            case SHEAR -> u.get(0).times(u.plus(fine).get(1)).times(0.5);
            case VISCOUS -> fine.get(0).times(flow.viscosity());
        };
    }
}
