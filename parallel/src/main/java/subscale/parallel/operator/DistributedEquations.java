package subscale.parallel.operator;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import subscale.core.form.Field;
import subscale.core.form.Form;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.form.Problem;
import subscale.core.kernel.FormKernel;
import subscale.core.solve.Equations;
import subscale.core.solve.Vectors;
import subscale.core.space.LocalSpace;

/** A problem's residual: each rank integrates over its elements and adds its ghosts' shares to their owners. */
public final class DistributedEquations implements Equations {
    private final Domain domain;
    private final Problem problem;
    private final Dirichlet dirichlet;
    private final FormKernel kernel;
    private final double[] load;
    private final double[] reactions;
    /** Makes an error in the bulk velocity weigh as much as the force that would mend it in one step. */
    private final double bulkScale;

    public DistributedEquations(Domain domain, Problem problem) {
        this(domain, problem, new Dirichlet(domain, problem.prescribed()), new double[0]);
    }

    private DistributedEquations(Domain domain, Problem problem, Dirichlet dirichlet, double[] load) {
        this.domain = domain;
        this.problem = problem;
        this.dirichlet = dirichlet;
        this.load = load;
        kernel = new FormKernel(domain.kernels(), domain.kernels().volume(), Form.of(problem.volume()));
        reactions = new double[dirichlet.fixed().length];
        double squares = IntStream.range(0, domain.space().ownedPoints())
                .mapToDouble(i -> domain.weight(i) * domain.weight(i))
                .sum();
        bulkScale = Math.sqrt(domain.ranks().sum(squares));
    }

    /** The L2 projection, given by its load vector, onto the functions that meet the same boundary conditions. */
    public DistributedEquations projection(double[] newLoad) {
        return new DistributedEquations(domain, problem.mass(), dirichlet, newLoad);
    }

    public Domain domain() {
        return domain;
    }

    public Problem problem() {
        return problem;
    }

    /** The entries that boundary conditions fix, ghosts included. Read only. */
    public int[] fixed() {
        return dirichlet.fixed();
    }

    @Override
    public Vectors vectors() {
        return domain.vectors();
    }

    @Override
    public boolean[] evolving() {
        return Field.evolving(problem.fields());
    }

    @Override
    public void impose(double[] x, double time) {
        dirichlet.impose(x, time);
    }

    @Override
    public void residual(Inputs inputs, double[] residual) {
        Arrays.fill(residual, 0);
        kernel.addTo(residual, inputs);
        domain.ghosts().accumulate(residual);
        if (load.length > 0) {
            Vectors.add(residual, -1, load);
        }
        int[] fixed = dirichlet.fixed();
        for (int i = 0; i < fixed.length; i++) {
            reactions[i] = residual[fixed[i]];
            residual[fixed[i]] = 0;
        }
        if (problem.floating().isPresent() && !dirichlet.isHomogeneous()) {
            spreadImbalance(residual, problem.floating().getAsInt());
        }
        if (problem.bulk().isPresent()) {
            double excess =
                    domain.mean(inputs.vector(Level.END), 0) - problem.bulk().getAsDouble();
            residual[residual.length - 1] = bulkGain(inputs) * excess;
        }
    }

    /** The change of the last entry of the residual per change of the bulk velocity. */
    public double bulkGain(Inputs inputs) {
        return bulkScale / inputs.value(Parameter.DT);
    }

    /**
     * Projected boundary values let slightly more into a closed domain than out, and no solution could mend that. It
     * is spread evenly, as the multiplier of a zero-mean pressure would.
     */
    private void spreadImbalance(double[] residual, int field) {
        int fields = domain.space().fields();
        double sum = 0;
        for (int i = field; i < vectors().owned(); i += fields) {
            sum += residual[i];
        }
        double perVolume = domain.ranks().sum(sum) / domain.volume();
        for (int i = field; i < vectors().owned(); i += fields) {
            residual[i] -= perVolume * domain.weight(i / fields);
        }
    }

    /**
     * This rank's share of what the boundary had to supply to one field's equations at some points, in the latest
     * residual. For a velocity component that is the consistent force on the fluid.
     */
    public double reaction(int[] points, int field) {
        double sum = 0;
        for (int point : points) {
            int at = Arrays.binarySearch(
                    dirichlet.fixed(), point * domain.space().fields() + field);
            sum += at >= 0 ? reactions[at] : 0;
        }
        return sum;
    }

    @Override
    public void scrambleSigns(double[] x, double[] out) {
        LocalSpace space = domain.space();
        for (int point = 0; point < space.points(); point++) {
            long bits = new SplittableRandom(space.number(point)).nextLong();
            for (int f = 0, i = point * space.fields(); f < space.fields(); f++, i++) {
                out[i] = (bits >>> f & 1) == 0 ? x[i] : -x[i];
            }
        }
        out[out.length - 1] = x[x.length - 1];
    }
}
