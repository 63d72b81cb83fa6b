package subscale.simulation.duct;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.kernel.AxisTable;
import subscale.core.physics.WallModel;
import subscale.core.physics.flow.BalanceTerm;
import subscale.core.solve.linear.Vectors;
import subscale.core.spline.Basis;

/** The balances of mean momentum and of the resolved turbulent kinetic energy, in wall units. */
final class Balances {

    static final String BUDGET = "budget";
    static final String MODELLED_SHARE = "modelled_share";

    private final ChannelLayout layout;
    private final WallUnits to;
    private final AxisTable gauss;
    private final Basis y;

    Balances(ChannelLayout layout, WallUnits to) {
        this.layout = layout;
        this.to = to;
        gauss = layout.gauss();
        y = gauss.basis();
    }

    private double[] term(BalanceTerm term) {
        return layout.profile(to.mean, term);
    }

    void addStresses() {
        double[] slope = term(BalanceTerm.DU_DY);
        double[] uv = term(BalanceTerm.UV);
        double[] modelled = term(BalanceTerm.MODELLED_SHEAR);

        double[] centroid = underBumps(point -> gauss.position(point / gauss.points(), point % gauss.points()));
        Map<String, double[]> stresses = new LinkedHashMap<>();
        double[] viscous = underBumps(point -> to.nu * slope[point]);
        // A weak wall's terms count the slip as a jump of the velocity, under the first bump.
        boolean modelledWall = layout.wallModel().isPresent();
        viscous[0] -= (modelledWall ? 0 : to.nu)
                * y.evaluate(0, y.breakAt(0), 1)[0]
                * layout.profile(to.mean, KnotMoment.U)[0];
        stresses.put("viscous_plus", viscous);
        stresses.put("reynolds_plus", underBumps(point -> -uv[point]));
        double[] fine = underBumps(point -> modelled[point]);
        if (modelledWall) {
            fine[0] -= to.shear
                    * y.evaluate(0, y.breakAt(0), 1)[0]
                    * WallModel.depth(
                                    Expr.of(y.width(0)),
                                    Expr.of(to.uTau),
                                    to.nu,
                                    layout.setup().mesh().patch(0).lower().highestDegree())
                            .value();
        }
        List<double[]> remainder = layout.remainder(to.mean);
        for (int order = 0; order < remainder.size(); order++) {
            double[] factor = remainder.get(order);
            // The mean of the source acts as a uniform force, which the wall shear has in it already.
            double mean = order == 0 ? overChannel(inElement(point -> factor[point])) / y.length() : 0;
            Vectors.add(fine, 1, againstRamps(order, point -> factor[point] - mean));
        }
        stresses.put("modelled_plus", fine);
        layout.forceTerms(to.mean).stream().findFirst().ifPresent(force -> {
            double mean = overChannel(inElement(point -> force[point])) / y.length();
            stresses.put("force_plus", againstRamps(0, point -> mean - force[point]));
        });
        to.stressBalance(y.functions() / 2, j -> centroid[j] - y.breakAt(0), stresses, 0);
    }

    /**
     * The weak form balances stress not at points but in the mean under each bump Σ_(i>j) N_i′, whose integral is 1.
     */
    private double[] underBumps(IntToDoubleFunction atPoint) {
        return againstRamps(1, atPoint);
    }

    /** The integrals against a derivative of each ramp −Σ_(i≤j) N_i. */
    private double[] againstRamps(int order, IntToDoubleFunction atPoint) {
        double[] integrals = new double[y.functions()];
        for (int point = 0; point < layout.gaussPlanes(); point++) {
            int e = point / gauss.points();
            int q = point % gauss.points();
            for (int a = 0; a <= y.degree(); a++) {
                integrals[y.first(e) + a] -=
                        gauss.weight(e, q) * gauss.value(order, e, q, a) * atPoint.applyAsDouble(point);
            }
        }
        for (int j = 1; j < integrals.length; j++) {
            integrals[j] += integrals[j - 1];
        }
        return integrals;
    }

