package subscale.simulation.observe;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import subscale.core.algebra.Expr;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Kernels;
import subscale.core.solve.Phases;
import subscale.core.solve.time.StepControl;
import subscale.io.casefile.sections.TimeSection;
import subscale.parallel.operator.Domain;

/** Warns once when the step is so small that 4/Δt² rules the transient τ, which then no longer stabilises. */
public final class SmallStepWarning implements Observer {
    private static final String NAME = "small_step";

    /** Of the steady τ, on average. Hsu et al.'s front has 0.45 at their large step and 0.12 at the next. */
    private static final double LEAST_SHARE = 0.2;

    /** With a larger Courant number anywhere the step is not small, however slow the rest of the fluid is. */
    private static final double SMALL_COURANT = 0.18;

    /** A smaller Courant number is the round-off of a fluid at rest. */
    private static final double AT_REST = 1e-13;

    /** A flow that is starting up is judged by the speed that it would gain in this many steps. */
    private static final double START_UP_STEPS = 1e5;

    private final Domain domain;
    private final StepControl control;
    private final List<Expr> shares;
    private final Consumer<String> log;
    private long seen;
    private double lastCrossingRate;

    /** The step of the warning and τ's share then, or nothing. */
    private double[] found = {};

    private SmallStepWarning(RunContext run, StepControl control) {
        this.control = control;
        domain = run.domain();
        log = run.log();
        shares = run.setup().model().transientShares();
    }

    public static ObserverPlan plan(TimeSection time) {
        return time.steady()
                ? ObserverPlan.NONE
                : new ObserverPlan(Phases.Phase.DIAGNOSTICS, run -> List.of(new SmallStepWarning(run, time.control())));
    }

    @Override
    public void afterStep(TimeLevel level) {
        // At powers of two, and not at the first time level: a look compares the speed with that of the step before.
        if (Long.bitCount(seen++) == 1 && found.length == 0 && !shares.isEmpty()) {
            look(level);
        }
        lastCrossingRate = level.measured().crossingRate();
    }

    private void look(TimeLevel level) {
        long step = level.state().step();
        double rate = level.measured().crossingRate();
        // The step that the case asks for: one that was halved, or cut to meet the end, passes.
        double dt = Math.min(control.largest(), control.courant() / rate);
        double gain = rate - lastCrossingRate;
        boolean starting = gain * step > rate / 2;
        if (!(rate * dt > AT_REST) || (rate + (starting ? START_UP_STEPS * gain : 0)) * dt >= SMALL_COURANT) {
            return;
        }
        double share = share(level, dt);
        if (share < LEAST_SHARE) {
            found = new double[] {step, share};
            log.accept(String.format(
                    Locale.ROOT,
                    "Warning: the time step %.3g is so small (Courant number %.2g) that the transient tau is only"
                            + " %.2g %% of the steady one and loses its stabilising effect. Set method.tau ="
                            + " \"element-vector\", or take a larger step.",
                    dt,
                    rate * dt,
                    100 * share));
        }
    }

    /** The volume mean of the transient τ over the steady one, for the field where it is least. */
    private double share(TimeLevel level, double dt) {

        Kernels kernels = domain.kernels().plain();
        Inputs inputs = Inputs.of(level.stage().vector(Level.END), level.state().time());
        double[] totals = new Integrals(kernels, kernels.volume(), shares).totals(inputs.stepping(dt, 1, 0));
        domain.ranks().sum(totals);
        return Arrays.stream(totals).min().orElseThrow() / domain.volume();
    }

    @Override
    public void report(TimeLevel level, Map<String, Object> results) {
        if (found.length > 0) {
            results.put(NAME + "_from", (long) found[0]);
            results.put(NAME + "_tau_share", found[1]);
        }
    }

    @Override
    public void save(Map<String, double[]> parts) {
        if (found.length > 0) {
            parts.put(NAME, found);
        }
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        found = parts.getOrDefault(NAME, found);
    }
}
