package subscale.parallel.precondition.split;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;
import subscale.core.algebra.Expr;
import subscale.core.codegen.Backend;
import subscale.core.form.Inputs;
import subscale.core.geometry.Mesh;
import subscale.core.kernel.Kernels;
import subscale.core.kernel.MatrixKernel;
import subscale.core.kernel.Region;
import subscale.core.kernel.Sparsity;
import subscale.core.solve.linear.BlockMatrix;
import subscale.core.solve.linear.Eigenfunctions;
import subscale.core.solve.linear.Elimination;
import subscale.core.solve.linear.Pattern;
import subscale.core.solve.linear.SparseCholesky;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.Block;
import subscale.core.space.LocalSpace;
import subscale.core.space.Numbering;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Route;
import subscale.parallel.operator.Domain;

/**
 * Inverts the Laplacian of an {@link Extrusion} directly, with its coefficient averaged along z: transform along z,
 * solve on the plane for each mode, transform back. The ranks share first the columns and then the modes.
 */
final class ModalPressure implements PressureSolver {
    private static final int LANES = SparseCholesky.LANES;

    /** Beyond this many points in the plane, factoring takes too long. */
    private static final int LARGEST_PLANE = 40_000;

    /** A plane this small is solved in the time that the messages of a multigrid cycle take. */
    private static final int SMALL_PLANE = 5000;

    /** With more ranks than this for each mode, multigrid on a rank's own points is faster than a whole plane. */
    private static final int RANKS_PER_MODE = 4;

    private final Communicator ranks;
    private final Extrusion extrusion;
    private final LocalSpace plane;
    private final Pattern pattern;
    private final Eigenfunctions modes;
    private final int count;
    /** The point of the plane that each owned point stands over. */
    private final int[] feet;

    private final int width;
    private final double[] columns;
    private final double[] transformed;
    private final double[] planes;
    private final Route toColumns;
    private final Route toPlanes;
    private final SpanTransform analysis;
    private final SpanTransform synthesis;
    private final SparseCholesky[] factors;

    /** Whether this is faster than multigrid. */
    static boolean suits(Extrusion extrusion, int ranks) {
        long points = new Numbering(extrusion.plane().mesh()).count();
        return points <= SMALL_PLANE
                || (points <= LARGEST_PLANE
                        && ranks <= RANKS_PER_MODE * extrusion.span().functions());
    }

    /** A factor's entries for each point grow with the logarithm of the plane's size, and the square of the degree. */
    static double bytes(Extrusion extrusion, int ranks) {
        Mesh flat = extrusion.plane().mesh();
        double points = (double) new Numbering(flat).count();
        double entries = points * 2.3 * Math.pow(flat.highestDegree(), 2) * Math.log(points);
        double groups = Math.ceil((double) extrusion.span().functions() / LANES / ranks);
        return entries * (Integer.BYTES + Double.BYTES + groups * LANES * Float.BYTES);
    }

    /** Collective. */
    ModalPressure(Domain domain, Extrusion extrusion) {
        this.extrusion = extrusion;
        ranks = domain.ranks();
        Mesh flat = extrusion.plane().mesh();
        plane = new LocalSpace(
                flat,
                IntStream.range(0, flat.patches().size())
                        .mapToObj(p -> Block.whole(flat, p))
                        .toList(),
                1);
        pattern = Sparsity.of(plane);
        modes = extrusion.modes();
        count = extrusion.span().functions();
        int firstColumn = first(ranks.rank(), plane.points());
        int ownColumns = first(ranks.rank() + 1, plane.points()) - firstColumn;
        width = (ownColumns + Backend.lanes() - 1) / Backend.lanes() * Backend.lanes();
        columns = new double[SpanTransform.paddedRows(count) * width];
        transformed = columns.clone();
        analysis = new SpanTransform(modes.rows(), domain.kernels().backend());
        synthesis = new SpanTransform(
                CommonOps_DDRM.transpose(modes.rows(), null), domain.kernels().backend());

        feet = new int[domain.space().ownedPoints()];
        Route.Requests requests = new Route.Requests(ranks);
        for (int point = 0; point < feet.length; point++) {
            Numbering.Site site = domain.space().numbering().site(domain.space().number(point));
            feet[point] = plane.find(
                    plane.numbering().number(site.patch(), site.index().with(2, 0)));
            requests.add(
                    point,
                    holder(feet[point], plane.points()),
                    (long) feet[point] * count + site.index().z());
        }
        toColumns = new Route(ranks, requests, key -> (int) (key % count * width + key / count - firstColumn), 1);

        int firstGroup = first(ranks.rank(), groups());
        factors = newFactors(
                first(ranks.rank() + 1, groups()) - firstGroup, domain.kernels().backend());
        planes = new double[factors.length * plane.points() * LANES];
        requests = new Route.Requests(ranks);
        for (int mode = 0; mode < count; mode++) {
            for (int column = 0; column < ownColumns; column++) {
                long key = ((long) (mode / LANES) * plane.points() + firstColumn + column) * LANES + mode % LANES;
                requests.add(mode * width + column, holder(mode / LANES, groups()), key);
            }
        }
        toPlanes = new Route(ranks, requests, key -> (int) (key - (long) firstGroup * plane.points() * LANES), 1);
    }

