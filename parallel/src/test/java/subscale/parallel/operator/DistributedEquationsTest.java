package subscale.parallel.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import subscale.core.codegen.Backend;
import subscale.core.form.Inputs;
import subscale.core.form.Parameter;
import subscale.core.solve.linear.Vectors;
import subscale.parallel.comm.ThreadRanks;

class DistributedEquationsTest {
    @ParameterizedTest
    @CsvSource({
        "3p 3w 2p, 1, 0",
        "2w 3p 2w, 2, 1",
        "1p 3w 2p, 3, 2",
        "1p 3p 1w, 4, 3",
        "5w 4p, 1, 0",
        "9p 3w, 2, 0",
        "3w 3w, 3, 1",
        "2p 5p, 4, 3"
    })
    void theMatrixIsTheDerivativeOfTheResidual(String shape, int degree, int continuity) {
        for (int count : new int[] {1, 3}) {
            ThreadRanks.run(count, ranks -> {
                DistributedEquations equations =
                        FlowBox.equations(ranks, FlowBox.mesh(shape, degree, continuity), Backend.PLAIN);
                double h = 1e-6;
                double[] error = residualAt(equations, h);
                Vectors.add(error, -1, residualAt(equations, -h));
                Vectors.scale(error, 1 / (2 * h));
                double[] product =
                        FlowBox.tangentTimes(equations, inputsAt(equations, 0), FlowBox.random(equations.domain(), 3));
                Vectors.add(error, -1, product);
                assertThat(equations.vectors().norm(error))
                        .isLessThan(1e-8 * equations.vectors().norm(product));
            });
        }
    }

    /** Vectors are objects until the JIT has compiled their loops, so the test waits for that. */
    @ParameterizedTest
    @EnumSource(Backend.class)
    void aWarmResidualAllocatesNothing(Backend backend) {
        ThreadRanks.run(1, ranks -> {
            DistributedEquations equations = FlowBox.equations(ranks, FlowBox.mesh("16p 3w 3p", 2, 1), backend);
            Inputs inputs = inputsAt(equations, 0);
            double[] residual = equations.vectors().create();
            ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long allocated = -1;
            for (int attempt = 0; attempt < 100_000 && allocated != 0; attempt++) {
                long before = thread.getCurrentThreadAllocatedBytes();
                equations.residual(inputs, residual);
                allocated = thread.getCurrentThreadAllocatedBytes() - before;
            }
            assertEquals(0, allocated);
        });
    }

    private static double[] residualAt(DistributedEquations equations, double distance) {
        double[] residual = equations.vectors().create();
        equations.residual(inputsAt(equations, distance), residual);
        return residual;
    }

    /** The inputs after the unknowns have moved some distance in a random direction. */
    private static Inputs inputsAt(DistributedEquations equations, double distance) {
        double[] state = FlowBox.random(equations.domain(), 1);
        double[] rates = FlowBox.random(equations.domain(), 2);
        double[] direction = FlowBox.random(equations.domain(), 3);
        Inputs inputs = FlowBox.inputs(state, rates);
        boolean[] evolving = equations.evolving();
        for (int i = 0; i < state.length; i++) {
            state[i] +=
                    distance * direction[i] * (evolving[i % evolving.length] ? inputs.value(Parameter.STATE_GAIN) : 1);
            rates[i] += distance * direction[i] * inputs.value(Parameter.RATE_GAIN);
        }
        return inputs;
    }
}
