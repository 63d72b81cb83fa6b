package subscale.core.solve;

import subscale.core.form.Inputs;
import subscale.core.form.Level;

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
public final class GeneralizedAlpha {
    /** The change of step beyond which the preconditioner, whose mass term goes with 1/Δt, is rebuilt. */
    private static final double GAIN_CHANGE = 1.25;

    private final Equations equations;
    private final NonlinearSolver solver;
    private final boolean stepInTau;
    private final double alphaF;
    private final double alphaM;
    private final double gamma;
    private final double[] shareOfChange;
    private final double[] next;
    private final double[] stage;
    private final double[] stageRates;
    private final Inputs inputs;
    private double builtGain;

    /** Without {@code stepInTau} the equations are told of an infinite step, which takes it out of τ. */
    public GeneralizedAlpha(Equations equations, NonlinearSolver solver, double rhoInfinity, boolean stepInTau) {
        this.stepInTau = stepInTau;
        this.equations = equations;
        this.solver = solver;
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
        stage = vectors.create();
        stageRates = vectors.create();
        inputs = new Inputs().with(Level.STATE, stage).with(Level.RATE, stageRates);
    }

    /** Steps to a time, {@code dt} ahead up to round-off. A step that does not converge leaves the state as it was. */
    public NonlinearSolver.Result advance(State state, double dt, double newTime) {
        boolean starting = state.step() == 0;
        double gain = (starting ? 1 : alphaM / gamma) / dt;
        if (gain > GAIN_CHANGE * builtGain || builtGain > GAIN_CHANGE * gain) {
            solver.discardPreconditioner();
            builtGain = gain;
        }
        inputs.at(state.time() + alphaF * dt).stepping(stepInTau ? dt : Double.POSITIVE_INFINITY, alphaF, gain);
        equations.beginStep(state.inputs().with(Level.RATE, state.rates()).stepping(dt, 1, 0));
        Vectors.copy(state.values(), next);
        equations.impose(next, newTime);
        NonlinearSolver.Result result = solver.solve(x -> atStage(state, x, gain, 1 - gain * dt), next);
        if (result.converged()) {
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

    /** The values at which the latest step's equations hold. */
    public Inputs stage() {
        return inputs;
    }

    /** The time that fields without a rate, such as the pressure, belong to. */
    public double stageTime(State state) {
        return state.time() - (1 - alphaF) * state.dt();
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
