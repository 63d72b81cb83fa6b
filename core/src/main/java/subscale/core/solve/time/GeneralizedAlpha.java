package subscale.core.solve.time;

import java.util.Optional;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.solve.linear.Vectors;
import subscale.core.solve.nonlinear.Equations;
import subscale.core.solve.nonlinear.NonlinearSolver;

/**
 * The generalized-α method for first-order systems (Jansen, Whiting and Hulbert 2000).
 *
 * <pre>
 * α_m = (3 − ρ∞)/(2 + 2ρ∞)      α_f = 1/(1 + ρ∞)      γ = ½ + α_m − α_f
 * u_(n+1) = u_n + Δt ((1 − γ) u̇_n + γ u̇_(n+1))      R(u̇_(n+α_m), u_(n+α_f), p_(n+1)) = 0
 * </pre>
 *
 * The first step has no rate to start from and takes u̇_0 = u̇_1 = (u_1 − u_0)/Δt. That is wrong by O(Δt) once, which
 * keeps second order and needs no extra solve.
 */
public final class GeneralizedAlpha implements Integrator {
    public static final IntegratorType TYPE = new IntegratorType("generalized-alpha", 5, GeneralizedAlpha::new);

    /** The change of step beyond which the preconditioner, whose mass term goes with 1/Δt, is rebuilt. */
    private static final double GAIN_CHANGE = 1.05;

    /** The same for the Δt in τ. */
    private static final double TAU_CHANGE = 1.25;

    private final Equations equations;
    private final NonlinearSolver solver;
    private final TauStep tauStep;
    private final double alphaF;
    private final double alphaM;
    private final double gamma;
    private final double[] shareOfChange;
    private final double[] next;
    private final double[] stage;
    private final double[] stageRates;
    private final double[] guess;
    private final Inputs inputs;
    private final boolean movesRatelessFields;
    private double builtGain;
    private double builtTauStep;

    /** Whether {@link #stageRates} are those of a step that converged. */
    private boolean solved;

    public GeneralizedAlpha(Equations equations, NonlinearSolver solver, double rhoInfinity, TauStep tauStep) {
        this.tauStep = tauStep;
        this.equations = equations;
        this.solver = solver;
        movesRatelessFields = equations.movesRatelessFields();
        alphaF = 1 / (1 + rhoInfinity);
        alphaM = (3 - rhoInfinity) / (2 + 2 * rhoInfinity);
        gamma = 0.5 + alphaM - alphaF;
        Vectors vectors = equations.vectors();
        boolean[] evolving = equations.evolving();
        shareOfChange = vectors.create();
        for (int i = 0; i < shareOfChange.length; i++) {
            shareOfChange[i] = i < vectors.local() && evolving[i % evolving.length] ? alphaF : 1;
        }
        next = vectors.create();
        guess = vectors.create();
        stage = vectors.create();
        stageRates = vectors.create();
        inputs = new Inputs().with(Level.STATE, stage).with(Level.RATE, stageRates);
    }

    @Override
    public NonlinearSolver.Result advance(State state, double dt, double newTime) {
        if (solved) {
            equations.endStep(inputs);
        }
        boolean starting = state.step() == 0;
        double gain = (starting ? 1 : alphaM / gamma) / dt;
        double inTau = tauStep.of(dt);
        if (differ(gain, builtGain, GAIN_CHANGE) || differ(inTau, builtTauStep, TAU_CHANGE)) {
            solver.discardPreconditioner();
            builtGain = gain;
            builtTauStep = inTau;
        }
        inputs.at(state.time() + alphaF * dt).over(dt, starting ? 1 : alphaM).stepping(inTau, alphaF, gain);
        equations.beginStep(state.inputs().with(Level.RATE, state.rates()).stepping(dt, 1, 0));
        Vectors.copy(state.values(), next);
        equations.impose(next, newTime);
        if (movesRatelessFields) {
            imposeAtStage(state.time() + alphaF * dt);
        }
        Optional<double[]> start = starting || tauStep.isTransient()
                ? Optional.empty()
                : Optional.of(atSameRate(state, gain, dt, newTime));
        NonlinearSolver.Result result = solver.solve(x -> atStage(state, x, gain, 1 - gain * dt), next, start);
        solved = result.converged();
        if (solved) {
            tauStep.afterStep(dt);
            double[] values = state.values();
            double[] rates = state.rates();
            double newShare = starting ? 1 : 1 / gamma;
            for (int i = 0; i < values.length; i++) {
                rates[i] += newShare * ((next[i] - values[i]) / dt - rates[i]);
            }
            Vectors.copy(next, values);
            state.moveTo(state.step() + 1, newTime, dt);
        }
        return result;
    }

    @Override
    public Inputs stage() {
        return inputs;
    }

    @Override
    public double stageTime(State state) {
        return state.time() - (1 - alphaF) * state.dt();
    }

    /** Fields without a rate belong to the stage, and so do their boundary values. */
    private void imposeAtStage(double time) {
        boolean[] evolving = equations.evolving();
        Vectors.copy(next, guess);
        equations.impose(guess, time);
        for (int i = 0; i < equations.vectors().local(); i++) {
            next[i] = evolving[i % evolving.length] ? next[i] : guess[i];
        }
    }

    private static boolean differ(double a, double b, double factor) {
        return a > factor * b || b > factor * a;
    }

    /**
     * The end of the step if the stage keeps its rate. Keeping the velocity instead would put the whole rate into the
     * residual r_M, and with a τ much longer than the step the fine scales would then be far off.
     */
    private double[] atSameRate(State state, double gain, double dt, double newTime) {
        double[] rates = state.rates();
        double[] wanted = solved ? stageRates : rates;
        boolean[] evolving = equations.evolving();
        Vectors.copy(state.values(), guess);
        for (int i = 0; i < equations.vectors().local(); i++) {
            guess[i] += evolving[i % evolving.length] ? (wanted[i] - (1 - gain * dt) * rates[i]) / gain : 0;
        }
        equations.impose(guess, newTime);
        return guess;
    }

    private Inputs atStage(State state, double[] x, double gain, double oldShare) {
        double[] values = state.values();
        double[] rates = state.rates();
        for (int i = 0; i < x.length; i++) {
            stage[i] = values[i] + shareOfChange[i] * (x[i] - values[i]);
        }
        for (int i = 0; i < x.length; i++) {
            stageRates[i] = oldShare * rates[i] + gain * (x[i] - values[i]);
        }
        return inputs.with(Level.END, x);
    }
}
