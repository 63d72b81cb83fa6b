package subscale.core.physics.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.geometry.Triples;

class EddyFieldTest {
    /** The second length lies between two octaves. */
    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.07})
    void theFieldsAreIndependentWithUnitVarianceAndTheGivenLength(double length) {
        EddyField eddies = new EddyField(0.2, new double[3], 5);
        int samples = 20_000;
        double[] products = new double[9];
        double integral = 0;
        double[] here = new double[3];
        double[] there = new double[3];
        for (int k = 0; k < samples; k++) {
            eddies.evaluate(new double[] {0.731 * k, 0.377 * k, 1}, length, here);
            // An even spread of separations turns the mean product into the integral of the correlation.
            eddies.evaluate(new double[] {0.731 * k, 0.377 * k + 4 * length * (k % 40 + 0.5) / 40, 1}, length, there);
            for (int i = 0; i < 9; i++) {
                products[i] += here[i / 3] * here[i % 3] / samples;
            }
            integral += 4 * Triples.dot(here, there) / 3 / samples;
        }
        assertThat(products).containsExactly(new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1}, within(0.03));
        assertThat(integral).isCloseTo(1, within(0.08));
    }

    @Test
    void aFieldRepeatsWithItsPeriodEvenIfThatIsShorterThanAnEddy() {
        EddyField eddies = new EddyField(0.3, new double[] {0, 0.5, 2}, 1);
        double[] here = new double[3];
        double[] there = new double[3];
        eddies.evaluate(new double[] {0.1, 0.2, 0.3}, 0.3, here);
        eddies.evaluate(new double[] {0.1, 0.7, -1.7}, 0.3, there);
        assertThat(there).containsExactly(here, within(1e-12)).doesNotContain(0.0);
    }
}
