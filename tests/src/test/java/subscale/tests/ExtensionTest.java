package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Problem;
import subscale.core.geometry.Mesh;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.finescale.ConservativeScales;
import subscale.core.physics.finescale.FineScaleModel;
import subscale.core.physics.finescale.FineVelocity;
import subscale.core.solve.Phases;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.linear.Vectors;
import subscale.core.solve.nonlinear.NonlinearSolver;
import subscale.core.solve.nonlinear.StepSolver;
import subscale.core.solve.time.Integrator;
import subscale.core.solve.time.IntegratorType;
import subscale.core.solve.time.State;
import subscale.core.space.RankShare;
import subscale.io.casefile.Case;
import subscale.io.casefile.CaseReader;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.ForcingType;
import subscale.io.casefile.sections.ModelType;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.operator.AuxiliaryInput;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.parallel.operator.Forcing;
import subscale.parallel.precondition.PreconditionerType;
import subscale.parallel.precondition.SolverSettings;
import subscale.simulation.Registry;
import subscale.simulation.observe.Observer;
import subscale.simulation.observe.ObserverPlan;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.run.Job;
import subscale.simulation.run.RunOptions;

/** A small model, fine-scale model, forcing, integrator, preconditioner and observer, each plugged in by one line. */
class ExtensionTest {
    private static final String DECAY = """
            mesh = { box = [[10, 12], [-3, -2]], elements = 3, periodic = ["x", "y"] }
            physics = { model = "decay", decay_rate = 2 }
            initial.amount = 5
            time = { step = 0.1, end = 0.6 }
            solver.tolerance = 1e-12
            output.fields = false
            """;

    private static final String VORTEX = """
            mesh = { box = [[0, "2*pi"], [0, "2*pi"]], elements = 6, periodic = ["x", "y"] }
            physics.viscosity = 0.01
            initial.velocity = ["sin(x)*cos(y)", "-cos(x)*sin(y)"]
            time = { step = 0.1, end = 0.4 }
            solver.tolerance = 1e-11
            output.fields = false
            """;

    private static final double MEGABYTE = 1e6;
    private static final CaseReader BUILT_IN = Registry.BUILT_IN.reader();
    private static final Registry EXTENDED = new Registry(
            new CaseReader(
                    with(BUILT_IN.models(), new Decay()),
                    with(BUILT_IN.formulations(), EddyViscosity.TYPE),
                    with(BUILT_IN.forcings(), Push.TYPE),
                    with(BUILT_IN.integrators(), Bdf2.TYPE),
                    with(BUILT_IN.preconditioners(), new Unit())),
            with(Registry.BUILT_IN.observers(), input -> StepCount.PLAN));

    @TempDir
    private Path folder;

    /** ∂t φ = −kφ. */
    private record Decay() implements ModelType {
        private static final Key<Double> RATE = Key.required("decay_rate", Type.POSITIVE, "k.");

        @Override
        public String name() {
            return "decay";
        }

        @Override
        public Set<Trait> traits() {
            return Set.of();
        }

        @Override
        public List<Key<?>> keys() {
            return List.of(RATE);
        }

        @Override
        public List<FieldKeys> fields(Reading reading) {
            return List.of(FieldKeys.ofSystem("amount", false));
        }

        @Override
        public Function<ModelSettings, Model> read(Reading reading, Values physics) {
            Field phi = new Field("amount", 0, 1, reading.dimension(), true);
            return settings -> new Model() {
                @Override
                public List<Field> fields() {
                    return List.of(phi);
                }

                @Override
                public Expr weakForm() {
                    return phi.load(phi.rate().plus(phi.value().times(Expr.of(physics.get(RATE)))));
                }

                @Override
                public BoundaryTerms boundaryTerms() {
                    return new BoundaryTerms(List.of(), List.of(), OptionalInt.empty());
                }

                @Override
                public Map<String, Expr> means(boolean fineScales) {
                    return Map.of("amount", phi.at(Level.END).scalar());
                }

                @Override
                public Expr crossingRateSquared() {
                    return Expr.ZERO;
                }

                @Override
                public Map<String, Vec> derived() {
                    return Map.of();
                }
            };
        }
    }

