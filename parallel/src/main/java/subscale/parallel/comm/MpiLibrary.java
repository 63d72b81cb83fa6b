package subscale.parallel.comm;

import com.sun.jna.Function;
import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A native MPI library that has been loaded, and not yet started. */
public final class MpiLibrary {
    private static final int RTLD_LAZY = 1;
    private static final int SIGNALS = 32;

    /** More than any system's {@code struct sigaction}. */
    private static final int SIGACTION_BYTES = 256;

    /** MPICH's MPI_MAX_LIBRARY_VERSION_STRING, the larger of the two. */
    private static final int VERSION_BYTES = 8192;

    /** The JVM catches SIGSEGV for its own null checks. These keep UCX and PSM from taking it, and SIGHUP. */
    private static final Map<String, String> LEAVE_SIGNALS =
            Map.of("UCX_ERROR_SIGNALS", "", "UCX_DEBUG_SIGNO", "0", "IPATH_NO_BACKTRACE", "1", "HFI_NO_BACKTRACE", "1");

    /** JNA unloads a library that is collected, which one with threads and hooks of its own does not survive. */
    private static final List<NativeLibrary> LOADED = new CopyOnWriteArrayList<>();

    private final String path;
    private final MpiFamily family;
    private final String version;

    private MpiLibrary(NativeLibrary library) {
        Function query = library.getFunction("MPI_Get_library_version");
        byte[] text = new byte[VERSION_BYTES];
        query.invokeInt(new Object[] {text, new int[1]});
        String description = Native.toString(text);
        version = description
                .split("[,\\n]", 2)[0]
                .replaceAll("\\s+", " ")
                .replace(" Version:", "")
                .strip();
        path = fileOf(query).orElse(library.getName());
        if (has(library, "ompi_mpi_comm_world")) {
            family = MpiFamily.OPEN_MPI;
        } else if (description.matches("(?s).*(MPICH|MVAPICH|Intel).*")) {
            family = MpiFamily.MPICH;
        } else {
            throw new MpiException(path + " is " + version + ", which follows neither Open MPI nor MPICH");
        }
    }

    /**
     * Loads a library by its path, or by a name for the system to find.
     *
     * @throws MpiException with the reason as a clause
     */
    public static MpiLibrary load(String name) {
        try {
            LEAVE_SIGNALS.forEach((variable, value) -> system("setenv", variable, value, 1));
            // Its symbols stay private for now, in case it is the wrong one.
            return new MpiLibrary(open(name, Map.of(Library.OPTION_OPEN_FLAGS, RTLD_LAZY)));
        } catch (LinkageError e) {
            throw new MpiException(
                    String.valueOf(e.getMessage()).lines().limit(2).collect(Collectors.joining(" ")));
        }
    }

    public String path() {
        return path;
    }

    public MpiFamily family() {
        return family;
    }

    /** Its maker's name and version. */
    public String version() {
        return version;
    }

    /** Starts MPI, once in a process. Collective. */
    public MpiWorld start() {
        // By default JNA loads with RTLD_GLOBAL, which Open MPI's plug-ins need.
        NativeLibrary library = open(path, Map.of(Library.OPTION_FUNCTION_MAPPER, MpiWorld.names()));
        return keepingSignals(() -> new MpiWorld(library, family));
    }

    private static NativeLibrary open(String name, Map<String, Object> options) {
        NativeLibrary library = keepingSignals(() -> NativeLibrary.getInstance(name, options));
        LOADED.add(library);
        return library;
    }

    /** Whatever else a network's driver installs, the JVM gets its signal handlers back. */
    private static <T> T keepingSignals(Supplier<T> action) {
        try (Memory handlers = new Memory((long) SIGNALS * SIGACTION_BYTES)) {
            for (int signal = 1; signal < SIGNALS; signal++) {
                system("sigaction", signal, Pointer.NULL, handlers.share((long) signal * SIGACTION_BYTES));
            }
            try {
                return action.get();
            } finally {
                for (int signal = 1; signal < SIGNALS; signal++) {
                    system("sigaction", signal, handlers.share((long) signal * SIGACTION_BYTES), Pointer.NULL);
                }
            }
        }
    }

    private static Optional<String> fileOf(Pointer symbol) {
        try (Memory info = new Memory(4L * Native.POINTER_SIZE)) {
            return system("dladdr", symbol, info) == 0
                    ? Optional.empty()
                    : Optional.of(info.getPointer(0).getString(0));
        }
    }

    private static boolean has(NativeLibrary library, String symbol) {
        try {
            library.getGlobalVariableAddress(symbol);
            return true;
        } catch (UnsatisfiedLinkError absent) {
            return false;
        }
    }

    private static int system(String function, @Nullable Object... arguments) {
        return NativeLibrary.getProcess().getFunction(function).invokeInt(arguments);
    }
}
