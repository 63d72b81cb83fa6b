package subscale.core.physics.flow;

import java.util.function.Function;
import subscale.core.algebra.Expr;

/**
 * The terms of the momentum and energy balances, integrated with the method's own rule at the time level of its
 * equations. Their order is part of the stored formats.
 */
public enum BalanceTerm implements PlaneMean {
    U(1, flow -> flow.velocity().value().get(0)),
    DU_DY(-1, flow -> flow.velocity().jacobian().get(0, 1)),
    UV(-1, flow -> flow.velocity().value().get(0).times(v(flow))),
    MODELLED_SHEAR(-1, flow -> flow.fine().stress().get(0, 1)),
    GRADIENT_SQUARED(
            1, flow -> flow.velocity().jacobian().contract(flow.velocity().jacobian())),
    MODELLED_DISSIPATION(1, IncompressibleFlow::modelledDissipation),
    /** ∂y ½u·u. */
    ENERGY_SLOPE(-1, flow -> flow.velocity()
            .jacobian()
            .transposed()
            .times(flow.velocity().value())
            .get(1)),
    ENERGY_FLUX(-1, flow -> flow.velocity()
            .value()
            .dot(flow.velocity().value())
            .times(0.5)
            .times(v(flow))),
    PRESSURE_FLUX(-1, flow -> flow.pressure().scalar().times(v(flow))),
    MODELLED_FLUX(-1, flow -> flow.fine().energyFlux().get(1));

    private final int parity;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Function<IncompressibleFlow, Expr> integrand;

    BalanceTerm(int parity, Function<IncompressibleFlow, Expr> integrand) {
        this.parity = parity;
        this.integrand = integrand;
    }

    private static Expr v(IncompressibleFlow flow) {
        return flow.velocity().value().get(1);
    }

    @Override
    public int parity() {
        return parity;
    }

    @Override
    public Expr of(IncompressibleFlow flow) {
        return integrand.apply(flow);
    }
}
