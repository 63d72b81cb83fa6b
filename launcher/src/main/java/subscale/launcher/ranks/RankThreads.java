package subscale.launcher.ranks;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.net.MalformedURLException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import subscale.io.BadInputException;

/**
 * The threads that are this JVM's ranks. MPJ's own starters load and compile the whole program once per rank; here only
 * MPJ's upper layers and the communicator are per rank.
 */
public final class RankThreads {
    /** Every message of the multicore device passes through one lock, so far fewer are useful. */
    private static final int MOST_RANKS = 1024;

    private RankThreads() {}

    /** Calls {@code life} with 0, 1, ..., each on a thread that can {@link Rank#connect}. */
    public static List<Thread> start(int count, IntConsumer life)
            throws IOException, URISyntaxException, ReflectiveOperationException {
        requireRoomFor(count);
        MpjHome home = MpjHome.find();
        ClassLoader device = loader(home.sharedJars(), RankThreads.class.getClassLoader());
        // The device tells ranks apart by the calling thread's group.
        Constructor<? extends ThreadGroup> group = device.loadClass("xdev.smpdev.SMPDevProcess")
                .asSubclass(ThreadGroup.class)
                .getConstructor(String.class);
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int index = i;
            String name = "rank-" + index;
            Thread thread = new Thread(group.newInstance(name), () -> life.accept(index), name);
            thread.setContextClassLoader(loader(home.perRankJars(), device));
            thread.start();
            threads.add(thread);
        }
        return threads;
    }

    static Thread start(int rank, Runnable life) {
        Thread thread = new Thread(life, "rank-" + rank);
        thread.start();
        return thread;
    }

    /** Why MPJ Express cannot be used, as a clause; empty if it can. */
    public static Optional<String> obstacleToMpj() {
        if (!RankClassLoader.hasCommunicator()) {
            return Optional.of("This launcher.jar was built without MPJ Express");
        }
        try {
            MpjHome.find();
            return Optional.empty();
        } catch (BadInputException | IOException | URISyntaxException e) {
            return Optional.of("MPJ Express was not found");
        }
    }

    public static String inWords(int first, int count) {
        return count == 1 ? "rank " + first : "ranks " + first + " to " + (first + count - 1);
    }

    static void requireRoomFor(int count) {
        if (count > MOST_RANKS) {
            throw new BadInputException("One machine runs at most " + MOST_RANKS + " ranks, not " + count + ".");
        }
    }

    private static ClassLoader loader(List<Path> jars, ClassLoader parent) throws MalformedURLException {
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
            urls.add(jar.toUri().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), parent);
    }
}
