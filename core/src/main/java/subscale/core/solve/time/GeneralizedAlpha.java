package subscale.core.solve.time;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.solve.linear.Vectors;
import subscale.core.solve.nonlinear.Equations;
import subscale.core.solve.nonlinear.NonlinearSolver;
import subscale.core.solve.nonlinear.StepSolver;

/**
 * The generalized-α method for first-order systems (Jansen, Whiting and Hulbert 2000).
 *
 * <pre>
 * α_m = (3 − ρ∞)/(2 + 2ρ∞)      α_f = 1/(1 + ρ∞)      γ = ½ + α_m − α_f
 * u_(n+1) = u_n + Δt ((1 − γ) u̇_n + γ u̇_(n+1))      R(u̇_(n+α_m), u_(n+α_f), p_(n+1)) = 0
 * </pre>
 *
 * The first step has no rate to start from and takes u̇_0 = u̇_1 = (u_1 − u_0)/Δt. That is wrong by O(Δt) once, which
 * keeps second order and needs no extra solve. A rough start takes two steps of backward Euler (Rannacher 1984), which
 * keeps it too: the first removes what would ring, and the second leaves a rate that is free of that jump.
 */
public final class GeneralizedAlpha implements Integrator {
    public static final IntegratorType TYPE = new IntegratorType("generalized-alpha", 5, GeneralizedAlpha::new);

    /** The change of step beyond which the preconditioner, whose mass term goes with 1/Δt, is rebuilt. */
    private static final double GAIN_CHANGE = 1.05;

    /** The same for the Δt in τ. */
    private static final double TAU_CHANGE = 1.25;

    private static final int DAMPED_STEPS = 2;
    private static final String PART = "generalized_alpha";

    private final Equations equations;
    private final StepSolver solver;
    private final TauStep tauStep;
    private final double rhoInfinity;
    private final double alphaM;
    private final double gamma;
    /** 1 for the entries that have a rate. */
    private final double[] evolves;

    private final double[] next;
    private final double[] stage;
    private final double[] stageRates;
    private final double[] guess;
    private final Inputs inputs;
    private final boolean movesRatelessFields;
    private int dampedSteps;
    private double builtGain;
    private double builtTauStep;

    /** Whether {@link #stageRates} are those of a step that converged. */
    private boolean solved;

    public GeneralizedAlpha(Equations equations, StepSolver solver, double rhoInfinity, TauStep tauStep) {
        this.tauStep = tauStep;
        this.equations = equations;
        this.solver = solver;
        movesRatelessFields = equations.movesRatelessFields();
        this.rhoInfinity = rhoInfinity;
        alphaM = (3 - rhoInfinity) / (2 + 2 * rhoInfinity);
        gamma = 0.5 + alphaM - 1 / (1 + rhoInfinity);
        Vectors vectors = equations.vectors();
        boolean[] evolving = equations.evolving();
        evolves = vectors.create();
        Arrays.setAll(evolves, i -> i < vectors.local() && evolving[i % evolving.length] ? 1 : 0);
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
        boolean starting = state.step() < Math.max(1, dampedSteps);
        double alphaF = alphaF(state.step() + 1);
        double gain = (starting ? 1 : alphaM / gamma) / dt;
        double inTau = tauStep.of(dt, alphaF);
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
        Optional<double[]> start = starting || !tauStep.isFarLongerThan(dt)
                ? Optional.empty()
                : Optional.of(atSameRate(state, gain, dt, newTime));
        NonlinearSolver.Result result =
                solver.step(dt, x -> atStage(state, x, 1 - alphaF, gain, 1 - gain * dt), next, start);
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
        return state.time() - (1 - alphaF(state.step())) * state.dt();
    }

    private double alphaF(long step) {
        return step <= dampedSteps ? 1 : 1 / (1 + rhoInfinity);
    }

    @Override
    public void startRoughly() {
        dampedSteps = DAMPED_STEPS;
    }

    @Override
    public void takeBack() {
        solved = false;
    }

    @Override
    public void save(Map<String, double[]> parts) {
        parts.put(PART, new double[] {dampedSteps, builtGain, builtTauStep});
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        double[] saved = parts.getOrDefault(PART, new double[3]);
        dampedSteps = (int) saved[0];
        builtGain = saved[1];
        builtTauStep = saved[2];
    }

    /** Fields without a rate belong to the stage, and so do their boundary values. */
    private void imposeAtStage(double time) {
        Vectors.copy(next, guess);
        equations.impose(guess, time);
        for (int i = 0; i < equations.vectors().local(); i++) {
            next[i] = evolves[i] > 0 ? next[i] : guess[i];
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
        Vectors.copy(state.values(), guess);
        for (int i = 0; i < equations.vectors().local(); i++) {
            guess[i] += evolves[i] * (wanted[i] - (1 - gain * dt) * rates[i]) / gain;
        }
        equations.impose(guess, newTime);
        return guess;
    }

    private Inputs atStage(State state, double[] x, double lag, double gain, double oldShare) {
        double[] values = state.values();
        double[] rates = state.rates();
        for (int i = 0; i < x.length; i++) {
            stage[i] = x[i] - lag * evolves[i] * (x[i] - values[i]);
        }
        for (int i = 0; i < x.length; i++) {
            stageRates[i] = oldShare * rates[i] + gain * (x[i] - values[i]);
        }
        return inputs.with(Level.END, x);
    }
}
