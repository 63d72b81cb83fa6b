package subscale.simulation.duct;

import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.core.physics.flow.PlaneMean;

/** The moments that are averaged over each knot plane. Their order is part of the stored formats. */
enum KnotMoment implements PlaneMean {
    U(1, flow -> power(flow, 0, 1)),
    U2(1, flow -> power(flow, 0, 2)),
    U3(1, flow -> power(flow, 0, 3)),
    U4(1, flow -> power(flow, 0, 4)),
    V(-1, flow -> power(flow, 1, 1)),
    V2(1, flow -> power(flow, 1, 2)),
    V3(-1, flow -> power(flow, 1, 3)),
    V4(1, flow -> power(flow, 1, 4)),
    W(1, flow -> power(flow, 2, 1)),
    W2(1, flow -> power(flow, 2, 2)),
    W3(1, flow -> power(flow, 2, 3)),
    W4(1, flow -> power(flow, 2, 4)),
    UV(-1, flow -> power(flow, 0, 1).times(power(flow, 1, 1))),
    P(1, flow -> flow.pressure().scalar()),
    P2(1, flow -> flow.pressure().scalar().squared()),
    OMEGA_X(-1, flow -> flow.vorticity().get(0)),
    OMEGA_X2(1, flow -> flow.vorticity().get(0).squared()),
    OMEGA_Y(1, flow -> flow.vorticity().get(1)),
    OMEGA_Y2(1, flow -> flow.vorticity().get(1).squared()),
    OMEGA_Z(-1, flow -> flow.vorticity().get(2)),
    OMEGA_Z2(1, flow -> flow.vorticity().get(2).squared());

    private final int parity;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Function<IncompressibleFlow, Expr> integrand;

    KnotMoment(int parity, Function<IncompressibleFlow, Expr> integrand) {
        this.parity = parity;
        this.integrand = integrand;
    }

    private static Expr power(IncompressibleFlow flow, int component, int exponent) {
        Vec u = flow.velocity().value();
        Expr power = Expr.ONE;
        for (int i = 0; i < exponent; i++) {
            power = power.times(component < u.size() ? u.get(component) : Expr.ZERO);
        }
        return power;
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
