package subscale.core.space;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import subscale.core.geometry.Patch;
import subscale.core.spline.Basis;

/** The functions of a patch whose index in each direction is in a list. Data on it is ordered [z][y][x][field]. */
public final class Selection {
    /** Receives a box of the patch's lattice, and where it starts in the selection. */
    @FunctionalInterface
    public interface Boxes {
        void accept(Index inPatch, Index inSelection, Index extent);
    }

    private final int patch;
    private final int[][] indices;

    /** The indices may come in any order and more than once. */
    public Selection(int patch, IntFunction<IntStream> byDirection) {
        this.patch = patch;
        indices = IntStream.range(0, 3)
                .mapToObj(d -> byDirection.apply(d).distinct().sorted().toArray())
                .toArray(int[][]::new);
    }

    /** The functions whose home element is in a block. The blocks of a patch share its functions out this way. */
    public static Selection homedIn(LocalBlock local) {
        Block block = local.block();
        return new Selection(block.patch(), d -> {
            Basis axis = local.patch().axis(d);
            return IntStream.range(
                            local.first().get(d),
                            local.first().get(d) + local.extent().get(d))
                    .map(axis::wrap)
                    .filter(i -> block.from().get(d) <= axis.home(i)
                            && axis.home(i) < block.to().get(d));
        });
    }

    /** The functions that are not zero on a block. */
    public static Selection touching(Block block, Patch patch) {
        Index first = block.firstFunction(patch);
        return new Selection(block.patch(), d -> IntStream.range(
                        first.get(d), first.get(d) + block.functions(patch).get(d))
                .map(patch.axis(d)::wrap));
    }

    public int patch() {
        return patch;
    }

    public Index extent() {
        return Index.of(d -> indices[d].length);
    }

    public IntStream indices(int direction) {
        return Arrays.stream(indices[direction]);
    }

    /** Where an index of the patch stands in the list of a direction. */
    public int place(int direction, int index) {
        return Arrays.binarySearch(indices[direction], index);
    }

    /** The function at a position of the selection. */
    public Index function(Index position) {
        return Index.of(d -> indices[d][position.get(d)]);
    }

    /** The local point of each function, in the order of the data. */
    public int[] points(LocalSpace space) {
        IntStream.Builder points = IntStream.builder();
        extent().forEach(at -> points.add(space.find(patch, function(at))));
        return points.build().toArray();
    }

    /** Visits the fewest boxes that make up the selection. */
    public void forEachBox(Boxes boxes) {
        int[][] starts = Arrays.stream(indices)
                .map(list -> IntStream.rangeClosed(0, list.length)
                        .filter(i -> i == 0 || i == list.length || list[i] != list[i - 1] + 1)
                        .toArray())
                .toArray(int[][]::new);
        Index.of(d -> starts[d].length - 1).forEach(run -> {
            Index first = Index.of(d -> starts[d][run.get(d)]);
            boxes.accept(
                    function(first),
                    first,
                    Index.of(d -> starts[d][run.get(d) + 1]).minus(first));
        });
    }
}
