package subscale.core.space;

import java.util.stream.IntStream;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;

/** A block on its rank: the lattice of functions that touch it, and the local control point of each. */
public final class LocalBlock {
    private final Block block;
    private final Patch patch;
    private final Index first;
    private final Index extent;
    private final int[] points;
    private final double[] net;
    private final double[] weights;

    LocalBlock(Block block, Patch patch, int[] points) {
        this.block = block;
        this.patch = patch;
        this.first = block.firstFunction(patch);
        this.extent = block.functions(patch);
        this.points = points;
        net = patch.shape().isPresent() ? lattice(patch.lower().unrolled()) : new double[0];
        weights = patch.shape().filter(Shape::isRational).isPresent() && !patch.isDivConforming()
                ? IntStream.range(0, points.length)
                        .mapToDouble(i -> net[i * Shape.WIDTH + Shape.WEIGHT])
                        .toArray()
                : new double[0];
    }

    private double[] lattice(Patch lower) {
        Selection distinct = Selection.touching(block, lower);
        double[] all = ControlNet.of(lower, distinct);
        double[] lattice = new double[points.length * Shape.WIDTH];
        Index shift = extent.minus(block.functions(lower));
        block.functions(lower).forEach(at -> {
            long from = distinct.extent()
                    .flatten(Index.of(d -> distinct.place(d, lower.axis(d).wrap(first.get(d) + at.get(d)))));
            System.arraycopy(
                    all,
                    (int) from * Shape.WIDTH,
                    lattice,
                    (int) extent.flatten(at.plus(shift)) * Shape.WIDTH,
                    Shape.WIDTH);
        });
        return lattice;
    }

    /** The homogeneous control point of each lattice position; empty on a box. Read only. */
    public double[] net() {
        return net;
    }

    /** The NURBS weight of each lattice position; empty where the basis is polynomial. Read only. */
    public double[] weights() {
        return weights;
    }

    public double weight(int position) {
        return weights.length > 0 ? weights[position] : 1;
    }

    /** The weighted coefficient at a lattice position of a field, or of what {@link BlockPoints} has in its place. */
    double coefficient(double[] vector, int fields, int field, int position) {
        return field >= 0
                ? weight(position) * vector[points[position] * fields + field]
                : field == BlockPoints.WEIGHTS
                        ? weight(position)
                        : net[position * Shape.WIDTH + BlockPoints.ofShape(0) - field];
    }

    public Block block() {
        return block;
    }

    public Patch patch() {
        return patch;
    }

    /** The indices, in the patch, of the lattice's first function. */
    public Index first() {
        return first;
    }

    public Index extent() {
        return extent;
    }

    /** The local control point of each lattice position, x running fastest. Read only. */
    public int[] points() {
        return points;
    }

    /** Where in {@link #points} the function with these indices in the patch stands. */
    public int at(int i, int j, int k) {
        return i - first.x() + extent.x() * (j - first.y() + extent.y() * (k - first.z()));
    }

    public int point(Index function) {
        return points[at(function.x(), function.y(), function.z())];
    }
}
