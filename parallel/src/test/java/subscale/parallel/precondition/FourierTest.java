package subscale.parallel.precondition;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.codegen.Backend;
import subscale.core.form.Inputs;
import subscale.core.geometry.Mesh;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.Index;
import subscale.core.space.LocalSpace;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.comm.ThreadRanks;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.parallel.operator.FlowBox;

class FourierTest {
    @ParameterizedTest
    @CsvSource({
        "4p 3w 5p, 2, 1",
        "5p 3w 4p, 1, 3",
        "3w 4p 3p, 2, 2",
        "3p 2p 3w, 3, 1",
        "1p 4w 2p, 2, 2",
        "2p 3w 1p, 1, 1",
        "1p 5w 1p, 2, 5",
        "4p 3p 2p, 2, 3",
        "3p 1p 5p, 1, 1",
        "6p 4w, 3, 2",
        "3w 7p, 2, 1",
        "5p 4p, 2, 3",
        "2p 6w, 4, 7",
        "11p 2w 12p, 1, 2",
        "13p 11p 9p, 1, 1",
        "1p 1p, 2, 1"
    })
    void invertsATangentThatIsConstantInThePeriodicDirections(String shape, int degree, int count) {
        Mesh mesh = FlowBox.mesh(shape, degree, degree - 1);
        FourierLayout layout = FourierLayout.of(mesh).orElseThrow();
        ThreadRanks.run(count, ranks -> {
            DistributedEquations equations = FlowBox.equations(ranks, mesh, Backend.PLAIN);
            Domain domain = equations.domain();
            double[] layered = layered(domain, layout);
            Inputs inputs = FlowBox.inputs(layered, layered);
            double[] x = FlowBox.random(domain, 1);
            equations.impose(x, 0);

            Modal fourier = Modal.fourier(equations);
            fourier.rebuild(inputs);
            double[] product = FlowBox.tangentTimes(equations, inputs, x);
            double[] solution = domain.vectors().create();
            fourier.apply(product, solution);
            // One round of refinement makes up for the single precision of the factors.
            Vectors.add(product, -1, FlowBox.tangentTimes(equations, inputs, solution));
            double[] refinement = domain.vectors().create();
            fourier.apply(product, refinement);
            Vectors.add(solution, 1, refinement);

            domain.removeMean(x, mesh.dimension());
            domain.removeMean(solution, mesh.dimension());
            assertArrayEquals(x, solution, 1e-8);
        });
    }

    /** A step that blew up is taken again with the same workspaces. */
    @Test
    void anApplicationAllocatesNothingAndLeavesNoTrace() {
        DistributedEquations equations =
                FlowBox.equations(new SerialCommunicator(), FlowBox.mesh("12p 3w 6p", 2, 1), Backend.PLAIN);
        double[] x = FlowBox.random(equations.domain(), 1);
        Modal fourier = Modal.fourier(equations);
        fourier.rebuild(FlowBox.inputs(x, x));
        double[] expected = new double[x.length];
        fourier.apply(x, expected);
        double[] correction = new double[x.length];
        double[] broken = x.clone();
        Arrays.fill(broken, Double.NaN);
        fourier.apply(broken, correction);

        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = thread.getCurrentThreadAllocatedBytes();
        fourier.apply(x, correction);
        assertEquals(0, thread.getCurrentThreadAllocatedBytes() - before);
        assertArrayEquals(expected, correction);
    }

    @ParameterizedTest
    @CsvSource({"4w 4w 4p, 1", "4w 4w, 1", "4p 4w 4p, 0"})
    void otherMeshesAreLeftToSchwarz(String shape, int continuity) {
        assertEquals(Optional.empty(), FourierLayout.of(FlowBox.mesh(shape, 2, continuity)));
    }

    /** Fields that vary only from wall to wall. */
    private static double[] layered(Domain domain, FourierLayout layout) {
        double[] state = domain.vectors().create();
        LocalSpace space = domain.space();
        for (int i = 0; i < space.entries(); i++) {
            Index site =
                    space.numbering().site(space.number(i / space.fields())).index();
            int layer = layout.line().isPresent() ? site.get(layout.line().getAsInt()) : 0;
            state[i] = Math.cos(0.3 * layer + i % space.fields());
        }
        return state;
    }
}
