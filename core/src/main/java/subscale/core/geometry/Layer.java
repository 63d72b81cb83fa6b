package subscale.core.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.spline.Basis;

/** The slab of a patch between one side and a nearby value of the parameter across it. */
public record Layer(Patch patch, Side side) {
    private static final int SAMPLES = 16;

    /** The share of the parameter at which the layer has a mean height over the side; 1 if it is never as high. */
    public double shareFor(double height) {
        List<double[]> feet = feet();
        double[] areas = feet.stream()
                .mapToDouble(at -> Triples.norm(Triples.cofactor(patch.tangents(at), side.direction())))
                .toArray();
        double wanted = height * Arrays.stream(areas).sum();
        double share = 1e-6;
        // The height is nearly proportional to the share.
        for (int step = 0; step < 30; step++) {
            double tried = share;
            double volume = IntStream.range(0, areas.length)
                    .mapToDouble(i -> areas[i] * height(feet.get(i), tried))
                    .sum();
            share = Math.min(1, tried * Math.pow(wanted / volume, step < 2 ? 1 : 0.6));
            if (Math.abs(share - tried) < 1e-9 * tried) {
                break;
            }
        }
        return share;
    }

    /** The heights of the patch's own first elements, at points all over the side. */
    Stream<Extreme> firstHeights() {
        Basis across = patch.axis(side.direction());
        double share = across.width(side.isUpper() ? across.elements() - 1 : 0) / across.length();
        return feet().stream().map(at -> Extreme.of(height(at, share), patch.position(at), patch.dimension()));
    }

    /** The parameters of the middles of equal cells on the side. Where nothing can vary, one will do. */
    private List<double[]> feet() {
        int mapped = patch.shape().map(Shape::dimension).orElse(0);
        int[] counts = IntStream.range(0, 3)
                .map(d -> d == side.direction() || d >= mapped ? 1 : mapped == 2 ? 4 * SAMPLES : SAMPLES / 2)
                .toArray();
        int[] strides = {1, counts[0], counts[0] * counts[1]};
        return IntStream.range(0, strides[2] * counts[2])
                .mapToObj(i -> IntStream.range(0, 3)
                        .mapToDouble(d -> patch.axis(d).breakAt(0)
                                + patch.axis(d).length()
                                        * (d == side.direction()
                                                ? (side.isUpper() ? 1 : 0)
                                                : (Math.floorDiv(i, strides[d]) % counts[d] + 0.5) / counts[d]))
                        .toArray())
                .toList();
    }

    /** Along the normal at the foot. */
    private double height(double[] foot, double share) {
        double[] top = foot.clone();
        top[side.direction()] +=
                (side.isUpper() ? -share : share) * patch.axis(side.direction()).length();
        return patch.offSide(side, foot, Triples.minus(patch.position(top), patch.position(foot)));
    }
}
