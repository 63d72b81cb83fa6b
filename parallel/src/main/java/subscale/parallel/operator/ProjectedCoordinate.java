package subscale.parallel.operator;

import java.util.Arrays;
import subscale.core.algebra.Coordinate;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.kernel.FormKernel;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.linear.ConjugateGradients;
import subscale.core.solve.linear.VectorMap;
import subscale.core.solve.linear.Vectors;

/** The L2 projection of one coordinate onto the splines of the pressure. */
final class ProjectedCoordinate implements AuxiliaryInput {
    private final Level level;
    private final double[] projection;

    ProjectedCoordinate(Domain domain, int direction) {
        level = Level.COORDINATES.get(direction);
        int n = domain.mesh().dimension();
        Field p = new Field("pressure", n, 1, n, false);
        Vectors vectors = domain.vectors();
        FormKernel kernel = new FormKernel(domain.kernels(), domain.kernels().volume(), p.load(p.value()));
        VectorMap mass = (in, out) -> {
            Arrays.fill(out, 0);
            kernel.addTo(out, Inputs.of(in, 0));
            domain.ghosts().accumulate(out);
        };
        double[] lumped = domain.integrals(p.first());
        VectorMap overLumped = (in, out) -> {
            Arrays.setAll(out, i -> lumped[i] > 0 ? in[i] / lumped[i] : 0);
            domain.ghosts().update(out);
        };
        double[] load = domain.load(
                domain.kernels().volume(),
                p.test().scalar().times(Coordinate.along(direction).expr()),
                new Inputs());
        double[] estimate = vectors.create();
        overLumped.apply(load, estimate);
        projection = vectors.create();
        if (!ConjugateGradients.solve(vectors, mass, overLumped, load, projection, vectors.dot(load, estimate))) {
            throw new RunFailedException("The coordinates could not be projected onto the splines of the pressure.");
        }
    }

    @Override
    public void addTo(Inputs inputs) {
        inputs.with(level, projection);
    }
}
