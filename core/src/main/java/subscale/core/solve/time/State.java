package subscale.core.solve.time;

import subscale.core.form.Inputs;

/** A solution at one time level: this rank's spline coefficients and their rates. */
public final class State {
    private final double[] values;
    private final double[] rates;
    private long step;
    private double time;
    private double dt;

    /** The state at step 0, with zero rates. */
    public State(double[] values) {
        this.values = values;
        rates = new double[values.length];
    }

    public double[] values() {
        return values;
    }

    public double[] rates() {
        return rates;
    }

    public long step() {
        return step;
    }

    public double time() {
        return time;
    }

    /** The length of the step that led here; zero at step 0. */
    public double dt() {
        return dt;
    }

    public void moveTo(long newStep, double newTime, double lastDt) {
        step = newStep;
        time = newTime;
        dt = lastDt;
    }

    /** For forms that depend on the fields alone. */
    public Inputs inputs() {
        return Inputs.of(values, time);
    }
}
