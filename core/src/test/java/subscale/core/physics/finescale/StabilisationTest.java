package subscale.core.physics.finescale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.codegen.Backend;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Metric;
import subscale.core.form.PerElement;
import subscale.core.geometry.Mesh;
import subscale.core.kernel.ElementKernel;
import subscale.core.kernel.Kernels;
import subscale.core.kernel.Region;
import subscale.core.space.Block;
import subscale.core.space.ControlNet;
import subscale.core.space.LocalSpace;
import subscale.core.spline.Basis;

/** The element-vector τ of linear fields on unit squares, where the paper's ratios have closed forms. */
class StabilisationTest {
    private static final double SPEED = 3;
    private static final double C_I = 36;

    /**
     * The first component is φ = 1 + slope x, carried along x. Along x, ∫ N is (½, ½) for degree 1 and (1, 4, 1)/6 for
     * degree 2, and ∫ ∂x N is (−1, 1) and (−½, 0, ½). So 1/τ₁ = s |a|, with s = 2 and 1, and 1/τ₂ = s |∂t φ|/slope. For
     * a scalar and for a vector alike, 1/τ₃ = κ s².
     */
    @ParameterizedTest
    @CsvSource({
        "1, 1, 1, 0, 0",
        "1, 2, 1, 0, 0",
        "1, 2, 0.5, 2, 0.1",
        "2, 2, 0.5, 2, 0.1",
        "2, 1, 0.5, 40, 0.3",
        "1, 2, 0, 2, 0.1",
        "2, 2, 0, 0, 0"
    })
    void blendsThePapersValueWithTheSteadyOne(int components, int degree, double slope, double rate, double kappa) {
        double s = 2.0 / degree;
        double advective = 4 * SPEED * SPEED;
        double diffusive = kappa > 0 ? C_I * kappa * kappa * 32 : 1e-4;
        double expected = advective * (1 + 1.0 / 64) + diffusive;
        if (slope > 0) {
            double paper = s * s * (SPEED * SPEED + Math.pow(rate / slope, 2) + Math.pow(kappa * s, 2));
            expected += (paper - advective) / (1 + Math.pow(paper / (9 * (advective + diffusive)), 2));
        }
        assertThat(rateSquared(components, degree, slope, rate, kappa)).isCloseTo(expected, within(1e-9 * expected));
    }

    /** 1/τ² in the middle of 3 × 3 elements, for a step of 1. */
    private static double rateSquared(int components, int degree, double slope, double rate, double kappa) {
        Basis axis = Basis.of(new double[] {0, 1, 2, 3}, degree, degree - 1, false);
        Mesh mesh = Mesh.box(List.of(axis, axis));
        LocalSpace space = new LocalSpace(mesh, List.of(Block.whole(mesh, 0)), components);
        double[] positions = ControlNet.positions(space);
        double[] state = new double[space.entries()];
        double[] rates = new double[space.entries()];
        for (int point = 0; point < space.points(); point++) {
            state[point * components] = 1 + slope * positions[3 * point];
            rates[point * components] = rate;
        }
        PerElement symbol = new Stabilisation(C_I, Stabilisation.TimeScale.ELEMENT_VECTOR, false, FinePressure.MOMENTUM)
                        .rate(
                                new Field("carried", 0, components, 2, true),
                                Vec.of(2, d -> Expr.of(d == 0 ? SPEED : 0)),
                                kappa)
                        .symbols()
                        .stream()
                        .filter(PerElement.class::isInstance)
                        .map(PerElement.class::cast)
                        .findAny()
                        .orElseThrow();
        ElementKernel kernel = new ElementKernel(new Kernels(space, Backend.PLAIN), Region.gauss(space, 2), symbol);
        Inputs inputs = Inputs.of(state, 0).with(Level.RATE, rates).stepping(1, 1, 0);
        kernel.evaluate(inputs);
        kernel.addTo(inputs);
        return inputs.values(symbol, space.blocks().get(0))[4];
    }

    /** On a square of side ½, tr G = 32 and G:G = 512. The shear is 3. */
    @ParameterizedTest
    @CsvSource({"MOMENTUM, 0.5, 7", "GRADIENT, 0, 3", "GRADIENT, 0.25, 5", "NONE, 0.25, 0"})
    void tauCIsARateOverTheTraceOfTheMetric(FinePressure kind, double viscosity, double rate) {
        Mat shear = Mat.of(2, (i, j) -> Expr.of(i == 0 && j == 1 ? 3 : 0));
        Expr tauC = new Stabilisation(0.5, Stabilisation.TimeScale.TRANSIENT, false, kind)
                .tauC(Expr.of(7), shear, viscosity);
        Expr onSquare = Expr.substitute(
                        List.of(tauC),
                        symbol -> Expr.of(symbol.equals(new Metric(0, 0)) || symbol.equals(new Metric(1, 1)) ? 16 : 0))
                .get(0);
        assertThat(onSquare.value()).isCloseTo(rate / 32, within(1e-15));
    }
}
