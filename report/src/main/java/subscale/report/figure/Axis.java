package subscale.report.figure;

/**
 * What an axis is asked to show.
 *
 * @param from its lower end, or NaN to follow the data
 * @param to its upper end, or NaN to follow the data
 */
public record Axis(Label label, boolean logarithmic, double from, double to) {
    public static Axis linear(Label label) {
        return new Axis(label, false, Double.NaN, Double.NaN);
    }

    public static Axis log(Label label) {
        return new Axis(label, true, Double.NaN, Double.NaN);
    }

    public Axis between(double lower, double upper) {
        return new Axis(label, logarithmic, lower, upper);
    }

    /** Whether the value has a place on this kind of axis. The limit keeps the last steps of a blow-up drawable. */
    boolean admits(double value) {
        return Math.abs(value) < 1e150 && (!logarithmic || value > 1e-150);
    }

    boolean covers(double value) {
        return admits(value) && (Double.isNaN(from) || value >= from) && (Double.isNaN(to) || value <= to);
    }
}
