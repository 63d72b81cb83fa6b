package subscale.parallel.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.codegen.Backend;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Prescribed;
import subscale.core.form.Problem;
import subscale.core.geometry.Mesh;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.core.spline.Basis;
import subscale.parallel.comm.Communicator;

/** A small flow problem in a box, with vectors that are the same on every number of ranks. */
public final class FlowBox {
    private FlowBox() {}

    /**
     * A box from a description such as "4p 3w 2p": the elements in each direction, periodic or between walls. Knots
     * between walls are stretched.
     */
    public static Mesh mesh(String shape, int degree, int continuity) {
        List<Basis> axes = new ArrayList<>();
        for (String axis : shape.split(" ")) {
            boolean periodic = axis.endsWith("p");
            int elements = Integer.parseInt(axis.substring(0, axis.length() - 1));
            axes.add(Basis.of(
                    Basis.stretchedBreaks(0, 1 + 0.3 * axes.size(), elements, periodic ? 0 : 1),
                    degree,
                    continuity,
                    periodic));
        }
        return Mesh.box(axes);
    }

    public static DistributedEquations equations(Communicator ranks, Mesh mesh, Backend backend) {
        int dimension = mesh.dimension();
        IncompressibleFlow flow = IncompressibleFlow.rbvms(0.02, Vec.of(dimension, d -> Expr.of(0.1 + d)), 36);
        List<Prescribed> walls = mesh.boundaries().values().stream()
                .flatMap(faces -> IntStream.range(0, dimension).mapToObj(c -> Prescribed.zero(faces, c)))
                .toList();
        Problem problem = new Problem(
                flow.fields(), flow.weakForm(), new BoundaryTerms(walls, List.of(), OptionalInt.of(dimension)));
        return new DistributedEquations(new Domain(ranks, mesh, dimension + 1, 0, backend), problem);
    }

    /** Random entries with current ghosts. */
    public static double[] random(Domain domain, long seed) {
        double[] vector = domain.vectors().create();
        int fields = domain.space().fields();
        for (int i = 0; i < domain.space().entries(); i++) {
            long entry = domain.space().number(i / fields) * fields + i % fields;
            vector[i] = new SplittableRandom((seed << 32) + entry).nextDouble(-1, 1);
        }
        return vector;
    }

    public static Inputs inputs(double[] state, double[] rates) {
        return Inputs.of(state, 0).with(Level.RATE, rates).stepping(0.1, 2.0 / 3, 12.5);
    }

    /** The matrix times a vector, with the fixed equations cleared as in a residual. */
    public static double[] tangentTimes(DistributedEquations equations, Inputs inputs, double[] x) {
        DistributedMatrix matrix = new DistributedMatrix(equations.domain(), equations.problem(), 1);
        matrix.assemble(inputs);
        double[] product = equations.vectors().create();
        matrix.multiply(x, product);
        equations.impose(product, 0);
        return product;
    }
}
