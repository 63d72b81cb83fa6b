package subscale.core.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.spline.Basis;

/**
 * Where a mesh is worst. An element is measured by the lines between the middles of its opposite sides. Of a large mesh
 * only some elements are looked at, among them those where the knots are most uneven.
 *
 * @param skewness how far the angle between two such lines is from a right one, in degrees
 * @param stretching the ratio of the lengths of neighbours, along the line through both, across joints too
 * @param aspect the ratio of an element's longest line to its shortest
 */
public record Quality(Extreme skewness, Extreme stretching, Extreme aspect, Map<String, Heights> firstHeights) {
    /** About as many elements are looked at. */
    private static final int BUDGET = 8_000;

    /** Of the elements on a boundary, along its normal. */
    public record Heights(Extreme least, Extreme most) {}

    public static Quality of(Mesh mesh) {
        List<Extreme> skewness = new ArrayList<>();
        List<Extreme> stretching = new ArrayList<>();
        List<Extreme> aspect = new ArrayList<>();
        Map<Face, Joint> joints = new HashMap<>();
        mesh.joints().forEach(joint -> joints.put(joint.first(), joint));
        int n = mesh.dimension();
        for (int p = 0; p < mesh.patches().size(); p++) {
            Patch patch = mesh.patch(p);
            for (int[] element : chosen(patch, (double) BUDGET / mesh.patches().size())) {
                double[] centre = position(patch, element, 0, 0);
                double[][] lines = IntStream.range(0, n)
                        .mapToObj(d -> line(patch, element, d))
                        .toArray(double[][]::new);
                double skew = 0;
                double ratio = 1;
                for (int d = 0; d < n; d++) {
                    skew = Math.max(skew, Math.abs(Math.toDegrees(Triples.angle(lines[d], lines[(d + 1) % n])) - 90));
                    for (double next : neighbours(mesh, joints, p, element, d)) {
                        ratio = Math.max(ratio, Math.max(next / Triples.norm(lines[d]), Triples.norm(lines[d]) / next));
                    }
                }
                DoubleSummaryStatistics lengths =
                        Arrays.stream(lines).mapToDouble(Triples::norm).summaryStatistics();
                skewness.add(Extreme.of(skew, centre, n));
                stretching.add(Extreme.of(ratio, centre, n));
                aspect.add(Extreme.of(lengths.getMax() / lengths.getMin(), centre, n));
            }
        }
        Map<String, Heights> heights = new LinkedHashMap<>();
        mesh.boundaries().forEach((name, faces) -> {
            List<Extreme> all = faces.stream()
                    .flatMap(face -> new Layer(mesh.patch(face.patch()), face.side()).firstHeights())
                    .sorted(Comparator.comparingDouble(Extreme::value))
                    .toList();
            heights.put(name, new Heights(all.get(0), all.get(all.size() - 1)));
        });
        return new Quality(worst(skewness), worst(stretching), worst(aspect), heights);
    }

    private static Extreme worst(List<Extreme> all) {
        return Extreme.largest(all.stream()).orElseThrow();
    }

    private static List<int[]> chosen(Patch patch, double budget) {
        int mapped = patch.shape().map(Shape::dimension).orElse(0);
        int[][] indices = IntStream.range(0, 3)
                .mapToObj(d -> chosen(
                        patch.axis(d),
                        d < mapped
                                ? (int) Math.ceil(Math.pow(budget / (mapped < patch.dimension() ? 3 : 1), 1.0 / mapped))
                                : 1))
                .toArray(int[][]::new);
        List<int[]> elements = new ArrayList<>();
        for (int k : indices[2]) {
            for (int j : indices[1]) {
                Arrays.stream(indices[0]).forEach(i -> elements.add(new int[] {i, j, k}));
            }
        }
        return elements;
    }

    /** Evenly spread ones, the last, the thinnest, the widest, and the one that differs most from the next. */
    private static int[] chosen(Basis axis, int count) {
        int n = axis.elements();
        Stream<IntToDoubleFunction> measures = Stream.of(
                e -> e,
                axis::width,
                e -> -axis.width(e),
                e -> Math.abs(Math.log(axis.width(Math.min(n - 1, e + 1)) / axis.width(e))));
        return IntStream.concat(
                        IntStream.range(0, count).map(i -> (int) ((long) i * n / count)),
                        measures.limit(axis.isUniform() ? 1 : 4).mapToInt(measure -> IntStream.range(0, n)
                                .reduce(0, (a, b) -> measure.applyAsDouble(b) > measure.applyAsDouble(a) ? b : a)))
                .distinct()
                .toArray();
    }

    private static double[] position(Patch patch, int[] element, int direction, double xi) {
        double[] at = new double[3];
        Arrays.setAll(at, d -> patch.axis(d).position(element[d], d == direction ? xi : 0));
        return patch.position(at);
    }

    private static double[] line(Patch patch, int[] element, int direction) {
        return Triples.minus(position(patch, element, direction, 1), position(patch, element, direction, -1));
    }

    /** The lengths of the next element along a direction, and of those across the joints that start from its patch. */
    private static List<Double> neighbours(Mesh mesh, Map<Face, Joint> joints, int p, int[] element, int direction) {
        Basis axis = mesh.patch(p).axis(direction);
        List<Double> lengths = new ArrayList<>();
        if (element[direction] + 1 < axis.elements() || axis.isPeriodic()) {
            int[] next = element.clone();
            next[direction] = (element[direction] + 1) % axis.elements();
            lengths.add(Triples.norm(line(mesh.patch(p), next, direction)));
        }
        for (boolean upper : List.of(false, true)) {
            Joint joint = joints.get(new Face(p, Side.of(direction, upper)));
            if (joint != null && element[direction] == (upper ? axis.elements() - 1 : 0)) {
                Patch other = mesh.patch(joint.second().patch());
                int[] next = new int[3];
                for (int d = 0; d < 3; d++) {
                    int last = other.axis(joint.directions().get(d)).elements() - 1;
                    next[joint.directions().get(d)] = d == direction
                            ? (joint.second().side().isUpper() ? last : 0)
                            : joint.reversed().get(d) ? last - element[d] : element[d];
                }
                lengths.add(Triples.norm(line(other, next, joint.second().side().direction())));
            }
        }
        return lengths;
    }
}
