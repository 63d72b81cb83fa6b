package subscale.core.solve.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepControlTest {
    private static final double FIXED = Double.POSITIVE_INFINITY;

    @ParameterizedTest
    @CsvSource({"0.3, 0.1, 3", "1, 1, 1", "0.7, 0.007, 100", "1000, 0.01, 100000"})
    void fixedStepsDoNotDrift(double end, double dt, int count) {
        List<StepControl.Step> steps = run(new StepControl(end, dt, FIXED, 1), 1);
        assertEquals(count, steps.size());
        for (int i = 0; i < count; i++) {
            assertEquals(new StepControl.Step(dt, i + 1 < count ? (i + 1) * dt : end), steps.get(i));
        }
    }

    @Property(seed = "1", tries = 300)
    void noStepIsASliver(@ForAll @IntRange(min = 1000, max = 9000) int thousandths, @ForAll boolean fixed) {
        double end = thousandths * 1.0001e-4;
        List<StepControl.Step> steps =
                run(fixed ? new StepControl(end, 0.1, FIXED, 1) : new StepControl(end, 1, 0.5, 1), 5);
        assertThat(steps).allMatch(step -> step.dt() >= 0.05 * (1 - 1e-5) && step.dt() <= 0.1 * (1 + 1e-5));
        assertEquals(end, steps.get(steps.size() - 1).time());
        assertEquals(end, steps.stream().mapToDouble(StepControl.Step::dt).sum(), 1e-7);
    }

    @Test
    void stepsFromRestGrowGraduallyToTheLargest() {
        List<StepControl.Step> steps = run(new StepControl(10, 0.5, 1, 1), 0);
        assertEquals(0.01, steps.get(0).dt());
        for (int i = 1; i < steps.size(); i++) {
            assertThat(steps.get(i).dt() / steps.get(i - 1).dt()).isBetween(0.5, 1.2 + 1e-12);
        }
        assertEquals(0.5, steps.stream().mapToDouble(StepControl.Step::dt).max().orElseThrow());
    }

    private static List<StepControl.Step> run(StepControl control, double crossingRate) {
        List<StepControl.Step> steps = new ArrayList<>();
        State state = new State(new double[0]);
        while (!control.hasEnded(state)) {
            StepControl.Step step = control.next(state, crossingRate);
            steps.add(step);
            state.moveTo(state.step() + 1, step.time(), step.dt());
        }
        return steps;
    }
}
