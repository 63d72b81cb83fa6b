package subscale.core.geometry;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The worst value of some measure, and the coordinates of the place that has it. */
public record Extreme(double value, List<Double> at) {
    public static Extreme of(double value, double[] x, int dimension) {
        return new Extreme(value, Arrays.stream(x, 0, dimension).boxed().toList());
    }

    public Extreme larger(Extreme other) {
        return other.value > value ? other : this;
    }

    public static Optional<Extreme> largest(Stream<Extreme> all) {
        return all.reduce(Extreme::larger);
    }

    /** The place, for a message. */
    public String place() {
        double largest = at.stream().mapToDouble(Math::abs).max().orElseThrow();
        return at.stream()
                .map(x -> Math.abs(x) <= 1e-12 * largest
                        ? "0"
                        : new BigDecimal(x)
                                .round(new MathContext(6))
                                .stripTrailingZeros()
                                .toPlainString())
                .collect(Collectors.joining(", ", "(", ")"));
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.3g near %s", value, place());
    }
}