    private SparseCholesky[] newFactors(int groups, Backend backend) {
        if (groups == 0) {
            return new SparseCholesky[0];
        }
        int[][] entries =
                IntStream.range(0, pattern.rows()).mapToObj(pattern::columns).toArray(int[][]::new);
        Elimination elimination = new Elimination(entries);
        return IntStream.range(0, groups)
                .mapToObj(group -> new SparseCholesky(elimination, entries, backend))
                .toArray(SparseCholesky[]::new);
    }

    private int groups() {
        return (count + LANES - 1) / LANES;
    }

    /** The first of some items that falls to a rank. */
    private int first(int rank, int items) {
        return (int) (((long) items * rank + ranks.size() - 1) / ranks.size());
    }

    private int holder(int item, int items) {
        return (int) ((long) item * ranks.size() / items);
    }

    @Override
    public void rebuild(double[] coefficient) {
        double[] mean = new double[plane.points()];
        for (int point = 0; point < feet.length; point++) {
            mean[feet[point]] += coefficient[point] / count;
        }
        ranks.sum(mean);
        if (factors.length == 0) {
            return;
        }
        Laplacian flat = extrusion.plane();
        Inputs inputs = Laplacian.inputs(mean);
        BlockMatrix stiffness = new BlockMatrix(pattern, 1);
        BlockMatrix mass = new BlockMatrix(pattern, 1);
        assemble(stiffness, Region.volume(plane), flat.stiffness(), inputs);
        assemble(stiffness, Region.surface(plane, flat.open()), flat.robin(), inputs);
        assemble(mass, Region.volume(plane), flat.weightedMass(), inputs);
        int firstMode = first(ranks.rank(), groups()) * LANES;
        for (int mode = firstMode; mode < Math.min(count, firstMode + factors.length * LANES); mode++) {
            boolean pinned = mode == 0 && extrusion.whole().floats();
            double eigenvalue = pinned ? 0 : modes.value(mode);
            factors[(mode - firstMode) / LANES].factor(mode % LANES, row -> {
                double[] values = Arrays.copyOf(stiffness.values(row), stiffness.values(row).length);
                Vectors.add(values, eigenvalue, mass.values(row));
                // Doubling one diagonal entry fixes the constant, and changes nothing else.
                values[pattern.find(row, row, 0)] *= pinned && row == 0 ? 2 : 1;
                return values;
            });
        }
    }

    private void assemble(BlockMatrix matrix, List<Region> regions, Expr integrand, Inputs inputs) {
        new MatrixKernel(new Kernels(plane, Backend.PLAIN), regions, integrand, new boolean[1]).addTo(matrix, inputs);
    }

    @Override
    public void solve(double[] atPoints) {
        toColumns.backward(atPoints, columns);
        analysis.apply(columns, transformed, width);
        toPlanes.backward(transformed, planes);
        for (int group = 0; group < factors.length; group++) {
            factors[group].solve(planes, group * plane.points() * LANES);
        }
        toPlanes.forward(planes, transformed);
        synthesis.apply(transformed, columns, width);
        toColumns.forward(columns, atPoints);
    }
}
