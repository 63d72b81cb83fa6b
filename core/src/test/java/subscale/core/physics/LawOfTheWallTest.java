package subscale.core.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class LawOfTheWallTest {
    @Test
    void theProfileIsLinearThenLogarithmicAndFullyRoughWithoutViscosity() {
        assertThat(LawOfTheWall.uPlus(0.01)).isCloseTo(0.01, withinPercentage(0.1));
        assertThat(LawOfTheWall.uPlus(1e4)).isCloseTo(Math.log(1e4) / 0.41 + 5.2, withinPercentage(0.01));
        assertThat(LawOfTheWall.frictionVelocity(2 * (Math.log(300) / 0.41 + 8.5), 3, 0, 0.01))
                .isCloseTo(2, withinPercentage(0.1));
    }

    @Test
    void theFrictionVelocityInvertsTheProfileAtEveryReynoldsNumber() {
        for (double yPlus = 1e-4; yPlus < 1e8; yPlus *= 3) {
            assertThat(LawOfTheWall.frictionVelocity(0.05 * LawOfTheWall.uPlus(yPlus), yPlus * 1e-6 / 0.05, 1e-6, 0))
                    .isCloseTo(0.05, withinPercentage(1e-6));
        }
    }

    /** For air, Kader's profile tends to 2.12 ln y⁺ + 3.83. */
    @Test
    void theScalarIsConductedAtRestAndLogarithmicFarOut() {
        assertThat(LawOfTheWall.conductance(1e-4, 2, 1, 3)).isCloseTo(1.5, withinPercentage(1e-6));
        assertThat(LawOfTheWall.conductance(1, 1e4, 1, 1 / 0.71))
                .isCloseTo(1 / (2.12 * Math.log(1e4) + 3.83), withinPercentage(0.2));
    }
}
