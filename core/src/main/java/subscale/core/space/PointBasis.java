package subscale.core.space;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.geometry.Location;
import subscale.core.geometry.Patch;

/** The functions that are not zero at one point, with their values there. */
public final class PointBasis {
    private final int fields;
    private final int[] points;

    /** By scalar field. */
    private final double[][] values;

    /** The rows of the Piola map, one for each component of the velocity; none if there is no such map. */
    private final double[][] piola;

    private PointBasis(LocalBlock block, Index element, List<Double> parameters, int fields) {
        this.fields = fields;
        Patch patch = block.patch();
        Index first = Index.of(d -> patch.axis(d).first(element.get(d)));
        Index extent = Index.of(d -> patch.axis(d).degree() + 1);
        int[] positions = IntStream.range(0, (int) extent.volume())
                .mapToObj(a -> first.plus(extent.unflatten(a)))
                .mapToInt(function -> block.at(function.x(), function.y(), function.z()))
                .toArray();
        points = Arrays.stream(positions)
                .map(position -> block.points()[position])
                .toArray();
        values = new double[fields][];
        for (int f = 0; f < fields; f++) {
            values[f] = f == 0 || patch.isDivConforming()
                    ? weighted(products(patch, f, element, parameters), block, positions)
                    : values[0];
        }
        piola = patch.isPiolaMapped()
                ? Arrays.copyOf(
                        patch.piola(parameters.stream()
                                .mapToDouble(Double::doubleValue)
                                .toArray()),
                        patch.dimension())
                : new double[0][];
    }

    private static double[] products(Patch patch, int field, Index element, List<Double> parameters) {
        double[][] along = IntStream.range(0, 3)
                .mapToObj(d -> patch.axis(d).evaluate(element.get(d), parameters.get(d), 0, patch.isLowered(field, d)))
                .toArray(double[][]::new);
        Index extent = Index.of(d -> along[d].length);
        return IntStream.range(0, (int) extent.volume())
                .mapToObj(extent::unflatten)
                .mapToDouble(at -> along[0][at.x()] * along[1][at.y()] * along[2][at.z()])
                .toArray();
    }

    private static double[] weighted(double[] products, LocalBlock block, int[] positions) {
        Arrays.setAll(products, a -> products[a] * block.weight(positions[a]));
        double sum = Arrays.stream(products).sum();
        return Arrays.stream(products).map(product -> product / sum).toArray();
    }

    /** Present on exactly one rank: the one that holds the point's element. */
    public static Optional<PointBasis> at(LocalSpace space, Location location) {
        Patch patch = space.mesh().patch(location.patch());
        Index element =
                Index.of(d -> patch.axis(d).elementAt(location.parameters().get(d)));
        return space.blocks().stream()
                .filter(block -> block.block().contains(location.patch(), element))
                .findAny()
                .map(block -> new PointBasis(block, element, location.parameters(), space.fields()));
    }

    /** One scalar field of a vector whose ghosts are current. */
    public double value(double[] vector, int field) {
        if (field >= piola.length) {
            return spline(vector, field);
        }
        double sum = 0;
        for (int k = 0; k < piola.length; k++) {
            sum += piola[field][k] * spline(vector, k);
        }
        return sum;
    }

    private double spline(double[] vector, int field) {
        double sum = 0;
        for (int a = 0; a < points.length; a++) {
            sum += values[field][a] * vector[points[a] * fields + field];
        }
        return sum;
    }
}
