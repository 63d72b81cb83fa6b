package subscale.parallel.operator;

import java.util.Arrays;
import java.util.stream.IntStream;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.ProjectedFormula;
import subscale.core.kernel.FormKernel;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.linear.ConjugateGradients;
import subscale.core.solve.linear.VectorMap;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.ControlNet;

/** The coefficients of a level that holds a {@link ProjectedFormula}. */
final class FixedField implements AuxiliaryInput {
    private final Level level;
    private final double[] values;

    /** Collective. */
    FixedField(Domain domain, Level level) {
        this.level = level;
        ProjectedFormula content = level.content().orElseThrow();
        values = domain.vectors().create();
        if (content.sampled()) {
            int[] all = IntStream.range(0, domain.space().points()).toArray();
            ControlNet.sample(
                    domain.space(), content.formula(), 0, all, content.field().first(), values);
            domain.ghosts().update(values);
        }
        Dirichlet held = new Dirichlet(domain, content.held());
        held.impose(values, 0);
        if (!content.sampled()) {
            project(domain, content, held.fixed());
        }
    }

    private void project(Domain domain, ProjectedFormula content, int[] fixed) {
        Field field = content.field();
        Vectors vectors = domain.vectors();
        FormKernel kernel = new FormKernel(domain.kernels(), domain.kernels().volume(), field.load(field.value()));
        VectorMap mass = (in, out) -> {
            Arrays.fill(out, 0);
            kernel.addTo(out, Inputs.of(in, 0));
            domain.ghosts().accumulate(out);
        };
        double[] lumped = domain.integrals(field.first()).clone();
        Arrays.stream(fixed).forEach(entry -> lumped[entry] = 0);
        VectorMap overLumped = (in, out) -> {
            Arrays.setAll(out, i -> lumped[i] > 0 ? in[i] / lumped[i] : 0);
            domain.ghosts().update(out);
        };
        double[] load =
                domain.load(domain.kernels().volume(), field.test().scalar().times(content.formula()), new Inputs());
        double[] work = vectors.create();
        overLumped.apply(load, work);
        double scale = vectors.dot(load, work);
        mass.apply(values, work);
        Vectors.add(load, -1, work);
        if (!ConjugateGradients.solve(vectors, mass, overLumped, load, values, scale)) {
            throw new RunFailedException("The " + field.name()
                    + " of the fluid at rest could not be projected onto the splines."
                    + " Check that physics.stratification is finite.");
        }
    }

    @Override
    public void addTo(Inputs inputs) {
        inputs.with(level, values);
    }
}
