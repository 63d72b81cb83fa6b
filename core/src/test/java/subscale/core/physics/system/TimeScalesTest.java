package subscale.core.physics.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.algebra.Expr;
import subscale.core.form.Derivative;
import subscale.core.form.Level;
import subscale.core.form.Metric;
import subscale.core.form.Slot;

/** Table 3 of Modirkhazeni and Trelles (2016): a steady incompressible flow along x, on elements of length h. */
class TimeScalesTest {
    private static final double H = 0.1;
    private static final double NU = 0.02;
    private static final double U = 1.5;
    private static final double SLOPE_U = 0.7;
    private static final double SLOPE_P = 2.3;
    private static final double RATE = U / H + NU / (H * H);
    private static final Percentage UP_TO_EPSILON = withinPercentage(1e-4);

    private static TransportSystem flow() {
        Map<String, Integer> fields = new LinkedHashMap<>();
        fields.put("u", 1);
        fields.put("p", 1);
        TransportSystem system = new TransportSystem(1, fields);
        system.a(0).add(0, 0, system.unknown(0)).add(0, 1, Expr.ONE).add(1, 0, Expr.ONE);
        return system.diffuse(0, Expr.of(NU));
    }

    private static double tau(TransportSystem system, boolean equivalent, boolean smooth, int unknown, double slopeP) {
        return new TimeScales(system, new TransportMethod(equivalent, false, smooth, 1))
                .tau(unknown)
                .evaluate(symbol -> {
                    if (symbol instanceof Slot slot) {
                        double slope = slot.field() == 0 ? SLOPE_U : slopeP;
                        return slot.level() == Level.RATE
                                ? 0
                                : slot.derivative().equals(Derivative.VALUE) ? U : slope;
                    }
                    return symbol instanceof Metric ? 4 / (H * H) : Double.POSITIVE_INFINITY;
                });
    }

    @Test
    void theDiagonalLeavesThePressureWithoutTau() {
        TransportSystem uncorrected = flow();
        uncorrected.constrain(1, List.of());
        assertThat(tau(uncorrected, false, false, 0, SLOPE_P)).isCloseTo(1 / RATE, UP_TO_EPSILON);
        assertThat(tau(uncorrected, false, false, 1, SLOPE_P)).isZero();
    }

    @Test
    void theCorrectionMakesTheProductHSquared() {
        assertThat(tau(flow(), false, false, 0, SLOPE_P)).isCloseTo(1 / RATE, UP_TO_EPSILON);
        assertThat(tau(flow(), false, false, 1, SLOPE_P)).isCloseTo(RATE * H * H, UP_TO_EPSILON);
    }

    @Test
    void theEquivalentScalingTakesTheRatioOfTheGradients() {
        double ratio = SLOPE_P / SLOPE_U;
        assertThat(tau(flow(), true, false, 0, SLOPE_P)).isCloseTo(1 / (RATE + ratio / H), UP_TO_EPSILON);
        assertThat(tau(flow(), true, false, 1, SLOPE_P)).isCloseTo(ratio * H, UP_TO_EPSILON);
        assertThat(tau(flow(), true, false, 1, 0)).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1e3, -U * SLOPE_U, 0, 1e-7, 1e-3, SLOPE_P, 1e3})
    void theSmoothScalingStaysNearTheDiagonal(double slopeP) {
        for (int unknown = 0; unknown < 2; unknown++) {
            assertThat(tau(flow(), true, true, unknown, slopeP) / tau(flow(), false, true, unknown, slopeP))
                    .isBetween(0.5 - 1e-6, 2 + 1e-6);
        }
    }
}
