package subscale.core.spline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RuleTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 12})
    void gaussIsExactUpToItsDegreeAndNoFurther(int n) {
        Rule rule = Rule.gauss(n);
        for (int power = 0; power < 2 * n; power++) {
            assertEquals(power % 2 == 0 ? 2.0 / (power + 1) : 0, integral(rule, power), 1e-14);
        }
        assertNotEquals(2.0 / (2 * n + 1), integral(rule, 2 * n), 1e-8);
    }

    private static double integral(Rule rule, int power) {
        return IntStream.range(0, rule.size())
                .mapToDouble(q -> rule.weight(q, 2) * Math.pow(rule.point(q), power))
                .sum();
    }
}
