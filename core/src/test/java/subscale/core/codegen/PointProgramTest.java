package subscale.core.codegen;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;

class PointProgramTest {
    @ParameterizedTest
    @EnumSource(Backend.class)
    void compiledOperationsAgreeWithTheInterpreter(Backend backend) {
        Expr x = Coordinate.X.expr();
        Expr t = Coordinate.T.expr();
        List<Expr> outputs = new ArrayList<>(List.of(x, t, Expr.of(2.5)));
        for (Op op : Op.values()) {
            for (Expr[] arguments : new Expr[][] {{x, t, x.negate()}, {t, x, t.squared()}, {t, t.squared(), x}}) {
                if (op.arity() > 0) {
                    outputs.add(Expr.apply(op, Arrays.copyOf(arguments, op.arity())));
                }
            }
        }
        int count = 8 * Backend.lanes();
        PointProgram program = new PointProgram(outputs, Coordinate.T::equals, count, backend);
        double[] work = new double[program.workSize()];
        double[] uniform = new double[program.uniformSize()];
        uniform[0] = 0.25;
        for (int i = 0; i < count; i++) {
            work[program.inputAt(0) + i] = 2.0 * i / count - 1;
        }
        program.prepare(uniform);
        program.run(work, uniform, count);
        for (int k = 0; k < outputs.size(); k++) {
            for (int i = 0; i < count; i++) {
                double at = 2.0 * i / count - 1;
                double expected = outputs.get(k).evaluate(symbol -> symbol == Coordinate.T ? 0.25 : at);
                assertEquals(
                        expected,
                        work[program.outputAt(k) + i],
                        1e-14,
                        outputs.get(k).op().name());
            }
        }
    }
}
