package subscale.simulation.setup;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Problem;
import subscale.core.geometry.Patch;
import subscale.core.geometry.RoundDuct;
import subscale.core.physics.Duct;
import subscale.core.physics.Flow;
import subscale.core.physics.flow.TurbulentStart;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.ControlNet;
import subscale.core.space.PeriodicBox;
import subscale.io.casefile.sections.InitialSection;
import subscale.parallel.fourier.IsotropicStart;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.parallel.operator.MeanEquation;
import subscale.parallel.precondition.Solvers;

/** The spline coefficients that a run starts from. */
public record InitialFields(Setup setup, InitialSection initial, DistributedEquations equations) {
    /** A vector in which the named fields are those of another run. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Carried(Set<String> names, double[] values) {}

    /** Collective. {@code carried} holds the fields of another run, if the case starts from one. */
    public Start start(Optional<Carried> carried) {
        Domain domain = equations.domain();
        Optional<double[]> other = carried.map(run -> run.values().clone());
        double[] values = values(carried);
        if (setup.solver().steady()) {
            return new Start(values, false, Optional.empty());
        }
        StartCheck check = new StartCheck(setup, domain, Inputs.of(other.orElse(values), 0));
        List<Field> disagreeing = setup.problem().fields().stream()
                .filter(Field::evolves)
                .filter(field -> isTyped(field, carried)
                        ? check.disagrees(field, formulas(field), true)
                        : carried.isPresent() && check.disagrees(field, field.value(), false))
                .toList();
        Optional<double[]> toProject = setup.model()
                .flow()
                .filter(flow -> flow.isIncompressible() && !setup.mesh().isDivConforming())
                .map(Flow::velocity)
                .filter(velocity -> initial.divergenceFree() || disagreeing.contains(velocity))
                .map(velocity -> {
                    double[] free = values.clone();
                    if (initial.isTurbulent()) {
                        return free;
                    }
                    if (isTyped(velocity, carried)) {
                        project(unconstrained(), List.of(velocity), free);
                    } else {
                        domain.copy(velocity, other.orElse(values), free);
                    }
                    return free;
                });
        // Damping would spoil an exact energy balance, and the midpoint rule keeps no rate of the flow rate's jump.
        boolean exact = setup.model().identities().getOrDefault("exact_energy_balance", false);
        return new Start(
                values,
                !exact && (initial.isTurbulent() || !disagreeing.isEmpty() || check.missesHeldMean(values)),
                toProject);
    }

    private DistributedEquations unconstrained() {
        BoundaryTerms none = new BoundaryTerms(List.of(), List.of(), OptionalInt.empty());
        return new DistributedEquations(
                equations.domain(), new Problem(setup.problem().fields(), Expr.ZERO, none));
    }

    private boolean isTyped(Field field, Optional<Carried> carried) {
        return initial.fields().containsKey(field.name())
                && carried.filter(run -> run.names().contains(field.name())).isEmpty();
    }

    /** The coefficients alone, which meet the boundary values. Collective. */
    public double[] values(Optional<Carried> carried) {
        Domain domain = equations.domain();
        List<Field> typed = setup.problem().fields().stream()
                .filter(field -> isTyped(field, carried))
                .toList();
        Optional<TrippedStart> tripped =
                initial.isTurbulent() ? Optional.of(new TrippedStart(setup, domain)) : Optional.empty();
        double[] values = carried.map(Carried::values)
                .or(() -> tripped.map(TrippedStart::meanFlow))
                .orElseGet(() -> initial.preset().isPresent()
                        ? preset()
                        : domain.vectors().create());
        project(
                equations,
                typed.stream().filter(field -> !initial.isSampled(field.name())).toList(),
                values);
        typed.stream()
                .filter(field -> initial.isSampled(field.name()))
                .forEach(field -> ControlNet.sample(
                        domain.space(),
                        formulas(field).get(0),
                        0,
                        IntStream.range(0, domain.space().points()).toArray(),
                        field.first(),
                        values));
        domain.ghosts().update(values);
        tripped.ifPresent(start -> start.perturb(values, initial.intensity(), initial.seed()));
        equations.impose(values, 0);
        if (setup.mesh().isDivConforming()) {
            makeSolenoidal(values);
        }
        setup.problem().floating().ifPresent(field -> domain.removeMean(values, field));
        boolean blank =
                initial.fields().getOrDefault("pressure", List.of()).stream().allMatch(p -> p.is(0));
        PressureLevel.adjust(setup, equations, blank && carried.isEmpty(), values);
        return values;
    }

