package subscale.core.kernel;

import java.util.List;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.form.Inputs;
import subscale.core.space.Index;

/**
 * Expressions sampled on a block's share of a lattice that divides every element equally. A point between two
 * elements is taken from the upper one, so the blocks of a patch give disjoint boxes, the same on any rank count.
 */
public final class Samples {
    private final Sweep sweep;
    private final Index perElement;
    private final Index offset;
    private final Index count;
    private final Optional<SingularPoints> singular;

    /** The region's rules must be {@link subscale.core.spline.Rule#lattice}s. */
    public Samples(Kernels kernels, Region region, List<Expr> outputs) {
        this(kernels, region, outputs, SingularPoints.of(kernels, region, outputs));
    }

    Samples(Kernels kernels, Region region, List<Expr> outputs, Optional<SingularPoints> singular) {
        this.singular = singular;
        sweep = kernels.sweeps(List.of(region), outputs)[0];
        perElement = Index.of(d -> Math.max(1, region.rules().get(d).size() - 1));
        offset = Index.of(d -> region.elements().from().get(d) * perElement.get(d));
        count = Index.of(d -> {
            boolean last = region.elements().to().get(d)
                    == region.block().patch().axis(d).elements();
            return region.elements().extent().get(d) * perElement.get(d)
                    + (last && region.rules().get(d).size() > 1 ? 1 : 0);
        });
    }

    public int patch() {
        return sweep.tile().region().elements().patch();
    }

    /** Where the box starts in the patch's lattice. */
    public Index offset() {
        return offset;
    }

    public Index count() {
        return count;
    }

    /** Samples the expressions in consecutive groups of the given sizes. Each group is ordered [z][y][x][member]. */
    public double[][] take(Inputs inputs, int... groupSizes) {
        double[][] groups = new double[groupSizes.length][];
        for (int g = 0; g < groups.length; g++) {
            groups[g] = new double[Math.toIntExact(count.volume() * groupSizes[g])];
        }
        sweep.run(inputs, tile -> {
            for (int g = 0, output = 0; g < groups.length; g++) {
                for (int member = 0; member < groupSizes[g]; member++) {
                    copy(tile, tile.outputAt(output++), groups[g], groupSizes[g], member);
                }
            }
        });
        singular.ifPresent(points -> points.mend(inputs, groups, groupSizes));
        return groups;
    }

    // Elements come in rising order, so the upper one overwrites a shared point.
    private void copy(Tile tile, int from, double[] group, int size, int member) {
        for (int qz = 0; qz < tile.axis(2).points(); qz++) {
            int k = tile.elementZ() * perElement.z() + qz - offset.z();
            for (int qy = 0; qy < tile.axis(1).points(); qy++) {
                int j = tile.elementY() * perElement.y() + qy - offset.y();
                int line = from + qz * tile.planeLength() + qy * tile.lineLength();
                for (int lane = 0; lane < tile.elements() && k < count.z() && j < count.y(); lane++) {
                    int first = tile.elementX(lane) * perElement.x() - offset.x();
                    for (int qx = 0; qx < tile.axis(0).points() && first + qx < count.x(); qx++) {
                        double value = tile.work()[line + qx * tile.lanes() + lane];
                        // Derivatives have no value where a patch's map is singular.
                        group[((k * count.y() + j) * count.x() + first + qx) * size + member] =
                                Double.isFinite(value) ? value : 0;
                    }
                }
            }
        }
    }
}
