package subscale.parallel.precondition;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShiftTest {
    private final Shift shift = new Shift();

    private double search(DoubleUnaryOperator growth) {
        shift.begin();
        boolean again = true;
        while (again) {
            again = shift.revise(growth.applyAsDouble(shift.share()));
        }
        return shift.share();
    }

    @Test
    void findsTheLeastStableShare() {
        assertEquals(0.1, search(share -> share < 0.05 ? Double.NaN : 0.5));
    }

    @Test
    void goesBackWhenALargerDiagonalDoesHarm() {
        assertEquals(0.01, search(share -> share == 0.01 ? 5 : 20));
    }

    @Test
    void returnsToNoShiftOnceTheFactorsAreStable() {
        search(share -> share < 0.005 ? 1e9 : 0.5);
        double[] later =
                IntStream.range(0, 8).mapToDouble(k -> search(share -> 0.5)).toArray();
        assertEquals(0.01, later[0]);
        assertEquals(0, later[7]);
    }
}