    /** Replaces the velocity by the nearest one without divergence. */
    private void makeSolenoidal(double[] values) {
        Domain domain = equations.domain();
        Field velocity = setup.flow().velocity();
        double[] load = domain.load(domain.kernels().volume(), velocity.load(velocity.value()), Inputs.of(values, 0));
        domain.copy(
                velocity,
                Solvers.project(
                        equations,
                        setup.solver().preconditioner(),
                        setup.problem().solenoidalMass(),
                        load,
                        0),
                values);
    }

    private Vec formulas(Field field) {
        return new Vec(Objects.requireNonNull(initial.fields().get(field.name())));
    }

    /** Sets some of the fields to the projections of their formulas. */
    private void project(DistributedEquations held, List<Field> fields, double[] values) {
        if (fields.isEmpty()) {
            return;
        }
        Expr integrand = Expr.sum(fields.size(), k -> fields.get(k).load(formulas(fields.get(k))));
        Domain domain = equations.domain();
        double[] projected = Solvers.project(
                held,
                setup.solver().preconditioner(),
                held.problem().mass(),
                domain.load(domain.kernels().volume(), integrand, new Inputs()),
                0);
        fields.forEach(field -> domain.copy(field, projected, values));
    }

    private double[] preset() {

        return initial.preset().orElseThrow() == InitialSection.Preset.ISOTROPIC
                ? IsotropicStart.of(
                        equations.domain(),
                        PeriodicBox.of(setup.mesh()).orElseThrow(),
                        initial.shells(),
                        initial.seed())
                : turbulent();
    }

    /** The start needs no accuracy, so each coefficient is simply the velocity at its control point. */
    private double[] turbulent() {
        Duct duct = setup.symmetry().section().orElseThrow();
        Optional<RoundDuct> pipe = duct.pipe();
        Patch box = setup.mesh().patch(0);
        double h = duct.halfWidth();
        double volumePerWallArea = duct.volumePerWallArea();
        int along = duct.direction();
        double nu = setup.model().flow().orElseThrow().viscosity();
        Optional<MeanEquation> bulk = equations.means().stream().findFirst();
        double friction = bulk.isPresent()
                ? TurbulentStart.frictionVelocityFor(bulk.get().held().mean(), h, nu, pipe.isPresent())
                : Math.sqrt(setup.forcings().stream()
                                .mapToDouble(
                                        forcing -> forcing.force().get(along).value())
                                .sum()
                        * volumePerWallArea);
        long seed = initial.seed();
        TurbulentStart start = pipe.isPresent()
                ? TurbulentStart.pipe(pipe.get().length(), h, nu, friction, seed)
                : new TurbulentStart(box.axis(0).length(), h, box.axis(2).length(), nu, friction, seed);
        Domain domain = equations.domain();
        double[] values = domain.vectors().create();
        for (int c = 0; c < 3; c++) {
            int field = (c + along) % 3;
            double[] x = ControlNet.positions(domain.space(), field);
            for (int point = 0; point < domain.space().points(); point++) {
                int at = 3 * point;
                double[] velocity = pipe.isPresent()
                        ? start.velocity(
                                x[at + 2] - box.axis(2).breakAt(0),
                                x[at] - pipe.get().x(),
                                x[at + 1] - pipe.get().y())
                        : start.velocity(
                                x[at] - box.axis(0).breakAt(0),
                                x[at + 1] - box.axis(1).breakAt(0) - h,
                                x[at + 2] - box.axis(2).breakAt(0));
                values[point * domain.space().fields() + field] = velocity[c];
            }
        }
        domain.ghosts().update(values);
        equations.impose(values, 0);
        if (bulk.isPresent()) {
            Vectors.scale(values, bulk.get().held().mean() / domain.mean(values, along));
            values[bulk.get().entry()] = friction * friction / volumePerWallArea;
        }
        return values;
    }
}
