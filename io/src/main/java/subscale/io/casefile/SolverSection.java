package subscale.io.casefile;

/** The {@code [solver]} section. */
public record SolverSection(double tolerance, Preconditioner preconditioner, int maxIterations, Kernels kernels) {
    /** How the equations of a step are preconditioned. */
    public enum Preconditioner {
        AUTO,
        SCHWARZ,
        FOURIER
    }

    /** Whether SIMD kernels may be used. */
    public enum Kernels {
        AUTO,
        PLAIN
    }

    static final Key<Double> TOLERANCE = Key.of(
            "tolerance",
            Type.real("a number above 0 and below 1", tolerance -> tolerance > 0 && tolerance < 1),
            1e-3,
            "A step has converged when its residual has fallen by this factor.");
    static final Key<Preconditioner> PRECONDITIONER = Key.of(
            "preconditioner",
            Type.choice(Preconditioner.class),
            "auto",
            "Schwarz suits every case; Fourier needs uniform periodic directions. "
                    + "`auto` picks the faster that applies.");
    static final Key<Integer> MAX_ITERATIONS = Key.of(
            "max_iterations", Type.whole(1, 1_000_000), 1000, "The most residual evaluations that a step may take.");
    static final Key<Kernels> KERNELS = Key.of(
            "kernels",
            Type.choice(Kernels.class),
            "auto",
            "`auto` uses SIMD kernels where it can; `plain` never does.");

    static final Section SECTION = Section.of(
            "solver", "How the equations of each step are solved.", TOLERANCE, PRECONDITIONER, MAX_ITERATIONS, KERNELS);

    static SolverSection read(Reading reading) {
        Values values = reading.values(SECTION);
        return new SolverSection(
                values.get(TOLERANCE), values.get(PRECONDITIONER), values.get(MAX_ITERATIONS), values.get(KERNELS));
    }
}
