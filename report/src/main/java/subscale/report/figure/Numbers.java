package subscale.report.figure;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers for people to read, in the markup of {@link subscale.report.figure.Label#of}. */
public final class Numbers {
    /** The half-width of a 95 % interval, in standard errors. */
    public static final double INTERVAL = 1.96;

    private Numbers() {}

    public static String of(double value, int digits) {
        if (!Double.isFinite(value)) {
            return "–";
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits));
        int order = rounded.precision() - rounded.scale() - 1;
        String text = order < -4 || order > 6
                ? rounded.scaleByPowerOfTen(-order).stripTrailingZeros().toPlainString() + " × 10^{" + order + "}"
                : rounded.stripTrailingZeros().toPlainString();
        return text.replace('-', '−');
    }

    /** A mean and its 95 % interval, to two digits of the interval. */
    public static String withError(double value, double standardError) {
        if (!Double.isFinite(value + standardError) || standardError <= 1e-7 * Math.abs(value) + 1e-12) {
            return of(value, 4);
        }
        BigDecimal half = new BigDecimal(INTERVAL * standardError).round(new MathContext(2));
        BigDecimal mean = new BigDecimal(value).setScale(half.scale(), RoundingMode.HALF_EVEN);
        return mean.toPlainString().replace('-', '−') + "\u00a0±\u00a0" + half.toPlainString();
    }

    public static String percent(double fraction) {
        return of(100 * fraction, 2) + "\u00a0%";
    }

    public static String count(double value) {
        return Double.isFinite(value)
                ? String.format(Locale.ROOT, "%,.0f", value).replace(',', '\u202f')
                : "–";
    }
}
