package subscale.core.algebra;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void solvingUndoesAProduct(int size) {
        Random random = new Random(size);
        Mat a = Mat.of(size, (i, j) -> Expr.of(random.nextGaussian()).plus(Coordinate.X.expr()));
        Vec x = Vec.of(size, i -> Expr.of(random.nextGaussian()));
        Vec solution = a.solve(a.times(x));
        for (int i = 0; i < size; i++) {
            assertEquals(x.get(i).value(), solution.get(i).evaluate(symbol -> 0.3), 1e-12);
        }
    }
}
