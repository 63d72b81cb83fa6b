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
        sumsAreBitwiseEqual(comm);
        maxKeepsNaN(comm);
        comm.barrier();
        broadcasts(comm, "");
        broadcasts(comm, "Re_τ = 395");
        sendsAllToAll(comm);
    }

    private static void sums(Communicator comm, int length) {
        double[] values = ramp(length, comm.rank() + 1);
        comm.sum(values);
        assertThat(values).isEqualTo(ramp(length, comm.size() * (comm.size() + 1) / 2));
    }

    private static void sumsAreBitwiseEqual(Communicator comm) {
        double[] values = new Random(comm.rank()).doubles(100, -1, 1).toArray();
        comm.sum(values);
        byte[] roots = comm.broadcast(Arrays.toString(values).getBytes(StandardCharsets.UTF_8));
        assertThat(Arrays.toString(values)).isEqualTo(new String(roots, StandardCharsets.UTF_8));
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
