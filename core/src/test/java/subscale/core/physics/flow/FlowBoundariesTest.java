package subscale.core.physics.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.algebra.Expr;

class FlowBoundariesTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 1, 5, 10, 14, 20, 30, 45})
    void theWallLawInvertsSpaldingsFormula(double uPlus) {
        double k = 0.4 * uPlus;
        double yPlus = uPlus + Math.exp(-0.4 * 5.5) * (Math.exp(k) - 1 - k - k * k / 2 - k * k * k / 6);
        double found =
                FlowBoundaries.spalding(Expr.of(Math.pow(uPlus * yPlus, 2))).value();
        assertThat(found).isCloseTo(uPlus == 0 ? 1 : yPlus / uPlus, withinPercentage(1e-8));
    }
}
