package subscale.launcher.ranks;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.function.BiConsumer;
import subscale.io.BadInputException;
import subscale.launcher.run.Console;
import subscale.parallel.comm.Communicator;

/**
 * Starts ranks of MPJ's multicore device as threads of this JVM. MPJ's own starter loads and compiles the whole program
 * once per rank; here only MPJ's upper layers and the communicator are per rank.
 */
public final class Multicore {
    /** Every message of the multicore device passes through one lock, so far fewer are useful. */
    private static final int MOST_RANKS = 1024;

    private Multicore() {}

    /** Returns when all ranks have finished. A failure on any of them halts the JVM, as {@link Rank#run} describes. */
    public static void run(int ranks, Console console, BiConsumer<Communicator, Console> work) {
        if (ranks > MOST_RANKS) {
            throw new BadInputException("One machine runs at most " + MOST_RANKS + " ranks, not " + ranks + ".");
        }
        try {
            for (Thread thread : start(MpjHome.find(), ranks, console, work)) {
                thread.join();
            }
        } catch (Throwable thrown) {
            // Ranks that did start are waiting for the others.
            Rank.halt(thrown, console, 0);
        }
    }

    private static List<Thread> start(MpjHome home, int ranks, Console console, BiConsumer<Communicator, Console> work)
            throws IOException, ReflectiveOperationException {
        ClassLoader device = loader(home.sharedJars(), Multicore.class.getClassLoader());
        // The device tells ranks apart by the calling thread's group.
        Constructor<? extends ThreadGroup> group = device.loadClass("xdev.smpdev.SMPDevProcess")
                .asSubclass(ThreadGroup.class)
                .getConstructor(String.class);
        Phaser connected = muteErrorsUntilConnected(ranks);
        List<Thread> threads = new ArrayList<>();
        for (int rank = 0; rank < ranks; rank++) {
            String name = "rank-" + rank;
            String[] starterArguments = {Integer.toString(rank), Integer.toString(ranks), "smpdev"};
            Runnable life = () -> Rank.run(starterArguments, console, (session, rankConsole) -> {
                connected.arriveAndAwaitAdvance();
                work.accept(session, rankConsole);
            });
            Thread thread = new Thread(group.newInstance(name), life, name);
            thread.setContextClassLoader(loader(home.perRankJars(), device));
            thread.start();
            threads.add(thread);
        }
        return threads;
    }

    /**
     * Without the variable MPJ_HOME, which a JVM cannot set for itself, each rank's {@code MPI.Init} prints a stack
     * trace and goes on with the right defaults. Real failures reach the console, which holds the original stream.
     */
    private static Phaser muteErrorsUntilConnected(int ranks) {
        PrintStream errors = System.err;
        System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        return new Phaser(ranks) {
            @Override
            protected boolean onAdvance(int phase, int parties) {
                System.setErr(errors);
                return true;
            }
        };
    }

    private static ClassLoader loader(List<Path> jars, ClassLoader parent) throws MalformedURLException {
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
            urls.add(jar.toUri().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), parent);
    }
}
