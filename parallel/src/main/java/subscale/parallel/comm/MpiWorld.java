package subscale.parallel.comm;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;

/**
 * This process in a running MPI job. Any thread may call it: no call waits for another process, and a lock makes them
 * one at a time, so the library need not offer MPI_THREAD_MULTIPLE.
 */
public final class MpiWorld {
    private static final int THREAD_SERIALIZED = 2;
    private static final int ERROR_BYTES = 1024;

    /** A call takes under a microsecond, so trying again is quicker than sleeping. */
    private static final int TRIES = 2000;

    private final ReentrantLock lock = new ReentrantLock();
    private final AtomicInteger posting = new AtomicInteger();
    private final long world;
    private final long bytes;
    private final long noStatus;
    private final int anySource;
    private final int process;
    private final int processes;

    static FunctionMapper names() {
        return (library, method) -> Calls.symbol(method.getName());
    }

    /** Open MPI's handles are addresses, and MPICH's are the constants of its mpi.h. Both fit a register. */
    MpiWorld(NativeLibrary library, MpiFamily family) {
        Native.register(Calls.class, library);
        boolean open = family == MpiFamily.OPEN_MPI;
        world = open ? address(library, "ompi_mpi_comm_world") : 0x44000000;
        bytes = open ? address(library, "ompi_mpi_byte") : 0x4c00010d;
        long errorsReturn = open ? address(library, "ompi_mpi_errors_return") : 0x54000001;
        noStatus = open ? 0 : 1;
        anySource = open ? -1 : -2;
        int[] result = new int[1];
        check(Calls.initThread(0, 0, THREAD_SERIALIZED, result));
        if (result[0] < THREAD_SERIALIZED) {
            throw new MpiException("This MPI library was built without MPI_THREAD_SERIALIZED, which Subscale needs.");
        }
        check(Calls.commSetErrhandler(world, errorsReturn));
        check(Calls.commRank(world, result));
        process = result[0];
        check(Calls.commSize(world, result));
        processes = result[0];
    }

    private static long address(NativeLibrary library, String symbol) {
        return Pointer.nativeValue(library.getGlobalVariableAddress(symbol));
    }

    /** This process's rank in MPI_COMM_WORLD. */
    public int process() {
        return process;
    }

    public int processes() {
        return processes;
    }

    void send(NativeMemory message, int length, int to, int tag) {
        enter();
        try {
            check(Calls.isend(message.data(), length, bytes, to, tag, world, message.request()));
        } finally {
            lock.unlock();
        }
    }

    void receive(NativeMemory message, int length, int from, int tag) {
        enter();
        try {
            check(Calls.irecv(message.data(), length, bytes, from, tag, world, message.request()));
        } finally {
            lock.unlock();
        }
    }

    /** Starts to receive a message with this tag from any process, if one has come. */
    boolean receiveIfThere(NativeMemory message, int tag) {
        enter();
        try {
            check(Calls.iprobe(anySource, tag, world, message.flag(), noStatus));
            if (!message.isFlagged()) {
                return false;
            }
            receive(message, message.bytes().capacity(), anySource, tag);
            return true;
        } finally {
            lock.unlock();
        }
    }

    /** Whether the message has gone or come. Threads that poll give way to one that has something to post. */
    boolean isDone(NativeMemory message) {
        return posting.get() == 0 && lock.tryLock() && testAndUnlock(message);
    }

    /** The same for a thread that asks seldom, and so must not be turned away. */
    boolean isDoneInTurn(NativeMemory message) {
        enter();
        return testAndUnlock(message);
    }

    private boolean testAndUnlock(NativeMemory message) {
        try {
            check(Calls.test(message.request(), message.flag(), noStatus));
            return message.isFlagged();
        } finally {
            lock.unlock();
        }
    }

    /** Ends MPI, on the thread that started it, and keeps all others out for good. Collective. */
    public void finish() {
        enter();
        // The job's work is done, so an error here changes nothing.
        Calls.end();
    }

    /** Asks the starter to kill all processes. */
    public void abort(int status) {
        enter();
        Calls.abort(world, status);
    }

    @SuppressWarnings("LockNotBeforeTry")
    private void enter() {
        if (lock.tryLock()) {
            return;
        }
        posting.incrementAndGet();
        boolean held = false;
        for (int i = 0; i < TRIES && !held; i++) {
            Thread.onSpinWait();
            held = lock.tryLock();
        }
        if (!held) {
            lock.lock();
        }
        posting.decrementAndGet();
    }

    private void check(int code) {
        if (code != 0) {
            byte[] text = new byte[ERROR_BYTES];
            Calls.errorString(code, text, new int[1]);
            throw new MpiException("MPI failed in process " + process + ": " + Native.toString(text));
        }
    }

    private static final class Calls {
        private Calls() {}

        /** The C name of each: commRank is MPI_Comm_rank. Java keeps the word finalize for itself. */
        static String symbol(String method) {
            String words = method.equals("end") ? "finalize" : method.replaceAll("(?=\\p{Upper})", "_");
            return "MPI_" + Character.toUpperCase(words.charAt(0))
                    + words.substring(1).toLowerCase(Locale.ROOT);
        }

        static native int initThread(long argc, long argv, int required, int[] provided);

        static native int commSetErrhandler(long comm, long handler);

        static native int commRank(long comm, int[] rank);

        static native int commSize(long comm, int[] size);

        static native int isend(long data, int count, long type, int to, int tag, long comm, long request);

        static native int irecv(long data, int count, long type, int from, int tag, long comm, long request);

        static native int iprobe(int from, int tag, long comm, long flag, long status);

        static native int test(long request, long flag, long status);

        static native int errorString(int code, byte[] text, int[] length);

        static native int abort(long comm, int status);

        static native int end();
    }
}
