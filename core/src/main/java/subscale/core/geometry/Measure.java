package subscale.core.geometry;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import subscale.core.spline.Rule;

/** Lengths, areas and volumes. Each knot span gets as many Gauss points as it takes to settle. */
public final class Measure {
    private static final double TOLERANCE = 1e-11;
    private static final List<Rule> RULES = IntStream.of(3, 4, 6, 9, 14, 21, 32, 48, 72, 108)
            .mapToObj(Rule::gauss)
            .toList();

    private Measure() {}

    /** The area or volume of the domain. */
    public static double of(Mesh mesh) {
        return mesh.patches().stream().mapToDouble(Measure::of).sum();
    }

    public static double of(Patch patch) {
        return straight(patch, -1) * patch.shape().map(Measure::of).orElse(1.0);
    }

    private static double of(Shape shape) {
        return integral(shape, x -> 1);
    }

    private static double integral(Shape shape, ToDoubleFunction<double[]> function) {
        return Cell.of(shape).stream()
                .mapToDouble(cell -> settled(rule -> {
                    double[] sum = {0};
                    cell.visit(
                            d -> rule,
                            (x, tangents, weight) ->
                                    sum[0] += weight * Triples.determinant(tangents) * function.applyAsDouble(x));
                    return Math.abs(sum[0]);
                }))
                .sum();
    }

    /** The integral over patches with shapes of a smooth, positive function, which must not vary along an extrusion. */
    public static double integral(Mesh mesh, ToDoubleFunction<double[]> function) {
        return mesh.patches().stream()
                .mapToDouble(
                        patch -> straight(patch, -1) * integral(patch.shape().orElseThrow(), function))
                .sum();
    }

    /** The length or area of a side. */
    public static double of(Patch patch, Side side) {
        return straight(patch, side.direction())
                * patch.shape()
                        .map(shape -> side.direction() >= shape.dimension()
                                ? of(shape)
                                : Cell.on(shape, side).stream()
                                        .mapToDouble(cell -> settled(rule -> of(List.of(cell), side, rule)))
                                        .sum())
                        .orElse(1.0);
    }

    static double of(List<Cell> cells, Side side, Rule rule) {
        double[] sum = {0};
        for (Cell cell : cells) {
            cell.visit(
                    d -> d == side.direction() ? Rule.end(side.isUpper()) : rule,
                    (x, tangents, weight) ->
                            sum[0] += weight * Triples.norm(Triples.cofactor(tangents, side.direction())));
        }
        return sum[0];
    }

    /** The product of the lengths of the directions that no shape maps, but for one. */
    private static double straight(Patch patch, int without) {
        return IntStream.range(patch.shape().map(Shape::dimension).orElse(0), patch.dimension())
                .filter(d -> d != without)
                .mapToDouble(d -> patch.axis(d).length())
                .reduce(1, (a, b) -> a * b);
    }

    private static double settled(ToDoubleFunction<Rule> integral) {
        double value = Double.NaN;
        for (Rule rule : RULES) {
            double previous = value;
            value = integral.applyAsDouble(rule);
            if (Math.abs(value - previous) <= TOLERANCE * value) {
                break;
            }
        }
        return value;
    }
}
