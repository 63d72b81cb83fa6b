package subscale.core.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RangeTest {
    private static final Expr T = Coordinate.T.expr();

    @ParameterizedTest
    @EnumSource(
            value = Op.class,
            mode = EnumSource.Mode.EXCLUDE,
            names = {"CONSTANT", "SYMBOL"})
    void holdsEveryValueOfAnOperation(Op op) {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 200; trial++) {
            Expr[] arguments = {
                T,
                trial % 2 == 0
                        ? T.times(random.nextDouble(-2, 2)).plus(random.nextDouble(-2, 2))
                        : Expr.of(random.nextInt(-3, 6)),
                T.negate()
            };
            Expr expression = Expr.apply(op, Arrays.copyOf(arguments, op.arity()));
            double from = random.nextDouble(-4, 4);
            double to = from + Math.pow(10, random.nextDouble(-2, 1));
            Range range = Range.of(expression, symbol -> new Range(from, to));
            for (double t : random.doubles(20, from, to).toArray()) {
                double value = expression.evaluate(symbol -> t);
                if (Double.isFinite(value)) {
                    assertThat(value).as("%s at %s", op, t).isBetween(range.least(), range.most());
                }
            }
        }
    }

    @Test
    void isTightForAPulse() {
        Expr pulse = Expr.apply(Op.EXP, T.plus(-5).squared().times(-1e6));
        assertThat(Range.of(pulse, symbol -> new Range(0, 10))).isEqualTo(new Range(0, 1));
        assertThat(Range.of(pulse, symbol -> new Range(0, 4.9)).width()).isZero();
    }
}
