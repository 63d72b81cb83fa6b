package subscale.report.figure;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.ui.RectangleEdge;

/**
 * The range and the ticks of an axis.
 *
 * @param title the label of the axis, with the power of ten that was taken out of its numbers
 */
record Scale(Label title, boolean logarithmic, double lower, double upper, List<Tick> ticks) {
    private static final int MOST_STEPS = 7;
    private static final int MOST_DECADES = 8;

    /** A minor tick has no text. */
    record Tick(double value, Label label) {
        boolean isMajor() {
            return !label.spans().isEmpty();
        }

        double length() {
            return isMajor() ? 5 : 2.5;
        }
    }

    /** Fits the values, with a share of their range to spare at each free end. */
    static Scale of(Axis axis, DoubleStream values, double spare) {
        DoubleSummaryStatistics data = values.filter(axis::covers).summaryStatistics();
        double least = data.getCount() == 0 ? 1 : data.getMin();
        double most = data.getCount() == 0 ? 1 : data.getMax();
        return axis.logarithmic() ? log(axis, least, most) : linear(axis, least, most, spare, MOST_STEPS);
    }

    /** A linear scale with as many numbers as its length on the page has room for. */
    static Scale between(Label title, double lower, double upper, double length) {
        double steps = Math.max(2, Math.min(MOST_STEPS, length / (2 * Canvas.EM)));
        return linear(Axis.linear(title).between(lower, upper), lower, upper, 0, steps);
    }

    /** Where a value lies, from 0 at the lower end to 1 at the upper. */
    double fraction(double value) {
        return logarithmic ? Math.log(value / lower) / Math.log(upper / lower) : (value - lower) / (upper - lower);
    }

    /** The axis by which JFreeChart places the data. It has no ticks, since choosing them would open a font. */
    ValueAxis toAxis() {
        ValueAxis axis = logarithmic
                ? new LogAxis() {
                    @Override
                    public List<Object> refreshTicks(Graphics2D g, AxisState s, Rectangle2D r, RectangleEdge e) {
                        return List.of();
                    }
                }
                : new NumberAxis() {
                    @Override
                    public List<Object> refreshTicks(Graphics2D g, AxisState s, Rectangle2D r, RectangleEdge e) {
                        return List.of();
                    }
                };
        axis.setRange(lower, upper);
        axis.setVisible(false);
        return axis;
    }

    private static Scale linear(Axis axis, double least, double most, double spare, double steps) {
        double size = Math.max(Math.abs(least), Math.abs(most));
        // Rounding noise about a constant is drawn as a constant.
        double margin = most - least > 1e-5 * size ? spare * (most - least) : size > 1e-100 ? 0.05 * size : 1;
        double lower = Double.isNaN(axis.from()) ? least - margin : axis.from();
        lower = Double.isNaN(axis.from()) && least >= 0 && size > 0 ? Math.max(0, lower) : lower;
        double upper = Double.isNaN(axis.to()) ? Math.max(most, lower) + margin : axis.to();
        upper = upper > lower ? upper : lower + Math.max(1, Math.abs(lower));

        double rough = (upper - lower) / steps;
        int power = (int) Math.floor(Math.log10(rough));
        double leading = rough / Math.pow(10, power);
        BigDecimal step = BigDecimal.valueOf(leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10)
                .scaleByPowerOfTen(power)
                .stripTrailingZeros();
        int parts = step.unscaledValue().intValue() == 2 ? 4 : 5;
        int order = (int) Math.floor(Math.log10(Math.max(Math.abs(lower), Math.abs(upper))));
        int factor = order < -2 || order > 4 ? order : 0;
        double minor = step.doubleValue() / parts;
        List<Tick> ticks = new ArrayList<>();
        for (long i = (long) Math.ceil(lower / minor - 1e-6); i <= upper / minor + 1e-6; i++) {
            String text = i % parts != 0
                    ? ""
                    : i == 0
                            ? "0"
                            : step.multiply(BigDecimal.valueOf(i / parts))
                                    .scaleByPowerOfTen(-factor)
                                    .toPlainString();
            ticks.add(new Tick((double) i * minor, Label.of(text.replace('-', '−'))));
        }
        Label title = factor == 0 ? axis.label() : axis.label().then(Label.of(" × " + powerOfTen(-factor)));
        return new Scale(title, false, lower, upper, ticks);
    }

    private static Scale log(Axis axis, double least, double most) {
        double upper = Double.isNaN(axis.to()) ? most * 1.1 * Math.pow(most / least, 0.02) : axis.to();
        double lower =
                Double.isNaN(axis.from()) ? Math.max(least / 1.1, upper * Math.pow(10, -MOST_DECADES)) : axis.from();
        lower = Math.min(lower, upper / 1.5);
        double decades = Math.log10(upper / lower);
        if (decades < 1) {
            Scale even = between(axis.label(), lower, upper, Frame.WIDTH);
            return new Scale(even.title, true, lower, upper, even.ticks);
        }
        List<Tick> ticks = new ArrayList<>();
        for (int power = (int) Math.floor(Math.log10(lower)); power <= Math.log10(upper); power++) {
            for (int digit = 1; digit <= 9; digit++) {
                BigDecimal exact = BigDecimal.valueOf(digit).scaleByPowerOfTen(power);
                boolean spelled = decades < 1.8 && lower > 1e-3 && upper < 1e4;
                String text = spelled && 10 % digit == 0 ? exact.toPlainString() : digit == 1 ? powerOfTen(power) : "";
                if (exact.doubleValue() >= lower && exact.doubleValue() <= upper) {
                    ticks.add(new Tick(exact.doubleValue(), Label.of(text)));
                }
            }
        }
        return new Scale(axis.label(), true, lower, upper, ticks);
    }

    private static String powerOfTen(int power) {
        return "10^{" + Integer.toString(power).replace('-', '−') + "}";
    }
}
