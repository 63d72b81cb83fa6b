package subscale.launcher.ranks;

import java.io.IOException;
import java.io.InputStream;
import subscale.parallel.comm.MpiSession;

/**
 * Gives one rank its own {@code MpjCommunicator}, linked to that rank's copy of MPJ. All our other classes come from
 * the parent, so ranks in one JVM share them and their compiled code.
 */
final class RankClassLoader extends ClassLoader {
    private static final String COMMUNICATOR = "subscale.parallel.comm.MpjCommunicator";

    private RankClassLoader(ClassLoader mpj) {
        super(mpj);
    }

    static boolean hasCommunicator() {
        return RankClassLoader.class.getResource("/" + COMMUNICATOR.replace('.', '/') + ".class") != null;
    }

    /** Starts MPI on this thread, whose context class loader holds the rank's MPJ, as MPJ's starters arrange. */
    static MpiSession connect(String[] starterArguments) throws ReflectiveOperationException {
        return new RankClassLoader(Thread.currentThread().getContextClassLoader())
                .loadClass(COMMUNICATOR)
                .asSubclass(MpiSession.class)
                .getConstructor(String[].class)
                .newInstance((Object) starterArguments);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.equals(COMMUNICATOR) && !name.startsWith(COMMUNICATOR + "$")) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded == null ? findClass(name) : loaded;
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        if (!name.startsWith(COMMUNICATOR)) {
            throw new ClassNotFoundException(name);
        }
        try (InputStream stream = getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (stream == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] bytes = stream.readAllBytes();
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }
}
