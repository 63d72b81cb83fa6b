package subscale.parallel.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.HeldMean;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.PerBoundary;
import subscale.core.form.PerElement;
import subscale.core.form.Problem;
import subscale.core.form.Slot;
import subscale.core.form.Surface;
import subscale.core.kernel.FormKernel;
import subscale.core.kernel.PointMemory;
import subscale.core.solve.linear.Vectors;
import subscale.core.solve.nonlinear.Equations;
import subscale.core.solve.nonlinear.Scales;
import subscale.core.space.LocalSpace;

/** A problem's residual: each rank integrates over its elements and adds its ghosts' shares to their owners. */
public final class DistributedEquations implements Equations {
    private static final Level[] SOLVED = {Level.STATE, Level.RATE, Level.END, Level.LAGGED};

    private final Domain domain;
    private final Problem problem;
    private final Dirichlet dirichlet;

    private final FormKernel[] kernels;
    /** The state with its floating field at zero mean; empty if nothing floats or there is no boundary. */
    private final double[] centred;

    private final List<AuxiliaryInput> auxiliaries = new ArrayList<>();
    private final Optional<PointMemory> memory;
    private final Optional<FieldScales> scales;

    private final double[] load;
    private final Reactions reactions;
    private final List<MeanEquation> means = new ArrayList<>();
    private final Map<HeldMean, Integer> globals = new HashMap<>();

    public DistributedEquations(Domain domain, Problem problem) {
        this(domain, problem, new Dirichlet(domain, problem.prescribed()), new double[0]);
    }

    private DistributedEquations(Domain domain, Problem problem, Dirichlet dirichlet, double[] load) {
        this.domain = domain;
        this.problem = problem;
        this.dirichlet = dirichlet;

        this.load = load;
        kernels = domain.parts(problem, (regions, integrand) -> new FormKernel(domain.kernels(), regions, integrand))
                .toArray(FormKernel[]::new);
        for (Symbol symbol : problem.volume().symbols()) {
            if (symbol instanceof PerElement perElement) {
                addInput(new ElementValues(domain, perElement));
            }
        }
        int[] directions = IntStream.range(0, domain.mesh().dimension()).toArray();
        int[] sloping = Arrays.stream(directions)
                .filter(d -> problem.uses(Derivative.projected(d)))
                .toArray();
        if (sloping.length > 0) {
            addInput(new Slopes(domain, problem.fields(), domain.mesh().sector().isPresent() ? directions : sloping));
        }
        problem.volume().symbols().stream()
                .flatMap(symbol -> symbol instanceof Slot slot ? Stream.of(slot.level()) : Stream.empty())
                .filter(level -> level.content().isPresent())
                .distinct()
                .forEach(level -> addInput(new FixedField(domain, level)));
        List<PerBoundary> ofBoundaries =
                Expr.symbols(problem.surfaces().stream().map(Surface::integrand).toList()).stream()
                        .filter(PerBoundary.class::isInstance)
                        .map(PerBoundary.class::cast)
                        .toList();
        if (!ofBoundaries.isEmpty()) {
            addInput(new BoundaryValues(domain, ofBoundaries));
        }
        memory = problem.memory().isEmpty()
                ? Optional.empty()
                : Optional.of(new PointMemory(domain.kernels(), problem.memory()));
        memory.ifPresent(points -> addInput(points::addTo));
        centred = problem.floating().isPresent() && !domain.mesh().boundaries().isEmpty()
                ? domain.vectors().create()
                : new double[0];
        reactions = new Reactions(domain, problem, dirichlet.fixed());
        scales = problem.pointwise().isEmpty() ? Optional.empty() : Optional.of(new FieldScales(domain, problem));
        for (HeldMean held : problem.heldMeans()) {
            int entry = vectors().local() + means.size();
            means.add(MeanEquation.of(domain, held, entry));
            globals.put(held, entry);
        }
    }

    /** A projection such as {@link Problem#mass}, given its load vector, with the same boundary conditions. */
    public DistributedEquations projection(Problem mass, double[] newLoad) {
        return new DistributedEquations(domain, mass, dirichlet, newLoad);
    }

    /** Has something added to the inputs of every residual. */
    public void addInput(AuxiliaryInput auxiliary) {
        auxiliaries.add(auxiliary);
    }

    @Override
    public void complete(Inputs inputs) {
        refreshImages(inputs);
        inputs.withGlobals(globals);
        for (int i = 0; i < auxiliaries.size(); i++) {
            auxiliaries.get(i).addTo(inputs);
        }
    }

