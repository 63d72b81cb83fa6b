package subscale.simulation.run;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Turns this process's signals into a request to stop. Only the command line installs the handlers: a program that
 * uses the Java API keeps its own. Where each rank has its own copy of this class, the last to install gets the signal,
 * and {@link StopRequests} tells the others.
 */
public final class Signals {
    /** What a shell reports for a process that SIGINT ended. */
    private static final int INTERRUPTED = 130;

    /** Tools such as {@code timeout} signal both a process and its group, which is one request and not two. */
    private static final long ECHO_NANOSECONDS = 200_000_000;

    private static final AtomicBoolean INSTALLED = new AtomicBoolean();
    private static final CompletableFuture<StopReason> RECEIVED = new CompletableFuture<>();
    private static final AtomicReference<@Nullable Long> FIRST_INTERRUPT = new AtomicReference<>();

    private Signals() {}

    /** From now on the signals of {@link StopReason} are remembered instead of ending the process. */
    public static void install(Console console) {
        if (INSTALLED.getAndSet(true)) {
            return;
        }
        for (StopReason signal : List.of(
                StopReason.SIGTERM, StopReason.SIGINT, StopReason.SIGHUP, StopReason.SIGUSR1, StopReason.SIGXCPU)) {
            try {
                handle(signal.name().substring("SIG".length()), () -> receive(signal, console));
            } catch (ReflectiveOperationException e) {
                console.message("This JVM cannot catch " + signal + ", which will end the run without a checkpoint.");
            }
        }
    }

    /** Runs {@code action} at the first signal, or now if that has come: a starter passes it on to its ranks' JVMs. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public static void forwardTo(Runnable action) {
        RECEIVED.thenRun(action);
    }

    /** Counts as a signal one that the job's starter got. */
    public static void receiveForwarded() {
        RECEIVED.complete(StopReason.FORWARDED);
    }

    static Optional<StopReason> received() {
        return RECEIVED.isDone() ? Optional.of(RECEIVED.join()) : Optional.empty();
    }

    private static void receive(StopReason signal, Console console) {
        boolean interrupt = signal == StopReason.SIGINT;
        if (interrupt) {
            long now = System.nanoTime();
            Long first = FIRST_INTERRUPT.compareAndExchange(null, now);
            if (first != null && now - first > ECHO_NANOSECONDS) {
                Runtime.getRuntime().halt(INTERRUPTED);
            }
        }
        if (RECEIVED.complete(signal)) {
            console.message("Got " + signal + ": the run will stop with a checkpoint after this step."
                    + (interrupt ? " Press Ctrl-C again to end it at once, without one." : ""));
        }
    }

    /** {@code sun.misc.Signal} is Java's only way to catch a signal, and javac warns wherever it is named. */
    private static void handle(String name, Runnable action) throws ReflectiveOperationException {
        Class<?> signal = Class.forName("sun.misc.Signal");
        Class<?> handler = Class.forName("sun.misc.SignalHandler");
        MethodHandle run = MethodHandles.publicLookup()
                .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                .bindTo(action);
        signal.getMethod("handle", signal, handler)
                .invoke(
                        null,
                        signal.getConstructor(String.class).newInstance(name),
                        MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(run, 0, signal)));
    }
}
