package subscale.core.geometry.build;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Nets;
import subscale.core.geometry.Overlaps;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.core.geometry.Triples;
import subscale.core.spline.Basis;
import subscale.core.spline.Collocation;

/**
 * Makes patches of a structured grid, with its indices as their parameters and its cells as their elements. The splines
 * interpolate local cubics through the points, and are only continuous at corners.
 *
 * @param coarsening about this many cells along each direction make one element
 * @param cornerAngle a line that turns by more degrees at a point has a corner there
 * @param gap points that are no further apart are one, unless that is a good part of a cell
 */
public record GridFit(int degree, int coarsening, double cornerAngle, double gap) {
    private static final int STENCIL = 4;

    /** The free sides of block 1 are named {@code block1_imin} and so on. */
    public CoarseMesh layout(List<GridBlock> grid) {
        GridTopology topology = new GridTopology(grid, gap, cornerAngle);
        Blocks blocks = new Blocks();
        List<GridBlock> owners = new ArrayList<>();
        for (int b = 0; b < grid.size(); b++) {
            int block = b;
            int[][] cuts = IntStream.range(0, 3)
                    .mapToObj(d -> d < grid.get(block).dimension() ? topology.cuts(block, d) : new int[2])
                    .toArray(int[][]::new);
            int ni = cuts[0].length - 1;
            int nj = cuts[1].length - 1;
            for (int piece = 0; piece < ni * nj * (cuts[2].length - 1); piece++) {
                int[] at = {piece % ni, piece / ni % nj, piece / ni / nj};
                List<int[]> ends = IntStream.range(0, 3)
                        .mapToObj(d -> IntStream.rangeClosed(cuts[d][at[d]], cuts[d][at[d] + 1])
                                .filter(i ->
                                        i == cuts[d][at[d]] || i == cuts[d][at[d] + 1] || topology.isKink(block, d, i))
                                .toArray())
                        .toList();
                Shape shape = shape(grid.get(b), point -> topology.position(block, point), ends);
                blocks.add(
                        shape,
                        shape.axes().stream()
                                .limit(shape.dimension())
                                .map(Spacing::of)
                                .toList());
                grid.get(b)
                        .sides()
                        .forEach(side -> blocks.name(
                                side,
                                "block" + (block + 1) + "_" + "ijk".charAt(side.direction())
                                        + (side.isUpper() ? "max" : "min")));
                owners.add(grid.get(b));
            }
        }
        CoarseMesh layout = blocks.computed(List.of());
        Overlaps.refuse(layout.coarse());
        for (Map.Entry<String, List<Face>> named : layout.coarse().boundaries().entrySet()) {
            Mesh mesh = layout.coarse();
            layout = layout.fitted(
                    named.getKey(),
                    named.getValue().stream()
                            .flatMap(face -> errors(mesh.patch(face.patch()), face.side(), owners.get(face.patch()))));
        }
        return layout;
    }

    /** The patch over some smooth stretches in each direction, which are given by the indices of their ends. */
    private Shape shape(GridBlock block, IntFunction<double[]> positions, List<int[]> ends) {
        int[] from = ends.stream().mapToInt(along -> along[0]).toArray();
        int[] to = ends.stream().mapToInt(along -> along[along.length - 1]).toArray();
        double[] net = points(block, from, to)
                .mapToObj(positions)
                .map(Nets::unweighted)
                .flatMapToDouble(DoubleStream::of)
                .toArray();
        int[] counts = IntStream.range(0, 3).map(d -> to[d] - from[d] + 1).toArray();
        List<Basis> axes = new ArrayList<>();
        for (int d = 0; d < block.dimension(); d++) {
            int[] stretches = ends.get(d);
            axes.add(basis(stretches));
            Collocation solver = new Collocation(axes.get(d));
            double[] sites = solver.sites();
            net = Nets.along(
                    net,
                    counts,
                    d,
                    line -> solver.solve(Arrays.stream(sites)
                            .map(site -> between(line, stretches, site))
                            .toArray()));
        }
        return new Shape(axes, net);
    }

    private static IntStream points(GridBlock block, int[] from, int[] to) {
        return IntStream.rangeClosed(from[2], to[2])
                .flatMap(k -> IntStream.rangeClosed(from[1], to[1]).flatMap(j -> IntStream.rangeClosed(from[0], to[0])
                        .map(i -> i + j * block.stride(1) + k * block.stride(2))));
    }

    private Basis basis(int[] ends) {
        DoubleStream.Builder knots = DoubleStream.builder().add(ends[0]);
        for (int s = 0; s < ends.length; s++) {
            for (int copy = 0; copy < degree; copy++) {
                knots.add(ends[s]);
            }
            int cells = s + 1 < ends.length ? ends[s + 1] - ends[s] : 0;
            int elements = (cells + coarsening - 1) / coarsening;
            for (int e = 1; e < elements; e++) {
                knots.add(ends[s] + (double) e * cells / elements);
            }
        }
        return Basis.open(degree, knots.add(ends[ends.length - 1]).build().toArray());
    }

    /** The polynomial through the points of a line that are nearest to a site, and in the same smooth stretch. */
    private static double between(double[] line, int[] ends, double site) {
        int cell = Math.min((int) site, ends[ends.length - 1] - 1);
        int found = Arrays.binarySearch(ends, cell);
        int stretch = found >= 0 ? found : -found - 2;
        int first = Math.max(ends[stretch], Math.min(cell - 1, ends[stretch + 1] - STENCIL + 1));
        int last = Math.min(first + STENCIL - 1, ends[stretch + 1]);
        double sum = 0;
        for (int i = first; i <= last; i++) {
            double lagrange = 1;
            for (int j = first; j <= last; j++) {
                lagrange *= j == i ? 1 : (site - j) / (i - j);
            }
            sum += lagrange * line[i - ends[0]];
        }
        return sum;
    }

    /** The distances of the grid's points from a side, but for those of round-off. */
    private static Stream<Extreme> errors(Patch patch, Side side, GridBlock block) {
        int[] from =
                patch.axes().stream().mapToInt(axis -> (int) axis.breakAt(0)).toArray();
        int[] to = IntStream.range(0, 3)
                .map(d -> d < block.dimension() ? from[d] + (int) patch.axis(d).length() : 0)
                .toArray();
        int across = side.direction();
        from[across] = side.isUpper() ? to[across] : from[across];
        to[across] = from[across];
        return points(block, from, to).boxed().flatMap(point -> {
            double[] at = IntStream.range(0, 3)
                    .mapToDouble(d -> block.index(point, d))
                    .toArray();
            double[] x = block.position(point);
            double distance = patch.offSide(side, at, Triples.minus(x, patch.position(at)));
            return Stream.of(Extreme.of(distance, x, block.dimension()))
                    .filter(any -> distance > 1e-12 * (Triples.norm(x) + block.shortestEdge(point)));
        });
    }
}
