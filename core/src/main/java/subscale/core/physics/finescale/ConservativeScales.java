package subscale.core.physics.finescale;

import java.util.Set;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Parameter;
import subscale.core.physics.finescale.FineScaleModel.Need;

/**
 * Fine scales in the conservative form of Bazilevs et al. (2007, eq. 58–73):
 *
 * <pre>
 * p′ = −τ_C ∇·u      a = u + u′      −(∇w, a⊗a + p′I) − (∇q, u′)
 * </pre>
 *
 * SUPG keeps only a⊗u of a⊗a. VMSD is that of ten Eikelder and Akkerman (2018).
 *
 * @param convected the flux of momentum
 */
public record ConservativeScales(LargeScales large, FineVelocity velocity, Mat convected) implements FineScales {
    public static final FineScaleModel RBVMS =
            new FineScaleModel("rbvms", Set.of(), large -> of(large, FineVelocity.following(large)));

    public static final FineScaleModel SUPG = new FineScaleModel("supg", Set.of(), large -> {
        FineVelocity fine = FineVelocity.following(large);
        return new ConservativeScales(large, fine, large.u().plus(fine.value()).outer(large.u()));
    });

    public static final FineScaleModel VMSD = new FineScaleModel(
            "vmsd",
            Set.of(Need.POINTWISE_TAU, Need.TIME_STEPS),
            large -> of(large, FineVelocity.dynamic(large, large.rM())));

    public static ConservativeScales of(LargeScales large, FineVelocity fine) {
        Vec a = large.u().plus(fine.value());
        return new ConservativeScales(large, fine, a.outer(a));
    }

    private Expr pFine() {
        return large.stabilisation()
                .tauC(velocity.overTau(), large.gradU(), large.viscosity())
                .times(large.gradU().trace())
                .negate();
    }

    /** A step of zero marks fields without fine scales, and would make τ_C infinite. */
    @Override
    public Expr pressure() {
        return Expr.apply(Op.IF, Parameter.DT.expr(), pFine(), Expr.ZERO);
    }

    @Override
    public Expr terms() {
        Mat flux = convected.plus(Mat.isotropic(convected.size(), pFine()));
        return large.velocity()
                .test()
                .jacobian()
                .contract(flux)
                .plus(large.pressure().test().gradient().dot(velocity.value()))
                .negate();
    }

    @Override
    public double shareByParts() {
        return 1;
    }

    @Override
    public Mat stress() {
        return large.u().outer(large.u()).minus(convected);
    }

    /** The last term is what convection leaves because ∇·u is not zero at every point. */
    @Override
    public Expr forwardScatter() {
        Vec u = large.u();
        Mat gradU = large.gradU();
        return u.dot(u)
                .times(0.5)
                .minus(pressure())
                .times(gradU.trace())
                .minus(large.pressure().gradient().dot(velocity.value()))
                .plus(u.dot(gradU.times(u)).minus(gradU.contract(convected)));
    }

    @Override
    public Vec energyFlux() {
        return large.u()
                .times(pressure())
                .plus(velocity.value().times(large.pressure().scalar()))
                .minus(stress().times(large.u()));
    }

    /** u·(∇u)a + u′·(∇u)u′ for RBVMS. A dynamic u′ has the second term in its own equation. */
    @Override
    public Expr createdByConvection() {
        Vec carrying = velocity.quasiStatic() ? large.u() : large.u().plus(velocity.value());
        return large.gradU()
                .contract(convected)
                .minus(velocity.value().dot(large.gradU().times(carrying)));
    }

    @Override
    public Expr createdByViscosity() {
        return large.viscousTerm().dot(velocity.value());
    }
}