    /** RBVMS with an eddy viscosity of 0.02, and a trace more that depends on the flow, as Smagorinsky's does. */
    private static final class EddyViscosity {
        static final FineScaleModel TYPE = new FineScaleModel("eddy-viscosity", Set.of(), large -> {
            ConservativeScales rbvms = ConservativeScales.of(large, FineVelocity.following(large));
            Expr viscosity = large.gradU()
                    .contract(large.gradU())
                    .plus(1)
                    .sqrt()
                    .times(1e-6)
                    .plus(0.02);
            Mat stress = large.gradU().plus(large.gradU().transposed()).times(viscosity);
            return new ConservativeScales(
                    large, rbvms.velocity(), rbvms.convected().minus(stress));
        });
    }

    /** A force along x that grows by the same amount with every step, and so has a state. */
    private record Push(double growth) implements Forcing {
        private static final Level FORCE = new Level("push");
        private static final Key<Double> GROWTH = Key.optional("push", Type.REAL, "What the force gains in a step.");
        static final ForcingType TYPE = new ForcingType(
                List.of(GROWTH), (reading, physics) -> physics.find(GROWTH).map(Push::new));

        @Override
        public Vec force() {
            return new Vec(List.of(new Field("push", 0, 1, 2, false, FORCE).scalar(), Expr.ZERO));
        }

        @Override
        public double bytes(RankShare share) {
            return 4 * MEGABYTE;
        }

        @Override
        public List<AuxiliaryInput> inputs(Domain domain) {
            double[] force = domain.vectors().create();
            return List.of(new AuxiliaryInput() {
                @Override
                public void beginStep(Inputs last) {
                    Arrays.setAll(force, i -> force[i] + growth);
                }

                @Override
                public void addTo(Inputs inputs) {
                    inputs.with(FORCE, force);
                }

                @Override
                public Map<String, double[]> savedVectors() {
                    return Map.of("push", force);
                }
            });
        }
    }

    /** The backward difference of second order with a fixed step, after one step of first order. */
    private record Bdf2(StepSolver solver, Inputs stage, double[] older) implements Integrator {
        static final IntegratorType TYPE = new IntegratorType(
                "bdf2",
                3,
                (equations, solver, rho, tauStep) ->
                        new Bdf2(solver, new Inputs(), equations.vectors().create()));

        @Override
        public NonlinearSolver.Result advance(State state, double dt, double newTime) {
            double[] old = state.values();
            double[] next = old.clone();
            double half = state.step() == 0 ? 0 : 0.5;
            stage.at(newTime).with(Level.RATE, state.rates()).stepping(dt, 1, (1 + half) / dt);
            NonlinearSolver.Result result = solver.solve(
                    x -> {
                        Arrays.setAll(
                                state.rates(), i -> ((1 + half) * (x[i] - old[i]) - half * (old[i] - older[i])) / dt);
                        return stage.with(Level.STATE, x).with(Level.END, x);
                    },
                    next);
            Vectors.copy(old, older);
            Vectors.copy(next, old);
            state.moveTo(state.step() + 1, newTime, dt);
            return result;
        }

        @Override
        public double stageTime(State state) {
            return state.time();
        }

        @Override
        public Map<String, double[]> savedVectors() {
            return Map.of("older", older);
        }
    }

    /** No preconditioning at all. It counts its rebuilds across jobs. */
    private record Unit() implements PreconditionerType {
        @Override
        public String name() {
            return "unit";
        }

        @Override
        public Optional<String> lack(Mesh mesh, Problem problem) {
            return mesh.dimension() == 2 ? Optional.empty() : Optional.of("two dimensions");
        }

        @Override
        public boolean isNearlyExact() {
            return false;
        }

        @Override
        public double bytes(RankShare share) {
            return 8 * MEGABYTE;
        }

        @Override
        public Preconditioner create(DistributedEquations equations, SolverSettings settings) {
            double[] rebuilds = new double[1];
            return new Preconditioner() {
                @Override
                public void apply(double[] residual, double[] correction) {
                    Vectors.copy(residual, correction);
                    equations.domain().ghosts().update(correction);
                }

                @Override
                public void rebuild(Inputs inputs) {
                    rebuilds[0]++;
                }

                @Override
                public int rebuildCost() {
                    return 1000;
                }

                @Override
                public void save(Map<String, double[]> parts) {
                    parts.put("rebuilds", rebuilds);
                }

                @Override
                public void restore(Map<String, double[]> parts) {
                    rebuilds[0] = parts.get("rebuilds")[0];
                }
            };
        }
    }

    /** Counts the time levels that it sees. */
    private record StepCount(double[] count) implements Observer {
        static final ObserverPlan PLAN = new ObserverPlan(
                Phases.Phase.OUTPUT, run -> List.of(new StepCount(new double[1])), (setup, share) -> 2 * MEGABYTE);

