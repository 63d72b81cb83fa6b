package subscale.core.geometry.build;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Side;
import subscale.core.geometry.Triples;

/** The points of one block of a structured grid, the first index running fastest. A flat one has one layer. */
public final class GridBlock {
    /** A turn of fewer degrees may be due to rounding. */
    private static final double SLIGHT = 1;

    private static final double STANDS_OUT = 4;

    /** A smooth spline might run backwards beside a larger ratio of neighbouring edges. */
    private static final double JUMP = 2.5;

    private final int[] counts;
    private final double[] coordinates;

    /** Three counts; and all x, then all y, then all z. The block keeps the arrays. */
    public GridBlock(int[] counts, double[] coordinates) {
        this.counts = counts;
        this.coordinates = coordinates;
    }

    public int dimension() {
        return counts[2] == 1 ? 2 : 3;
    }

    int count(int direction) {
        return counts[direction];
    }

    int points() {
        return coordinates.length / 3;
    }

    int stride(int direction) {
        return direction == 0 ? 1 : stride(direction - 1) * counts[direction - 1];
    }

    /** A point's index along one direction. */
    int index(int point, int direction) {
        return point / stride(direction) % counts[direction];
    }

    boolean isOn(int point, Side side) {
        return index(point, side.direction()) == (side.isUpper() ? counts[side.direction()] - 1 : 0);
    }

    Stream<Side> sides() {
        return Stream.of(Side.values()).limit(2L * dimension());
    }

    double[] position(int point) {
        return new double[] {coordinates[point], coordinates[points() + point], coordinates[2 * points() + point]};
    }

    /** The shortest edge at a point, but for those that have collapsed. */
    double shortestEdge(int point) {
        double[] x = position(point);
        double[] edges = sides().filter(side -> !isOn(point, side))
                .mapToDouble(side ->
                        Triples.distance(x, position(point + (side.isUpper() ? 1 : -1) * stride(side.direction()))))
                .toArray();
        double roundOff = 1e-13 * (Triples.norm(x) + Arrays.stream(edges).sum());
        return Arrays.stream(edges).filter(edge -> edge > roundOff).min().orElse(0);
    }

    /**
     * The inner grid planes of a direction at which a line on the surface has a corner, or its spacing a jump. A corner
     * turns by more than an angle, or by far more than the points beside it.
     */
    BitSet kinks(int direction, double degrees) {
        BitSet kinks = new BitSet();
        int n = counts[direction];
        for (int first = 0; first < points(); first++) {
            int start = first;
            if (index(start, direction) > 0
                    || sides().noneMatch(side -> side.direction() != direction && isOn(start, side))) {
                continue;
            }
            double[][] edges = IntStream.range(1, n)
                    .map(i -> start + i * stride(direction))
                    .mapToObj(point -> Triples.minus(position(point), position(point - stride(direction))))
                    .toArray(double[][]::new);
            double[] turns = IntStream.range(0, n)
                    .mapToDouble(i -> i % (n - 1) == 0 ? 0 : Math.toDegrees(Triples.angle(edges[i - 1], edges[i])))
                    .toArray();
            boolean collapsed = Arrays.stream(edges).mapToDouble(Triples::norm).sum() < 1e-9 * shortestEdge(start);
            for (int i = 1; i < n - 1 && !collapsed; i++) {
                double ratio = Triples.norm(edges[i]) / Triples.norm(edges[i - 1]);
                if (turns[i] > Math.min(degrees, SLIGHT + STANDS_OUT * Math.max(turns[i - 1], turns[i + 1]))
                        || Math.max(ratio, 1 / ratio) > JUMP) {
                    kinks.set(i);
                }
            }
        }
        return kinks;
    }
}
