package subscale.parallel.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.codegen.Backend;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Problem;
import subscale.core.geometry.Mesh;
import subscale.core.physics.finescale.FinePressure;
import subscale.core.physics.finescale.Stabilisation;
import subscale.core.space.ControlNet;
import subscale.core.spline.Basis;
import subscale.parallel.comm.ThreadRanks;

class SlopesTest {
    /** The projected gradient of a quadratic is exact at the inner nodes of a uniform mesh. */
    @ParameterizedTest
    @CsvSource({"2, 1, true, 6", "2, 3, true, 6", "3, 3, true, 12", "2, 1, false, 0"})
    void linearElementsGetTheLaplacianOfAQuadratic(int n, int ranks, boolean reconstruction, double expected) {
        Mesh mesh = Mesh.box(Collections.nCopies(n, Basis.of(Basis.stretchedBreaks(-1, 1, 4, 0), 1, 0, false)));
        Field field = new Field("f", 0, 1, n, true);
        Expr laplacian = new Stabilisation(36, Stabilisation.TimeScale.TRANSIENT, reconstruction, FinePressure.MOMENTUM)
                .laplacian(field)
                .get(0);
        Problem problem = new Problem(
                List.of(field),
                field.test().scalar().times(laplacian),
                new BoundaryTerms(List.of(), List.of(), OptionalInt.empty()));
        Expr outside = Expr.sum(
                n,
                d -> Expr.apply(
                        Op.LESS, Expr.of(0.25), Coordinate.along(d).expr().squared()));
        Expr error =
                Expr.apply(Op.IF, outside, Expr.ZERO, laplacian.plus(-expected).squared());
        ThreadRanks.run(ranks, comm -> {
            Domain domain = new Domain(comm, mesh, 1, 0, Backend.PLAIN);
            double[] x = ControlNet.positions(domain.space());
            double[] state = domain.vectors().create();
            for (int i = 0; i < domain.space().points(); i++) {
                for (int d = 0; d < n; d++) {
                    state[i] += (d + 1) * x[3 * i + d] * x[3 * i + d];
                }
                state[i] += x[3 * i] * x[3 * i + 1];
            }
            Inputs inputs = Inputs.of(state, 0);
            new DistributedEquations(domain, problem).complete(inputs);
            assertThat(domain.integrate(domain.kernels().volume(), List.of(error), inputs)[0])
                    .isCloseTo(0, within(1e-22));
        });
    }
}
