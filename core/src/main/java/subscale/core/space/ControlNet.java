package subscale.core.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Rotation;
import subscale.core.geometry.Shape;

/** The control points that a patch's shape has in the patch's own, finer bases. They are worked out where needed. */
public final class ControlNet {
    private ControlNet() {}

    /**
     * The homogeneous points of some functions, {@link Shape#WIDTH} numbers each. This is knot insertion and degree
     * elevation in one: the finer bases contain the shape's, so carrying the points over is exact. On a box, and along
     * an extrusion, they are the Greville points.
     */
    public static double[] of(Patch patch, Selection selection) {
        double[] net = patch.shape()
                .map(shape -> refined(shape, patch, selection))
                .orElseGet(() -> {
                    double[] unit =
                            new double[Math.toIntExact(selection.extent().volume() * Shape.WIDTH)];
                    Arrays.fill(unit, 1);
                    return unit;
                });
        int mapped = patch.shape().map(Shape::dimension).orElse(0);
        selection.extent().forEach(at -> {
            int point = (int) selection.extent().flatten(at) * Shape.WIDTH;
            for (int d = mapped; d < 3; d++) {
                net[point + d] = net[point + Shape.WEIGHT]
                        * patch.axis(d).greville(selection.function(at).get(d));
            }
        });
        return net;
    }

    private static double[] refined(Shape shape, Patch patch, Selection selection) {
        Remesh remesh = new Remesh(new Patch(shape), patch.unrolled(), selection);
        Selection source = remesh.source();
        DoubleStream.Builder coarse = DoubleStream.builder();
        source.extent().forEach(at -> {
            Index function = source.function(at);
            for (int entry = 0; entry < Shape.WIDTH; entry++) {
                coarse.add(
                        shape.net(function.x(), function.y(), function.z(), entry) / shape.net(0, 0, 0, Shape.WEIGHT));
            }
        });
        return remesh.apply(coarse.build().toArray(), Shape.WIDTH);
    }

    /** The weight of each of some functions. Divergence-conforming spaces have no weights. */
    public static double[] weights(Patch patch, Selection selection) {
        if (patch.isDivConforming()) {
            return DoubleStream.generate(() -> 1)
                    .limit(selection.extent().volume())
                    .toArray();
        }
        double[] net = of(patch, selection);
        return IntStream.range(0, net.length / Shape.WIDTH)
                .mapToDouble(i -> net[i * Shape.WIDTH + Shape.WEIGHT])
                .toArray();
    }

    /** Sets one scalar field, at some local points, to what a formula in x, y, z and t gives at their positions. */
    public static void sample(LocalSpace space, Expr formula, double time, int[] points, int field, double[] vector) {
        double[] x = positions(space);
        List<Coordinate> axes = List.of(Coordinate.X, Coordinate.Y, Coordinate.Z);
        for (int point : points) {
            vector[point * space.fields() + field] =
                    formula.evaluate(symbol -> symbol == Coordinate.T ? time : x[3 * point + axes.indexOf(symbol)]);
        }
    }

    /** The coordinates of each local point, three numbers each. */
    public static double[] positions(LocalSpace space) {
        double[] positions = new double[3 * space.points()];
        BitSet inBlocks = new BitSet();
        for (LocalBlock block : space.blocks()) {
            Selection all = Selection.touching(block.block(), block.patch());
            double[] net = of(block.patch(), all);
            int[] points = all.points(space);
            Arrays.stream(points).forEach(inBlocks::set);
            for (int i = 0; i < 3 * points.length; i++) {
                positions[3 * points[i / 3] + i % 3] =
                        net[i / 3 * Shape.WIDTH + i % 3] / net[i / 3 * Shape.WIDTH + Shape.WEIGHT];
            }
        }
        // A rank may hold an image, and its source only as a ghost.
        for (int image = space.images().first(); image < space.points(); image++) {
            int source = space.images().source(image);
            if (!inBlocks.get(source)) {
                Rotation back = space.mesh().sector().orElseThrow().inverse();
                double[] x = back.moved(Arrays.copyOfRange(positions, 3 * image, 3 * image + 3));
                System.arraycopy(x, 0, positions, 3 * source, 3);
            }
        }
        return positions;
    }

    /** The same for the functions of one scalar field, which differ from field to field on a div-conforming box. */
    public static double[] positions(LocalSpace space, int field) {
        Patch box = space.mesh().patch(0);
        if (!box.isDivConforming()) {
            return positions(space);
        }
        return IntStream.range(0, 3 * space.points())
                .mapToDouble(i -> {
                    int d = i % 3;
                    int place =
                            space.numbering().site(space.number(i / 3)).index().get(d);
                    return box.basis(field, d).greville(Math.max(0, box.functionAt(field, d, place)));
                })
                .toArray();
    }
}
