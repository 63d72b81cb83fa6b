package subscale.io.casefile;

/** The {@code [solver]} section. */
public record SolverSection(
        double tolerance,
        Preconditioner preconditioner,
        boolean coarseLevel,
        int maxIterations,
        int maxSteadyIterations,
        Kernels kernels) {
    /** How the equations of a step are preconditioned. */
    public enum Preconditioner {
        AUTO,
        SCHWARZ,
        FOURIER,
        KRONECKER
    }

    /** Whether SIMD kernels may be used. */
    public enum Kernels {
        AUTO,
        PLAIN
    }

    static final Key<Double> TOLERANCE = Key.optional(
                    "tolerance",
                    Type.real("a number above 0 and below 1", tolerance -> tolerance > 0 && tolerance < 1),
                    "A step, or a steady solve, has converged when its residual has fallen by this factor.")
            .defaulting(
                    "`0.001`, and `1e-10` in a steady solve", reading -> TimeSection.isSteady(reading) ? 1e-10 : 1e-3);
    static final Key<Preconditioner> PRECONDITIONER = Key.of(
            "preconditioner",
            Type.choice(Preconditioner.class),
            "auto",
            "Schwarz suits every case; Fourier needs uniform periodic directions, and Kronecker "
                    + "div-conforming spaces on a box. `auto` picks the fastest that applies.");
    static final Key<Boolean> COARSE_LEVEL =
            Key.of("coarse_level", Type.SWITCH, true, "Whether Schwarz may use a coarse level.");
    static final Key<Integer> MAX_ITERATIONS = Key.of(
            "max_iterations", Type.whole(1, 1_000_000), 1000, "The most residual evaluations that a step may take.");
    static final Key<Integer> MAX_STEADY_ITERATIONS = Key.of(
            "max_steady_iterations", Type.whole(1, 1_000_000), 500, "The most Newton iterations of a steady solve.");
    static final Key<Kernels> KERNELS = Key.of(
            "kernels",
            Type.choice(Kernels.class),
            "auto",
            "`auto` uses SIMD kernels where it can; `plain` never does.");

    static final Section SECTION = Section.of(
            "solver",
            "How the equations of each step are solved.",
            TOLERANCE,
            PRECONDITIONER,
            COARSE_LEVEL,
            MAX_ITERATIONS,
            MAX_STEADY_ITERATIONS,
            KERNELS);

    static SolverSection read(Reading reading) {
        Values values = reading.values(SECTION);
        return new SolverSection(
                values.get(TOLERANCE),
                values.get(PRECONDITIONER),
                values.get(COARSE_LEVEL),
                values.get(MAX_ITERATIONS),
                values.get(MAX_STEADY_ITERATIONS),
                values.get(KERNELS));
    }
}