        @Override
        public void afterStep(TimeLevel level) {
            count[0]++;
        }

        @Override
        public void report(TimeLevel level, Map<String, Object> results) {
            results.put("seen", count[0]);
        }

        @Override
        public void save(Map<String, double[]> parts) {
            parts.put("seen", count);
        }

        @Override
        public void restore(Map<String, double[]> parts) {
            count[0] = parts.get("seen")[0];
        }
    }

    private static <T> List<T> with(List<T> builtIn, T added) {
        return Stream.concat(builtIn.stream(), Stream.of(added)).toList();
    }

    /** Takes two steps on three ranks, and the rest on two. */
    private Run interrupted(String toml, String... overrides) {
        Path output = folder.resolve("run");
        Run.with(EXTENDED, output, RunOptions.Mode.NEW, 3, toml, with(List.of(overrides), "time.steps=2"));
        return Run.with(EXTENDED, output, RunOptions.Mode.RESUME, 2, toml, List.of(overrides));
    }

    @Test
    void aModelBringsItsKeysAndFields() {
        assertThat(interrupted(DECAY, "time.rho_infinity=1").last("amount"))
                .isCloseTo(5 * Math.pow(0.9 / 1.1, 6), within(1e-9));
        assertThatThrownBy(() -> EXTENDED.reader().parse("a", VORTEX, folder, List.of("physics.decay_rate=1")))
                .hasMessageContaining("applies only in the decay model");
    }

    @Test
    void anIntegratorKeepsItsOlderLevelAcrossAResume() {
        double[] expected = new double[7];
        Arrays.setAll(
                expected, n -> n == 0 ? 5 : n == 1 ? 5 / 1.2 : (2 * expected[n - 1] - 0.5 * expected[n - 2]) / 1.7);
        assertThat(interrupted(DECAY, "time.integrator=bdf2").history("amount"))
                .containsExactly(expected, within(1e-9));
    }

    @Test
    void aFineScaleModelEntersTheFlowAndItsBudget() {
        Run eddy = interrupted(
                VORTEX, "method.formulation=eddy-viscosity", "output.energy_budget=true", "mesh.elements=16");
        double[] energy = eddy.history("kinetic_energy");
        assertThat(energy[4] / energy[0]).isCloseTo(Math.exp(-4 * 0.03 * 0.4), within(5e-3));
        assertThat(eddy.last("dissipation") / eddy.last("viscous_dissipation")).isGreaterThan(2.9);
    }

    @Test
    void aViscosityThatDependsOnTheFlowTakesCheapSteps() {
        double[] energy = interrupted(
                        VORTEX.replace("solver.tolerance = 1e-11", ""),
                        "method.formulation=eddy-viscosity",
                        "method.preset=les",
                        "solver.preconditioner=split")
                .history("kinetic_energy");
        assertThat(energy[4] / energy[0]).isCloseTo(Math.exp(-4 * 0.03 * 0.4), within(1e-2));
    }

    @Test
    void aForcingKeepsItsStateAcrossAResume() {
        Run pushed = interrupted(VORTEX, "physics.push=0.5", "initial.velocity=[0, 0]", "time.rho_infinity=1");
        double speed = 0.1 * 0.5 * (1 + 2 + 3 + 4);
        assertThat(pushed.last("kinetic_energy")).isCloseTo(speed * speed / 2, within(1e-9));
    }

    @Test
    void aPreconditionerAndAnObserverKeepTheirParts() {
        Run run = interrupted(DECAY, "solver.preconditioner=unit", "time.rho_infinity=1");
        assertThat(run.last("amount")).isCloseTo(5 * Math.pow(0.9 / 1.1, 6), within(1e-9));
        assertThat(run.summary()).containsEntry("preconditioner", "unit").containsEntry("seen", 7.0);
        Checkpoint last = Checkpoint.open(
                new SerialCommunicator(), RunFolder.at(run.folder()).checkpoint(6));
        assertThat(last.header().parts().get("rebuilds")).containsExactly(2);
    }

    @Test
    void theMemoryEstimateIsTheSumOfWhatEachPartSays() {
        Case input =
                EXTENDED.reader().parse("a", VORTEX, folder, List.of("physics.push=1", "solver.preconditioner=unit"));
        // 8 MB are those of any run.
        assertThat(Job.check(input, EXTENDED, 1)).contains("the unit preconditioner", "about 22 MB per rank");
    }
}
