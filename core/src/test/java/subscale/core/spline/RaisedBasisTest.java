package subscale.core.spline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RaisedBasisTest {
    /** De Boor: N′_i = M_i − M_(i+1), where M_i is the lower function in place i, scaled to an integral of 1. */
    @ParameterizedTest
    @CsvSource({"1, 0, false", "1, 0, true", "2, 1, false", "2, 1, true", "2, 0, true", "3, 1, false", "3, 1, true"})
    void itsDerivativesAreDifferencesOfTheLowerFunctions(int degree, int continuity, boolean periodic) {
        Basis lower = Basis.of(Basis.stretchedBreaks(1, 3, 5, 1.2), degree, continuity, periodic);
        Basis raised = lower.raised();
        assertSame(lower, raised.lower());
        assertEquals(degree + 1, raised.degree());
        assertEquals(lower.elements(), raised.elements());
        assertEquals(lower.functions() + (periodic ? 0 : 1), raised.functions());
        double[] knots = lower.knots();
        for (int element = 0; element < lower.elements(); element++) {
            assertEquals(lower.first(element), raised.first(element));
            double x = lower.position(element, 0.3);
            assertEquals(1, Arrays.stream(raised.evaluate(element, x, 0)).sum(), 1e-13);
            double[] scaled = Arrays.copyOf(raised.evaluate(element, x, 0, true), degree + 3);
            for (int place = 1; place <= degree + 1; place++) {
                int i = lower.first(element) + place - 1;
                scaled[place] *= (degree + 1) / (knots[i + degree + 1] - knots[i]);
            }
            double[] slopes = raised.evaluate(element, x, 1);
            for (int place = 0; place < slopes.length; place++) {
                assertEquals(scaled[place] - scaled[place + 1], slopes[place], 1e-11);
            }
        }
    }
}
