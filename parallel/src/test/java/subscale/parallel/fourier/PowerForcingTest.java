package subscale.parallel.fourier;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.algebra.Expr;
import subscale.core.codegen.Backend;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.geometry.Mesh;
import subscale.core.space.PeriodicBox;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.ThreadRanks;
import subscale.parallel.operator.Domain;
import subscale.parallel.operator.FlowBox;

class PowerForcingTest {
    private static final double POWER = 3;

    private static Domain domain(Communicator ranks, String shape, int degree) {
        Mesh mesh = FlowBox.mesh(shape, degree, degree - 1);
        return new Domain(ranks, mesh, mesh.dimension() + 1, 0, Backend.PLAIN);
    }

    private static PowerForcing forcing(Domain domain) {
        return new PowerForcing(domain, PeriodicBox.of(domain.mesh()).orElseThrow(), POWER, 3);
    }

    /** Some of these meshes are so coarse that forced modes are aliases of each other. */
    @ParameterizedTest
    @CsvSource({"7p 6p 5p, 2, 5", "4p 3p 1p, 1, 2", "9p 4p, 3, 3"})
    void theForceDoesTheGivenWorkOnAnyField(String shape, int degree, int size) {
        ThreadRanks.run(size, ranks -> {
            Domain domain = domain(ranks, shape, degree);
            Inputs inputs = Inputs.of(FlowBox.random(domain, 1), 0);
            forcing(domain).addTo(inputs);
            int dimension = domain.mesh().dimension();
            Field velocity = new Field("velocity", 0, dimension, dimension, true);
            Expr work = velocity.value().dot(velocity.at(PowerForcing.FORCE).value());
            double[] total = domain.integrate(domain.kernels().volume(), List.of(work), inputs);
            assertEquals(POWER, total[0] / domain.volume(), 1e-12);
            assertEquals(0, domain.mean(inputs.vector(PowerForcing.FORCE), 0), 1e-12);
        });
    }

    @Test
    void itAllocatesNothing() {
        ThreadRanks.run(1, ranks -> {
            Domain domain = domain(ranks, "6p 5p 4p", 2);
            Inputs inputs = Inputs.of(FlowBox.random(domain, 1), 0);
            PowerForcing forcing = forcing(domain);
            ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long allocated = -1;
            for (int attempt = 0; attempt < 20_000 && allocated != 0; attempt++) {
                long before = thread.getCurrentThreadAllocatedBytes();
                forcing.addTo(inputs);
                allocated = thread.getCurrentThreadAllocatedBytes() - before;
            }
            assertEquals(0, allocated);
        });
    }
}
