package subscale.parallel.operator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Problem;
import subscale.core.kernel.MatrixKernel;
import subscale.core.kernel.Sparsity;
import subscale.core.solve.linear.BlockMatrix;

/** A tangent as the sum of one sparse matrix per rank, each assembled from that rank's elements. */
public final class DistributedMatrix {
    private final Domain domain;
    private final List<MatrixKernel> kernels;
    private final BlockMatrix local;
    private final int[] peers;
    /** For each peer, the blocks sent and received, as pairs of a row and a position in it; negative if absent here. */
    private final int[][] sent;

    private final int[][] received;

    public DistributedMatrix(Domain domain, Problem problem, int fill) {
        this.domain = domain;
        kernels = domain.parts(
                problem,
                (regions, integrand) ->
                        new MatrixKernel(domain.kernels(), regions, integrand, Field.evolving(problem.fields())));
        local = new BlockMatrix(
                Sparsity.of(domain.space()).withFill(fill), domain.space().fields());
        int[][] shared = domain.ghosts().shared();
        peers = IntStream.range(0, shared.length)
                .filter(rank -> shared[rank].length > 0)
                .toArray();
        sent = new int[peers.length][];
        long[][] offered = new long[shared.length][0];
        for (int p = 0; p < peers.length; p++) {
            IntStream.Builder blocks = IntStream.builder();
            offered[peers[p]] = couplings(shared[peers[p]], blocks);
            sent[p] = blocks.build().toArray();
        }
        long[][] coming = domain.ranks().allToAll(offered);
        received = Arrays.stream(peers)
                .mapToObj(peer -> locate(shared[peer], coming[peer]))
                .toArray(int[][]::new);
    }

    /** Finds the blocks between shared points, and names each by the places of its row and column in that list. */
    private long[] couplings(int[] shared, IntStream.Builder blocks) {
        int[] place = new int[local.rows()];
        Arrays.fill(place, -1);
        for (int i = 0; i < shared.length; i++) {
            place[shared[i]] = i;
        }
        LongStream.Builder names = LongStream.builder();
        for (int row : shared) {
            int[] columns = local.columns(row);
            for (int at = 0; at < columns.length; at++) {
                if (place[columns[at]] >= 0) {
                    blocks.add(row).add(at);
                    names.add((long) place[row] * shared.length + place[columns[at]]);
                }
            }
        }
        return names.build().toArray();
    }

    private int[] locate(int[] shared, long[] names) {
        int[] blocks = new int[2 * names.length];
        for (int i = 0; i < names.length; i++) {
            blocks[2 * i] = shared[(int) (names[i] / shared.length)];
            blocks[2 * i + 1] = local.find(blocks[2 * i], shared[(int) (names[i] % shared.length)], 0);
        }
        return blocks;
    }

    /** Returns this rank's term of the sum. */
    public BlockMatrix assemble(Inputs inputs) {
        local.clear();
        kernels.forEach(kernel -> kernel.addTo(local, inputs));
        return local;
    }

    /** y = A x for an x with current ghosts, without boundary conditions. */
    public void multiply(double[] x, double[] y) {
        local.multiply(x, y);
        domain.space().images().clear(y);
        domain.ghosts().accumulate(y);
    }

    /**
     * Adds what other ranks assembled between this rank's points, which makes its matrix the diagonal block of the
     * whole for an overlapping subdomain. This uses up the assembly: {@link #multiply} needs a new one.
     */
    public BlockMatrix toSubdomain() {
        int area = local.blockSize() * local.blockSize();
        double[][] out = new double[peers.length][];
        double[][] in = new double[peers.length][];
        for (int p = 0; p < peers.length; p++) {
            out[p] = new double[Math.multiplyExact(sent[p].length / 2, area)];
            in[p] = new double[Math.multiplyExact(received[p].length / 2, area)];
            for (int i = 0; i < sent[p].length; i += 2) {
                System.arraycopy(local.values(sent[p][i]), sent[p][i + 1] * area, out[p], i / 2 * area, area);
            }
        }
        domain.ranks().exchange(peers, out, in);
        for (int p = 0; p < peers.length; p++) {
            for (int i = 0; i < received[p].length; i += 2) {
                int at = received[p][i + 1];
                for (int k = 0; at >= 0 && k < area; k++) {
                    local.values(received[p][i])[at * area + k] += in[p][i / 2 * area + k];
                }
            }
        }
        return local;
    }
}
