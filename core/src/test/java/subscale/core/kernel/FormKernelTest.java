package subscale.core.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.codegen.Backend;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.geometry.Mesh;
import subscale.core.physics.finescale.ConservativeScales;
import subscale.core.physics.finescale.FineScaleModel;
import subscale.core.physics.finescale.LargeScales;
import subscale.core.physics.finescale.Stabilisation;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.core.space.Block;
import subscale.core.space.LocalSpace;
import subscale.core.spline.Basis;

class FormKernelTest {
    /** Odd counts along x leave lanes partly filled, and the long rows need several tiles. */
    @ParameterizedTest
    @CsvSource({
        "2, 1, 0, 67",
        "2, 2, 1, 1",
        "2, 3, 1, 9",
        "2, 4, 3, 37",
        "2, 5, 0, 3",
        "2, 6, 5, 19",
        "3, 1, 0, 5",
        "3, 2, 1, 35",
        "3, 2, 0, 3",
        "3, 3, 2, 13",
        "3, 4, 2, 3",
        "3, 5, 4, 1",
        "3, 6, 5, 3"
    })
    void bothBackendsGiveTheNaiveResidual(int dimension, int degree, int continuity, int alongX) {
        compare(dimension, degree, continuity, alongX, false);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void supgKeepsOneCrossTerm(int dimension) {
        compare(dimension, 2, 1, 3, true);
    }

    private static void compare(int dimension, int degree, int continuity, int alongX, boolean supg) {
        int[] elements = {alongX, 3, 2};
        Mesh mesh = Mesh.box(IntStream.range(0, dimension)
                .mapToObj(d -> Basis.of(
                        Basis.stretchedBreaks(0, 1 + d, elements[d], 0.8), degree, continuity, (d + degree) % 2 == 0))
                .toList());
        Block inner = Block.whole(mesh, 0).slice(1, 1, 3);
        LocalSpace space = new LocalSpace(mesh, List.of(inner), dimension + 1);
        Random random = new Random(degree);
        double[] state = random.doubles(space.entries(), -1, 1).toArray();
        double[] rates = random.doubles(space.entries(), -1, 1).toArray();
        Inputs inputs = Inputs.of(state, 0).with(Level.RATE, rates).stepping(NaiveResidual.DT, 1, 1);
        Vec force = Vec.of(dimension, d -> Coordinate.along(d).expr());
        LargeScales large = LargeScales.of(NaiveResidual.NU, force, new Stabilisation(NaiveResidual.C_I), false);
        FineScaleModel model = supg ? ConservativeScales.SUPG : ConservativeScales.RBVMS;
        Expr form = new IncompressibleFlow(large, model.fineScales().apply(large), force).weakForm();

        double[] expected = NaiveResidual.of(space.blocks().get(0), state, rates, supg);
        double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        for (Backend backend : Backend.values()) {
            double[] residual = new double[space.entries()];
            new FormKernel(new Kernels(space, backend), Region.volume(space), form).addTo(residual, inputs);
            assertArrayEquals(expected, residual, 1e-12 * size, backend.name());
        }
    }
}
