package subscale.parallel.comm;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** What every {@link Communicator} must do. All ranks call {@link #verify}. */
public final class CommunicatorContract {
    private static final int MEGABYTE_OF_DOUBLES = 1 << 17;

    private CommunicatorContract() {}

    public static void verify(Communicator comm) {
        for (int length : new int[] {0, 1, 5, MEGABYTE_OF_DOUBLES, 3}) {
            sums(comm, length);
            exchanges(comm, length);
        }

        maxKeepsNaN(comm);
        comm.barrier();
        broadcasts(comm, "");
        broadcasts(comm, "Re_τ = 395");
        sendsAllToAll(comm);
        sumsHaveTheBitsOfABinomialTree(comm);
        for (int length : new int[] {1, 32, 1024, 16_000, 16_001, 25_000}) {
            everyPairSwaps(comm, length);
        }
    }

    /** Messages of up to 64 MB between every pair, so for a few ranks. */
    public static void verifyLongMessages(Communicator comm) {
        for (int length : new int[] {1 << 16, (1 << 16) + 1, 2 * MEGABYTE_OF_DOUBLES, 64 * MEGABYTE_OF_DOUBLES}) {
            everyPairSwaps(comm, length);
        }
        lastSendsToRoot(comm, 64 * MEGABYTE_OF_DOUBLES);
    }

    public static void everyPairSwaps(Communicator comm, int length) {
        int[] peers =
                IntStream.range(0, comm.size()).filter(r -> r != comm.rank()).toArray();
        double[][] send = new double[peers.length][];
        double[] mine = new double[length];
        for (int i = 0; i < length; i++) {
            mine[i] = (double) i * comm.size() + comm.rank();
        }
        Arrays.fill(send, mine);
        double[][] receive = new double[peers.length][length];
        comm.exchange(peers, send, receive);
        for (int p = 0; p < peers.length; p++) {
            int right = 0;
            while (right < length && receive[p][right] == (double) right * comm.size() + peers[p]) {
                right++;
            }
            assertThat(right)
                    .as("values from rank %d before a wrong one", peers[p])
                    .isEqualTo(length);
        }
    }

    /** One way only, and with the bits of signalling NaNs, which must not be made quiet. */
    public static void lastSendsToRoot(Communicator comm, int length) {
        int last = comm.size() - 1;
        long[] bits = new long[comm.isRoot() || comm.rank() == last ? length : 0];
        Arrays.setAll(bits, i -> 0x7ff0_0000_0000_0001L + i);
        long[][] toRank = new long[comm.size()][0];
        toRank[0] = comm.rank() == last ? bits : new long[0];
        long[] received = comm.allToAll(toRank)[last];
        assertThat(Arrays.mismatch(received, comm.isRoot() ? bits : new long[0]))
                .isEqualTo(-1);
    }

    /** One order of additions on every transport, so that a run does not depend on it. */
    private static void sumsHaveTheBitsOfABinomialTree(Communicator comm) {
        double[][] terms = new double[comm.size()][];
        Arrays.setAll(terms, rank -> new Random(rank).doubles(100, -1, 1).toArray());
        double[] values = terms[comm.rank()].clone();
        comm.sum(values);
        for (int stride = 1; stride < terms.length; stride *= 2) {
            for (int rank = 0; rank + stride < terms.length; rank += 2 * stride) {
                for (int i = 0; i < values.length; i++) {
                    terms[rank][i] += terms[rank + stride][i];
                }
            }
        }
        assertThat(values).isEqualTo(terms[0]);
    }

    private static void sums(Communicator comm, int length) {
        double[] values = ramp(length, comm.rank() + 1);
        comm.sum(values);
        assertThat(values).isEqualTo(ramp(length, comm.size() * (comm.size() + 1) / 2));
    }

    private static void maxKeepsNaN(Communicator comm) {
        for (int bad = 0; bad < comm.size(); bad++) {
            double[] values = {-1 - comm.rank(), comm.rank(), comm.rank() == bad ? Double.NaN : 1, -1 / 0.0, 1 / 0.0};
            comm.max(values);
            assertThat(values).isEqualTo(new double[] {-1, comm.size() - 1, Double.NaN, -1 / 0.0, 1 / 0.0});
        }
    }

    private static void broadcasts(Communicator comm, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        assertThat(comm.broadcast(comm.isRoot() ? bytes : new byte[2])).isEqualTo(bytes);
    }

    private static void exchanges(Communicator comm, int length) {
        int me = comm.rank();
        int[] peers = IntStream.range(0, comm.size()).filter(r -> r != me).toArray();
        double[][] send = new double[peers.length][];
        double[][] receive = new double[peers.length][];
        for (int i = 0; i < peers.length; i++) {
            send[i] = message(me, peers[i], length);
            receive[i] = new double[message(peers[i], me, length).length];
        }
        comm.exchange(peers, send, receive);
        for (int i = 0; i < peers.length; i++) {
            // The caller may reuse what it sent as soon as the call returns.
            Arrays.fill(send[i], Double.NaN);
            assertThat(receive[i]).isEqualTo(message(peers[i], me, length));
        }
    }

    /** Lengths differ by direction, and some directions carry no message. */
    private static double[] message(int from, int to, int length) {
        return ramp((from + 2 * to) % 5 == 4 ? 0 : length + from, 100 * from + to);
    }

    private static void sendsAllToAll(Communicator comm) {
        long[][] toRank = new long[comm.size()][];
        Arrays.setAll(toRank, to -> numbers(comm.rank(), to));
        long[][] expected = new long[comm.size()][];
        Arrays.setAll(expected, from -> numbers(from, comm.rank()));
        assertThat(comm.allToAll(toRank)).isDeepEqualTo(expected);
        assertThat(comm.allToAll(new long[comm.size()][0])).isDeepEqualTo(new long[comm.size()][0]);
    }

    private static long[] numbers(int from, int to) {
        return LongStream.range(0, (1 + from + 2 * to) % 4)
                .map(i -> Long.MAX_VALUE - 1000L * from - 10L * to - i)
                .toArray();
    }

    private static double[] ramp(int length, int slope) {
        return IntStream.rangeClosed(1, length)
                .mapToDouble(i -> (double) i * slope)
                .toArray();
    }
}
