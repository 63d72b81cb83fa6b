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
    private final double[] values;

    private PointBasis(LocalBlock block, Index element, List<Double> parameters, int fields) {
        this.fields = fields;
        Patch patch = block.patch();
        double[][] along = IntStream.range(0, 3)
                .mapToObj(d -> patch.axis(d).evaluate(element.get(d), parameters.get(d), 0))
                .toArray(double[][]::new);
        Index first = Index.of(d -> patch.axis(d).first(element.get(d)));
        Index extent = Index.of(d -> along[d].length);
        points = new int[(int) extent.volume()];
        values = new double[points.length];
        for (int a = 0; a < points.length; a++) {
            Index at = extent.unflatten(a);
            points[a] = block.point(first.plus(at));
            values[a] = along[0][at.x()]
                    * along[1][at.y()]
                    * along[2][at.z()]
                    * block.weight(block.at(first.x() + at.x(), first.y() + at.y(), first.z() + at.z()));
        }
        double sum = Arrays.stream(values).sum();
        Arrays.setAll(values, a -> values[a] / sum);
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
        double sum = 0;
        for (int a = 0; a < points.length; a++) {
            sum += values[a] * vector[points[a] * fields + field];
        }
        return sum;
    }
}
