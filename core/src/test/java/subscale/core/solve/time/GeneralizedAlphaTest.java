package subscale.core.solve.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import subscale.core.algebra.Coordinate;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.solve.Phases;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.linear.Vectors;
import subscale.core.solve.nonlinear.Equations;
import subscale.core.solve.nonlinear.NewtonKrylov;
import subscale.core.solve.nonlinear.NonlinearSolver;

/** The first guess and the Δt in τ, on du/dt = 100 + t. */
class GeneralizedAlphaTest {
    private static final double DT = 0.125;

    private final State state = new State(new double[1]);

    private static final class Ramp implements Equations, Preconditioner {
        private double gain;

        @Override
        public Vectors vectors() {
            return new Vectors(1, 1, 0, sums -> {});
        }

        @Override
        public boolean[] evolving() {
            return new boolean[] {true};
        }

        @Override
        public void impose(double[] x, double time) {}

        @Override
        public void residual(Inputs inputs, double[] residual) {
            residual[0] = inputs.vector(Level.RATE)[0] - 100 - inputs.value(Coordinate.T);
        }

        @Override
        public void scrambleSigns(double[] x, double[] out) {
            out[0] = x[0];
        }

        @Override
        public void rebuild(Inputs inputs) {
            gain = inputs.value(Parameter.RATE_GAIN);
        }

        @Override
        public int rebuildCost() {
            return 1;
        }

        @Override
        public void apply(double[] residual, double[] correction) {
            correction[0] = residual[0] / gain;
        }
    }

    private static GeneralizedAlpha stepper(TauStep tauStep, double tolerance) {
        Ramp ramp = new Ramp();
        return new GeneralizedAlpha(
                ramp,
                new NonlinearSolver(ramp, ramp, new NewtonKrylov(ramp.vectors()), tolerance, 20, new Phases()),
                0.5,
                tauStep);
    }

    private NonlinearSolver.Result advance(GeneralizedAlpha stepper) {
        NonlinearSolver.Result result = stepper.advance(state, DT, state.time() + DT);
        assertThat(result.converged()).isTrue();
        return result;
    }

    /** The last rate leaves a residual of Δt. The tolerance refers to that of the unchanged u, which is over 100. */
    @Test
    void withoutAStepInTauTheGuessKeepsTheRate() {
        GeneralizedAlpha stepper = stepper(new TauStep(TauStep.Rule.NONE), 0.01);
        assertThat(advance(stepper).iterations()).isPositive();
        double rate = stepper.stage().vector(Level.RATE)[0];
        NonlinearSolver.Result second = advance(stepper);
        assertThat(second.iterations()).isZero();
        double source = 100 + stepper.stage().value(Coordinate.T);
        assertThat(second.reduction()).isCloseTo((source - rate) / (source + rate / 4), within(1e-12));
        assertThat(stepper.stage().vector(Level.RATE)[0]).isCloseTo(rate, within(1e-11));
    }

    @Test
    void theTransientTauHasTheStepAndNeedsNoLoan() {
        TauStep tauStep = new TauStep(TauStep.Rule.STEP);
        GeneralizedAlpha stepper = stepper(tauStep, 0.01);
        advance(stepper);
        assertThat(advance(stepper).iterations()).isPositive();
        assertThat(stepper.stage().value(Parameter.DT)).isEqualTo(DT);
        assertThat(tauStep.switchOn(DT)).isFalse();
    }

    @Test
    void theTemporaryStepTermFadesAndThenGoes() {
        TauStep tauStep = new TauStep(TauStep.Rule.NONE);
        GeneralizedAlpha stepper = stepper(tauStep, 1e-10);
        advance(stepper);
        assertThat(stepper.stage().value(Parameter.DT)).isInfinite();
        assertThat(tauStep.switchOn(DT)).isTrue();
        assertThat(tauStep.switchOn(DT))
                .as("a second time would retry for ever")
                .isFalse();
        List<Double> inSteps = new ArrayList<>();
        while (Double.isFinite(tauStep.of(DT, 0)) && inSteps.size() < 1000) {
            advance(stepper);
            inSteps.add(stepper.stage().value(Parameter.DT) / DT);
        }
        assertThat(inSteps).startsWith(1.0, 5.0, 9.0).isSorted();
        assertThat(inSteps.get(inSteps.size() - 1)).isGreaterThan(1e6);
        assertThat(tauStep.of(DT, 0)).isInfinite();
    }
}
