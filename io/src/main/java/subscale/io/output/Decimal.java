package subscale.io.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** The shortest decimal text that reads back as the same double; {@code Double.toString} is that only from Java 19. */
final class Decimal {
    private static final int MOST_DIGITS = 17;
    private static final int DIGITS_THAT_SURVIVE = 15;

    private Decimal() {}

    /** Always has a point or an exponent, so that tools which guess types see a real number. */
    static String shortest(double value) {
        if (value == 0 || !Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal decimal = fewestDigits(value).stripTrailingZeros();
        int exponent = decimal.precision() - decimal.scale() - 1;
        if (exponent < -4 || exponent > DIGITS_THAT_SURVIVE) {
            return decimal.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
        }
        return decimal.toPlainString() + (decimal.scale() > 0 ? "" : ".0");
    }

    private static BigDecimal fewestDigits(double value) {
        var exact = new BigDecimal(value);
        // Any shorter form of a normal double is its 15-digit form without the trailing zeros.
        int first = Math.abs(value) < Double.MIN_NORMAL ? 1 : DIGITS_THAT_SURVIVE;
        for (int digits = first; digits < MOST_DIGITS; digits++) {
            // Above a power of two the doubles are twice as far apart, so rounding up may work where nearest fails.
            for (RoundingMode mode : List.of(RoundingMode.HALF_EVEN, RoundingMode.UP)) {
                BigDecimal rounded = exact.round(new MathContext(digits, mode));
                if (Double.parseDouble(rounded.toString()) == value) {
                    return rounded;
                }
            }
        }
        return exact.round(new MathContext(MOST_DIGITS, RoundingMode.HALF_EVEN));
    }
}
