package subscale.parallel.precondition;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import subscale.core.kernel.Sparsity;
import subscale.core.solve.linear.BlockMatrix;
import subscale.core.solve.linear.BlockRows;
import subscale.core.solve.linear.Pattern;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/**
 * The Galerkin correction P (Pᵀ A P)⁻¹ Pᵀ r, where P interpolates from a {@link CoarseLattice} and is zero in the fixed
 * entries. It keeps A P, which is much smaller than A, to find the residual that the correction leaves.
 */
final class CoarseLevel {
    private final DistributedEquations equations;
    private final Domain domain;
    private final int fields;
    private final CoarseLattice lattice;
    /** 0 in the fixed entries, and 1 in the others. */
    private final double[] free;
    /** For each local point, the nodes in its row of A P, and a block for each. */
    private final int[][] reached;

    private final double[][] products;
    private final BlockMatrix share;
    private final CoarseSolver solver;
    private final double[] atNodes;

    /** Collective. */
    CoarseLevel(DistributedEquations equations) {
        this.equations = equations;
        domain = equations.domain();
        fields = domain.space().fields();
        lattice = new CoarseLattice(domain.space());
        free = new double[domain.space().entries()];
        Arrays.fill(free, 1);
        for (int entry : equations.fixed()) {
            free[entry] = 0;
        }
        Pattern fine = Sparsity.of(domain.space());
        reached = new int[fine.rows()][];
        products = new double[fine.rows()][];
        BitSet[] coupled = new BitSet[lattice.size()];
        Arrays.setAll(coupled, node -> new BitSet());
        for (int point = 0; point < fine.rows(); point++) {
            BitSet row = new BitSet();
            for (int column : fine.columns(point)) {
                for (int node : lattice.nodes(column)) {
                    row.set(node);
                }
            }
            reached[point] = row.stream().toArray();
            products[point] = new double[reached[point].length * fields * fields];
            for (int node : lattice.nodes(point)) {
                coupled[node].or(row);
            }
        }
        Pattern pattern = new Pattern(
                IntStream.range(0, lattice.size()).toArray(),
                Arrays.stream(coupled).map(row -> row.stream().toArray()).toArray(int[][]::new));
        share = new BlockMatrix(pattern, fields);
        solver = new CoarseSolver(
                domain.ranks(),
                IntStream.range(0, lattice.size()).mapToLong(lattice::number).toArray(),
                pattern,
                fields);
        atNodes = new double[lattice.size() * fields];
    }

    /** Takes this rank's part of A, as assembled from its own elements. Collective. */
    void rebuild(BlockMatrix assembled) {
        int area = fields * fields;
        int[] place = new int[lattice.size()];
        Arrays.fill(place, -1);
        share.clear();
        for (int point = 0; point < reached.length; point++) {
            int[] row = reached[point];
            for (int at = 0; at < row.length; at++) {
                place[row[at]] = at;
            }
            multiplyRow(assembled, point, place);
            int[] nodes = lattice.nodes(point);
            for (int k = 0; k < nodes.length; k++) {
                for (int at = 0, to = -1; at < row.length; at++) {
                    to = share.find(nodes[k], row[at], to + 1);
                    add(share.values(nodes[k]), to * area, lattice.weights(point)[k], products[point], at * area);
                }
            }
            for (int node : row) {
                place[node] = -1;
            }
        }
        solver.factor(share, equations.problem().floating());
    }

    /** One row of A P. A node without a place is reached only through ILU's fill, which is still zero. */
    private void multiplyRow(BlockMatrix assembled, int point, int[] place) {
        double[] block = new double[fields * fields];
        int[] columns = assembled.columns(point);
        double[] values = assembled.values(point);
        Arrays.fill(products[point], 0);
        for (int at = 0; at < columns.length; at++) {
            for (int i = 0, k = 0; i < fields; i++) {
                for (int j = 0; j < fields; j++, k++) {
                    block[k] =
                            free[point * fields + i] * values[at * block.length + k] * free[columns[at] * fields + j];
                }
            }
            int[] nodes = lattice.nodes(columns[at]);
            for (int k = 0; k < nodes.length; k++) {
                if (place[nodes[k]] >= 0) {
                    add(products[point], place[nodes[k]] * block.length, lattice.weights(columns[at])[k], block, 0);
                }
            }
        }
    }

    private void add(double[] to, int toAt, double weight, double[] from, int fromAt) {
        for (int k = 0; k < fields * fields; k++) {
            to[toAt + k] += weight * from[fromAt + k];
        }
    }

    /** Finds the correction for a residual, and leaves in its place what remains of it. Collective. */
    void reduce(double[] residual) {
        Arrays.fill(atNodes, 0);
        for (int point = 0; point < domain.space().ownedPoints(); point++) {
            int[] nodes = lattice.nodes(point);
            double[] weights = lattice.weights(point);
            for (int k = 0; k < nodes.length; k++) {
                for (int f = 0; f < fields; f++) {
                    atNodes[nodes[k] * fields + f] += weights[k] * residual[point * fields + f];
                }
            }
        }
        solver.solve(atNodes);
        for (int point = 0; point < reached.length; point++) {
            BlockRows.addProducts(
                    fields,
                    reached[point],
                    products[point],
                    0,
                    reached[point].length,
                    -1,
                    atNodes,
                    residual,
                    point * fields);
        }
        domain.ghosts().accumulate(residual);
    }

    /** Adds the correction that {@link #reduce} found, ghosts included. */
    void addTo(double[] correction) {
        for (int point = 0; point < reached.length; point++) {
            int[] nodes = lattice.nodes(point);
            double[] weights = lattice.weights(point);
            for (int k = 0; k < nodes.length; k++) {
                for (int f = 0, i = point * fields; f < fields; f++, i++) {
                    correction[i] += free[i] * weights[k] * atNodes[nodes[k] * fields + f];
                }
            }
        }
        domain.space().images().fill(correction);
    }
}
