package subscale.core.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;
import subscale.core.solve.linear.Pattern;
import subscale.core.space.Images;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.space.LocalSpace;
import subscale.core.spline.Basis;

/** Which local control points share an element of this rank. An image counts as its source. */
public final class Sparsity {
    private Sparsity() {}

    /** The pattern of those pairs, to be eliminated in lattice order, which suits incomplete factors best. */
    public static Pattern of(LocalSpace space) {
        Images images = space.images();
        int[][] columns = new int[images.first()][0];
        for (LocalBlock block : space.blocks()) {
            int[][][] reach =
                    IntStream.range(0, 3).mapToObj(d -> reach(block, d)).toArray(int[][][]::new);
            int[] points = Arrays.stream(block.points()).map(images::source).toArray();
            block.extent().forEach(at -> {
                Index low = Index.of(d -> reach[d][0][at.get(d)]);
                Index size = Index.of(d -> reach[d][1][at.get(d)]).minus(low);
                int row = images.source(block.point(block.first().plus(at)));
                int n = columns[row].length;
                int[] all = Arrays.copyOf(columns[row], n + (int) size.volume());
                for (int line = 0; line < size.y() * size.z(); line++, n += size.x()) {
                    int from = block.at(low.x(), low.y() + line % size.y(), low.z() + line / size.y());
                    System.arraycopy(points, from, all, n, size.x());
                }
                columns[row] = all;
            });
        }
        int[] order = space.blocks().stream()
                .flatMapToInt(block -> Arrays.stream(block.points()))
                .map(images::source)
                .distinct()
                .toArray();
        return new Pattern(order, columns);
    }

    /** For each function along a direction, the first function it meets and one past the last. */
    private static int[][] reach(LocalBlock block, int d) {
        Basis basis = block.patch().axis(d);
        int[][] reach = new int[2][block.extent().get(d)];
        Arrays.fill(reach[0], Integer.MAX_VALUE);
        for (int e = block.block().from().get(d); e < block.block().to().get(d); e++) {
            for (int function = basis.first(e); function < basis.end(e); function++) {
                int i = function - block.first().get(d);
                reach[0][i] = Math.min(reach[0][i], basis.first(e));
                reach[1][i] = basis.end(e);
            }
        }
        return reach;
    }
}
