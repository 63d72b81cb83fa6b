package subscale.io.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import subscale.core.geometry.build.GridBlock;
import subscale.io.BadInputException;

/**
 * One of the forms that a Plot3D grid may have. Nothing in a file says which it is, but few make its length add up.
 *
 * @param sizes the points along each index of each block
 * @param header the number of integers before the first coordinate
 * @param blanked whether each block ends with an integer for each point
 */
record Plot3dLayout(List<List<Integer>> sizes, int header, boolean blanked) {
    /** No block that can be read has more. Text that is taken for binary integers always does. */
    private static final double MOST_POINTS = 1e9;

    /** An iblank is 1, a small code or a block's number. The bits of a coordinate make a larger integer. */
    private static final double MOST_BLANK = 1 << 23;

    /** The forms that the first integers allow. The function gives 0 where there is no such integer. */
    static List<Plot3dLayout> possible(IntUnaryOperator integers) {
        List<Plot3dLayout> layouts = new ArrayList<>();
        for (int first : new int[] {1, 0}) {
            for (int indices : new int[] {3, 2}) {
                int blocks = first == 1 ? integers.applyAsInt(0) : 1;
                List<List<Integer>> sizes = new ArrayList<>();
                while (sizes.size() < blocks) {
                    int at = first + indices * sizes.size();
                    List<Integer> size = IntStream.range(at, at + indices)
                            .map(integers)
                            .boxed()
                            .toList();
                    if (size.stream().anyMatch(n -> n < 1)
                            || size.stream().filter(n -> n > 1).count() < 2
                            || points(size) > MOST_POINTS) {
                        break;
                    }
                    sizes.add(size);
                }
                if (blocks > 0 && sizes.size() == blocks) {
                    layouts.add(new Plot3dLayout(sizes, first + indices * blocks, false));
                    layouts.add(new Plot3dLayout(sizes, first + indices * blocks, true));
                }
            }
        }
        return layouts;
    }

    private static double points(List<Integer> size) {
        return size.stream().mapToDouble(n -> n).reduce(1, (a, b) -> a * b);
    }

    /** The length of the whole file, from those of an integer and of a coordinate. */
    double length(int integer, int real) {
        return (double) header * integer
                + sizes.stream()
                        .mapToDouble(size -> points(size) * (size.size() * real + (blanked ? integer : 0)))
                        .sum();
    }

    /** Reads what follows the header. */
    List<GridBlock> read(String name, DoubleSupplier coordinates, DoubleSupplier blanks) {
        List<GridBlock> blocks = new ArrayList<>();
        // Gmsh writes the surfaces of its volumes as blocks too.
        boolean solid = sizes.stream().anyMatch(size -> size.size() == 3 && !size.contains(1));
        for (int b = 0; b < sizes.size(); b++) {
            List<Integer> size = sizes.get(b);
            String block = name + ": block " + (b + 1);
            int points = (int) points(size);
            double[] x = new double[3 * points];
            Arrays.setAll(x, i -> i < size.size() * points ? coordinates.getAsDouble() : 0);
            if (!Arrays.stream(x).allMatch(Double::isFinite)) {
                throw new BadInputException(block + " has a coordinate that is not finite.");
            }
            for (int i = 0; blanked && i < points; i++) {
                double blank = blanks.getAsDouble();
                if (blank != Math.rint(blank) || Math.abs(blank) > MOST_BLANK) {
                    throw new BadInputException(block + " ends with numbers that are no values of iblank.");
                }
                if (blank == 0) {
                    throw new BadInputException(
                            block + " has blanked points, as in an overset grid. Blocks must meet point to point.");
                }
            }
            int[] counts = IntStream.concat(size.stream().mapToInt(n -> n).filter(n -> n > 1), IntStream.of(1))
                    .limit(3)
                    .toArray();
            if (counts[2] > 1 || !solid) {
                blocks.add(new GridBlock(counts, solid ? x : flattened(x, block)));
            }
        }
        return blocks;
    }

    /** A flat grid in the plane of x and z, as in NASA's codes, gets its z for y. */
    private static double[] flattened(double[] x, String block) {
        int points = x.length / 3;
        double[] extents = IntStream.range(0, 3)
                .mapToObj(c -> Arrays.stream(x, c * points, (c + 1) * points).summaryStatistics())
                .mapToDouble(range -> range.getMax() - range.getMin())
                .toArray();
        if (extents[1] < 1e-6 * extents[2]) {
            System.arraycopy(x, 2 * points, x, points, points);
        } else if (extents[2] > 1e-6 * (extents[0] + extents[1])) {
            throw new BadInputException(
                    block + " is a surface in space. A grid of two indices must have a constant z or y.");
        }
        Arrays.fill(x, 2 * points, x.length, 0);
        return x;
    }
}