    /** Each term is that of the whole energy less that of the mean flow, averaged over an element. */
    void addBudget() {
        double[] u = term(BalanceTerm.U);
        double[] slope = term(BalanceTerm.DU_DY);
        double[] uv = term(BalanceTerm.UV);
        double[] shear = term(BalanceTerm.MODELLED_SHEAR);
        double[] gradient = term(BalanceTerm.GRADIENT_SQUARED);
        double[] modelled = term(BalanceTerm.MODELLED_DISSIPATION);
        double[] energySlope = term(BalanceTerm.ENERGY_SLOPE);
        double[] energyFlux = term(BalanceTerm.ENERGY_FLUX);
        double[] pressureFlux = term(BalanceTerm.PRESSURE_FLUX);
        double[] modelledFlux = term(BalanceTerm.MODELLED_FLUX);
        Map<String, IntToDoubleFunction> gains = new LinkedHashMap<>();
        IntToDoubleFunction viscousLoss = inElement(i -> to.nu * (slope[i] * slope[i] - gradient[i]));
        IntToDoubleFunction modelledLoss = inElement(i -> shear[i] * slope[i] - modelled[i]);
        gains.put("production", inElement(i -> -uv[i] * slope[i]));
        gains.put("dissipation", viscousLoss);
        gains.put("modelled_dissipation", modelledLoss);
        gains.put("turbulent_transport", inflow(i -> energyFlux[i] - u[i] * uv[i]));
        gains.put("pressure_transport", inflow(i -> pressureFlux[i]));
        gains.put("viscous_diffusion", inflow(i -> to.nu * (u[i] * slope[i] - energySlope[i])));
        gains.put("modelled_transport", inflow(i -> modelledFlux[i] + u[i] * shear[i]));
        List<double[]> force = layout.forceTerms(to.mean);
        if (!force.isEmpty()) {
            gains.put("force_work", inElement(i -> force.get(1)[i] - u[i] * force.get(0)[i]));
        }
        int rows = (y.elements() + 1) / 2;
        double unit = to.shear * to.shear / to.nu;
        to.heights(BUDGET, rows, e -> y.position(e, 0) - y.breakAt(0));
        double[] residual = new double[rows];
        gains.forEach((name, gain) ->
                Vectors.add(residual, 1, to.column(BUDGET, name, rows, e -> gain.applyAsDouble(e) / unit)));
        to.column(BUDGET, "residual", rows, e -> residual[e]);
        double loss = overChannel(modelledLoss) + overChannel(viscousLoss);
        to.scalar(MODELLED_SHARE, Math.abs(loss) > 1e-12 * unit * to.h ? overChannel(modelledLoss) / loss : 0);
    }

    private double overChannel(IntToDoubleFunction inElement) {
        return IntStream.range(0, y.elements())
                .mapToDouble(e -> y.width(e) * inElement.applyAsDouble(e))
                .sum();
    }

    private IntToDoubleFunction inElement(IntToDoubleFunction atPoint) {
        return e -> IntStream.range(0, gauss.points())
                        .mapToDouble(q -> gauss.weight(e, q) * atPoint.applyAsDouble(e * gauss.points() + q))
                        .sum()
                / y.width(e);
    }

    /** What a flux brings into each element, per unit height. Nothing passes the walls. */
    private IntToDoubleFunction inflow(IntToDoubleFunction flux) {
        double[] atKnots = new double[y.elements() + 1];
        for (int j = 1; j < y.elements(); j++) {
            atKnots[j] = (extrapolated(flux, j - 1, y.breakAt(j)) + extrapolated(flux, j, y.breakAt(j))) / 2;
        }
        return e -> (atKnots[e] - atKnots[e + 1]) / y.width(e);
    }

    /** The polynomial through an element's Gauss points, at a position. */
    private double extrapolated(IntToDoubleFunction atPoint, int e, double position) {
        double sum = 0;
        for (int q = 0; q < gauss.points(); q++) {
            double lagrange = 1;
            for (int other = 0; other < gauss.points(); other++) {
                lagrange *= other == q
                        ? 1
                        : (position - gauss.position(e, other)) / (gauss.position(e, q) - gauss.position(e, other));
            }
            sum += lagrange * atPoint.applyAsDouble(e * gauss.points() + q);
        }
        return sum;
    }
}
