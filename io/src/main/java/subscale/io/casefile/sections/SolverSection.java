package subscale.io.casefile.sections;

import java.util.List;
import java.util.stream.Stream;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.parallel.precondition.PreconditionerType;

/**
 * The {@code [solver]} section.
 *
 * @param preconditioners the one that is named or, for {@code auto}, all in the order of preference
 */
public record SolverSection(
        double tolerance,
        boolean cheapSteps,
        List<PreconditionerType> preconditioners,
        boolean coarseLevel,
        int maxIterations,
        int maxSteadyIterations,
        boolean plainKernels) {

    private static final double STEP_TOLERANCE = 1e-3;

    static final Key<Double> TOLERANCE = Key.optional(
                    "tolerance",
                    Type.real("a number above 0 and below 1", tolerance -> tolerance > 0 && tolerance < 1),
                    "A step, or a steady solve, has converged when its residual has fallen by this factor.")
            .documenting("`0.001`, and `1e-10` in a steady solve");

    static final Key<Boolean> CHEAP_STEPS = Key.optional(
                    "cheap_steps",
                    Type.SWITCH,
                    "Takes [predictor–corrector steps](les.md#cheap-steps), usually with one correction, instead of "
                            + "iterating each step to convergence. If `tolerance` is given too, steps converge to that"
                            + " instead.")
            .documenting("`false`");
    static final Key<List<PreconditionerType>> PRECONDITIONER = Key.of(
            "preconditioner",
            Type.registered(),
            "auto",
            "`schwarz` suits every case. `fourier` needs uniform periodic directions, `kronecker` needs "
                    + "div-conforming spaces on a box, and `split` needs an unsteady incompressible flow. `auto` "
                    + "picks the fastest that applies.");
    static final Key<Boolean> COARSE_LEVEL =
            Key.of("coarse_level", Type.SWITCH, true, "Whether `schwarz` may add a coarse-grid correction.");
    static final Key<Integer> MAX_ITERATIONS = Key.of(
            "max_iterations", Type.whole(1, 1_000_000), 1000, "The most residual evaluations that a step may take.");
    static final Key<Integer> MAX_STEADY_ITERATIONS = Key.of(
            "max_steady_iterations", Type.whole(1, 1_000_000), 500, "The most Newton iterations of a steady solve.");
    static final Key<String> KERNELS = Key.of(
            "kernels",
            Type.among(List.of("auto", "plain"), word -> word),
            "auto",
            "`auto` uses SIMD kernels where it can; `plain` never does.");

    static final Section SECTION = Section.of(
            "solver",
            "How the equations of each step are solved.",
            TOLERANCE,
            CHEAP_STEPS,
            PRECONDITIONER,
            COARSE_LEVEL,
            MAX_ITERATIONS,
            MAX_STEADY_ITERATIONS,
            KERNELS);

    public static Section with(List<PreconditionerType> all) {
        List<List<PreconditionerType>> choices =
                Stream.concat(Stream.of(all), all.stream().map(List::of)).toList();
        return SECTION.and(List.of(PRECONDITIONER.among(
                choices, some -> some.size() > 1 ? "auto" : some.get(0).name())));
    }

    public static SolverSection read(Reading reading) {
        Values values = reading.values(SECTION);
        if (MethodSection.isLes(reading)) {
            values.fillIn(CHEAP_STEPS, true);
        }
        boolean steady = TimeSection.isSteady(reading);
        boolean cheap = values.find(CHEAP_STEPS).orElse(false) && !steady && !values.has(TOLERANCE);
        if (!cheap) {
            values.fillIn(TOLERANCE, steady ? 1e-10 : STEP_TOLERANCE);
        }
        return new SolverSection(
                values.find(TOLERANCE).orElse(STEP_TOLERANCE),
                cheap,
                values.get(PRECONDITIONER),
                values.get(COARSE_LEVEL),
                values.get(MAX_ITERATIONS),
                values.get(MAX_STEADY_ITERATIONS),
                values.get(KERNELS).equals("plain"));
    }
}
