package subscale.simulation.setup;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.sections.Sampling;

/** Places probes and lines in a domain. A point on a curved wall cannot be typed exactly, so a near miss is mended. */
public record SamplePoints(Mesh mesh) {
    /** The share of a line's length that may be clipped from each end. More is taken for a mistake. */
    private static final double MOST_CLIPPED = 0.1;

    /** What rounding to three digits can do to a number. */
    private static final double ROUNDING = 5e-3;

    private static final int HALVINGS = 45;

    /** Refuses a case with a probe or a line that is outside. */
    void require(Case input) {
        input.sampling().probes().forEach((name, x) -> {
            if (probe(x).isEmpty()) {
                throw outside(input, "probes." + name, x);
            }
        });
        input.sampling().lines().forEach((name, line) -> {
            Sampling.Line clipped = new Sampling.Line(
                    end(line, 0).orElseThrow(() -> outside(input, "lines." + name + ".from", line.from())),
                    end(line, 1).orElseThrow(() -> outside(input, "lines." + name + ".to", line.to())),
                    line.count());
            for (List<Double> x : clipped.points()) {
                if (!isInside(x)) {
                    throw outside(input, "lines." + name, x);
                }
            }
        });
    }

    private static BadInputException outside(Case input, String key, List<Double> x) {
        return input.refusal(key, "the point " + x + " is outside the domain");
    }

    /** The part of a line that is in the domain, with as many points. */
    public Sampling.Line clipped(Sampling.Line line) {
        return new Sampling.Line(end(line, 0).orElseThrow(), end(line, 1).orElseThrow(), line.count());
    }

    private Optional<List<Double>> end(Sampling.Line line, double fraction) {
        if (isInside(line.at(fraction))) {
            return Optional.of(line.at(fraction));
        }
        List<Double> within = line.at(Math.abs(fraction - MOST_CLIPPED));
        return isInside(within) ? Optional.of(crossing(within, line.at(fraction))) : Optional.empty();
    }

    /** The point itself or, if it misses a curved domain by less than its last digit, a point on the wall nearby. */
    public Optional<List<Double>> probe(List<Double> x) {
        if (isInside(x)) {
            return Optional.of(x);
        }
        double size = x.stream().mapToDouble(Math::abs).max().orElseThrow();
        double reach = x.stream()
                .mapToDouble(value -> BigDecimal.valueOf(value).ulp().doubleValue())
                .reduce(ROUNDING * size, Math::min);
        return IntStream.range(0, mesh.isBox() ? 0 : x.size() == 2 ? 9 : 27)
                .mapToObj(k -> IntStream.range(0, x.size())
                        .mapToObj(d -> x.get(d) + reach * (k / (int) Math.pow(3, d) % 3 - 1))
                        .toList())
                .filter(this::isInside)
                .map(within -> crossing(within, x))
                .min(Comparator.comparingDouble(on -> new Sampling.Line(x, on, 2).length()));
    }

    private List<Double> crossing(List<Double> inside, List<Double> outside) {
        Sampling.Line way = new Sampling.Line(inside, outside, 2);
        double reached = 0;
        for (int k = 1; k <= HALVINGS; k++) {
            double next = reached + Math.scalb(1.0, -k);
            reached = isInside(way.at(next)) ? next : reached;
        }
        return way.at(reached);
    }

    private boolean isInside(List<Double> x) {
        return mesh.locate(x).isPresent();
    }
}
