package subscale.parallel.precondition;

import org.jspecify.annotations.Nullable;
import subscale.core.form.Inputs;
import subscale.core.form.Problem;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.nonlinear.Iteration;
import subscale.core.space.RankShare;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/**
 * A cheap preconditioner with Schwarz behind it. When a solve fails or crawls with the cheap one, Schwarz finishes it,
 * and serves until the next rebuild. Its matrix exists only for that time. Methods are collective.
 */
public final class Fallback implements Preconditioner {
    /** The residuals that the cheap one may take for each factor of ten, and for a hard start. */
    private static final int PER_DECADE = 40;

    private final Preconditioner cheap;
    private final DistributedEquations equations;
    private final SolverSettings settings;
    /** The solver keeps these up to date with its latest residual. */
    private Inputs latest = new Inputs();

    private @Nullable Preconditioner schwarz;

    public Fallback(Preconditioner cheap, DistributedEquations equations, SolverSettings settings) {
        this.cheap = cheap;
        this.equations = equations;
        this.settings = settings;
    }

    private Preconditioner active() {
        return schwarz != null ? schwarz : cheap;
    }

    @Override
    public void rebuild(Inputs inputs) {
        latest = inputs;
        schwarz = null;
        cheap.rebuild(inputs);
    }

    @Override
    public void follow(Inputs inputs) {
        latest = inputs;
        active().follow(inputs);
    }

    @Override
    public void apply(double[] residual, double[] correction) {
        active().apply(residual, correction);
    }

    @Override
    public int rebuildCost() {
        return active().rebuildCost();
    }

    /**
     * Solves by {@code first} with the cheap preconditioner and, if that is not enough, by {@code then} with Schwarz.
     */
    Iteration guarding(Iteration first, Iteration then) {
        Iteration attempt = new Iteration() {
            @Override
            public double solve(Problem problem, double[] x, double[] r, double norm) {
                double decades = Math.log10(norm / problem.target());
                return schwarz != null
                        ? then.solve(problem, x, r, norm)
                        : first.solve(new Limited(problem, PER_DECADE * (1 + decades)), x, r, norm);
            }

            @Override
            public void forget() {
                first.forget();
            }
        };
        return attempt.orElse(
                (problem, x, r, norm) -> {
                    if (schwarz == null && isRoomForSchwarz()) {
                        schwarz = Schwarz.TYPE.create(equations, settings);
                        schwarz.rebuild(latest);
                    }
                    return then.solve(problem, x, r, norm);
                },
                equations.vectors());
    }

    /** Running out of memory would end a run that a shorter step may save. Ranks can share a JVM, one to a core. */
    private boolean isRoomForSchwarz() {
        Domain domain = equations.domain();
        int ranks = domain.ranks().size();
        RankShare share = new RankShare(
                domain.mesh(),
                domain.partition().blocks(domain.ranks().rank()),
                domain.space().fields(),
                ranks);
        SolverSettings general = new SolverSettings(
                Schwarz.TYPE, settings.coarseLevel(), false, settings.tolerance(), settings.mostResiduals(), false);
        Runtime jvm = Runtime.getRuntime();
        double needed = (general.bytes(share) + settings.bytes(share))
                * Math.min(domain.ranks().mostInThisJvm(), jvm.availableProcessors());
        return domain.ranks().max(needed > (double) jvm.maxMemory() ? 1 : 0) == 0;
    }

    /** A problem that allows only some more residuals. */
    private static final class Limited implements Iteration.Problem {
        private final Iteration.Problem problem;
        private double left;

        Limited(Iteration.Problem problem, double residuals) {
            this.problem = problem;
            left = residuals;
        }

        @Override
        public void residual(double[] x, double[] r) {
            left--;
            problem.residual(x, r);
        }

        @Override
        public void precondition(double[] r, double[] correction) {
            problem.precondition(r, correction);
        }

        @Override
        public double relative(double[] x) {
            return problem.relative(x);
        }

        @Override
        public double target() {
            return problem.target();
        }

        @Override
        public boolean mayContinue() {
            return left > 0 && problem.mayContinue();
        }
    }
}
