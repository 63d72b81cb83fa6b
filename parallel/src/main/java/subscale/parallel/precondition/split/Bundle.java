package subscale.parallel.precondition.split;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;
import subscale.core.codegen.Backend;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Side;
import subscale.core.space.Index;
import subscale.core.spline.Basis;

/**
 * The lattice lines of one patch, along one direction, that a rank solves. Their points are items of an array, ordered
 * [row][line], with empty rows at both ends and empty lines to fill the SIMD lanes.
 */
final class Bundle {
    private final int patch;
    private final int direction;
    private final Basis basis;
    private final Index across;
    private final long[] lines;
    private final int[] joined;
    private final int first;

    /** The lines are numbered by {@link #line} and rise. The bundle takes the items from {@code free} on. */
    Bundle(Mesh mesh, int patch, int direction, long[] lines, int free, Set<Face> onJoints) {
        this.patch = patch;
        this.direction = direction;
        this.lines = lines;
        basis = mesh.patch(patch).axis(direction);
        across = across(mesh, patch, direction);
        first = free + reach() * width();
        joined = Stream.of(Side.of(direction, false), Side.of(direction, true))
                .filter(side -> onJoints.contains(new Face(patch, side)))
                .mapToInt(this::rowAt)
                .toArray();
    }

    private int rowAt(Side side) {
        return side.isUpper() ? rows() - 1 : 0;
    }

    private static Index across(Mesh mesh, int patch, int direction) {
        return Index.of(d -> d == direction ? 1 : mesh.patch(patch).axis(d).functions());
    }

    /** The number, in its patch, of the line through a function. */
    static long line(Mesh mesh, int patch, int direction, Index function) {
        return across(mesh, patch, direction).flatten(function.with(direction, 0));
    }

    int patch() {
        return patch;
    }

    int rows() {
        return basis.functions();
    }

    int lines() {
        return lines.length;
    }

    /** The items in a row. */
    int width() {
        return (lines.length + Backend.lanes() - 1) / Backend.lanes() * Backend.lanes();
    }

    int degree() {
        return basis.degree();
    }

    /** How far from its diagonal a line's matrix has entries. */
    int reach() {
        return Math.max(1, Math.min(rows() - 1, (basis.isPeriodic() ? 2 : 1) * basis.degree()));
    }

    /** The first item of row 0. */
    int first() {
        return first;
    }

    /** The first item that the bundle does not need. */
    int end() {
        return first + (rows() + reach()) * width();
    }

    /** The rows at the ends that lie on a joint. Read only. */
    int[] joined() {
        return joined;
    }

    /**
     * The row of a function; negative beyond an end. A periodic line is folded, taking functions from its two ends in
     * turn, which makes its matrix banded.
     */
    int row(int function) {
        if (!basis.isPeriodic()) {
            return function < rows() ? function : -1;
        }
        int wrapped = Math.floorMod(function, rows());
        return Math.min(2 * wrapped, 2 * (rows() - wrapped) - 1);
    }

    int item(Index function) {
        int line = Arrays.binarySearch(lines, across.flatten(function.with(direction, 0)));
        return item(row(function.get(direction)), line);
    }

    int item(int row, int line) {
        return first + row * width() + line;
    }

    /** The indices in the patch of one of a line's functions. */
    Index function(int along, int line) {
        return across.unflatten(lines[line]).with(direction, along);
    }
}