    @Override
    public void beginStep(Inputs last) {
        refreshImages(last);
        auxiliaries.forEach(auxiliary -> auxiliary.beginStep(last));
    }

    @Override
    public void endStep(Inputs stage) {
        memory.ifPresent(points -> points.advance(stage));
    }

    /** Sums of vectors round an image differently from its source, and extrapolation would let the two drift apart. */
    private void refreshImages(Inputs inputs) {
        for (Level level : SOLVED) {
            if (inputs.has(level)) {
                domain.space().images().fill(inputs.vector(level));
            }
        }
    }

    /** What the quadrature points keep from step to step, if anything. */
    public Optional<PointMemory> memory() {
        return memory;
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
    public List<int[]> mixed() {
        return domain.space().images().mixed();
    }

    @Override
    public void impose(double[] x, double time) {
        dirichlet.impose(x, time);
        for (int i = 0; i < auxiliaries.size(); i++) {
            auxiliaries.get(i).impose(x, time);
        }
        domain.space().images().fill(x);
    }

    /** The fixed entries that follow boundary data, and are not held at zero. Read only. */
    public int[] given() {
        return dirichlet.given();
    }

    @Override
    public boolean movesRatelessFields() {
        return problem.prescribed().stream()
                .anyMatch(condition -> !evolving()[condition.field()]
                        && condition.value().symbols().contains(Coordinate.T));
    }

    @Override
    public void residual(Inputs inputs, double[] residual) {
        complete(inputs);
        Arrays.fill(residual, 0);
        double[] state = centre(inputs);
        integrate(kernels, inputs, residual);
        domain.ghosts().accumulate(residual);
        if (load.length > 0) {
            Vectors.add(residual, -1, load);
        }
        reactions.take(residual, state);
        if (problem.floating().isPresent()
                && (!dirichlet.isHomogeneous() || !domain.mesh().isBox() || kernels.length > 1)) {
            spreadImbalance(residual, problem.floating().getAsInt());
        }
        for (int k = 0; k < means.size(); k++) {
            residual[means.get(k).entry()] = means.get(k).residual(inputs);
        }
    }

    @Override
    public void settle(Inputs inputs) {
        complete(inputs);
        reactions.follow(centre(inputs));
    }

    /** Returns the state as {@link #integrate} will take it. */
    private double[] centre(Inputs inputs) {
        if (centred.length == 0) {
            return inputs.vector(Level.STATE);
        }
        Vectors.copy(inputs.vector(Level.STATE), centred);
        domain.removeMean(centred, problem.floating().orElseThrow());
        return centred;
    }

    /**
     * Adds forms to a vector at the inputs of the latest residual or {@link #settle}, with a floating pressure at zero
     * mean. Forces on
     * walls depend on that constant.
     */
    public void integrate(FormKernel[] forms, Inputs inputs, double[] vector) {
        double[] state = inputs.vector(Level.STATE);
        inputs.with(Level.STATE, centred.length > 0 ? centred : state);
        for (FormKernel form : forms) {
            form.addTo(vector, inputs);
        }
        inputs.with(Level.STATE, state);
    }

    public List<MeanEquation> means() {
        return Collections.unmodifiableList(means);
    }

    public List<AuxiliaryInput> auxiliaries() {
        return Collections.unmodifiableList(auxiliaries);
    }

    /**
     * Projected boundary values and quadrature let slightly more into a closed domain than out, and no solution could
     * mend that. It is spread evenly, as the multiplier of a zero-mean pressure would.
     */
    private void spreadImbalance(double[] residual, int field) {
        int fields = domain.space().fields();
        double sum = 0;
        for (int i = field; i < vectors().owned(); i += fields) {
            sum += residual[i];
        }
        double perVolume = domain.sum(sum) / domain.volume();
        double[] integrals = domain.integrals(field);
        for (int i = field; i < vectors().owned(); i += fields) {
            residual[i] -= perVolume * integrals[i];
        }
    }

    /**
     * What a boundary condition had to supply to the equation of an entry in the latest residual; zero at a ghost.
     * For a velocity component that is the consistent force on the fluid.
     */
    public double reaction(int entry) {
        return reactions.at(entry);
    }

    @Override
    public Scales scales(Inputs inputs, double[] x, double[] r) {
        return scales.map(some -> some.of(inputs, x, r)).orElseGet(() -> Equations.super.scales(inputs, x, r));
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
        System.arraycopy(x, vectors().local(), out, vectors().local(), vectors().globals());
    }
}
