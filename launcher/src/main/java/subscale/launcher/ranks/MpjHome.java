package subscale.launcher.ranks;

import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.io.BadInputException;

/** An installation of MPJ Express, with its jars split into those that ranks share and those they cannot. */
record MpjHome(List<Path> sharedJars, List<Path> perRankJars) {
    private static final Path DEBIAN = Path.of("/usr/share/mpj");
    private static final Path DEBIAN_LOG4J = Path.of("/usr/share/java/log4j-1.2.jar");

    /** Tries {@code MPJ_HOME}, then {@code .mpj} of this jar's release or checkout, then Debian's package. */
    static MpjHome find() throws IOException, URISyntaxException {
        List<Path> folders = new ArrayList<>();
        String variable = System.getenv("MPJ_HOME");
        if (variable != null && !variable.isEmpty()) {
            folders.add(Path.of(variable));
        }
        URL jar = MpjHome.class.getProtectionDomain().getCodeSource().getLocation();
        folders.add(Path.of(jar.toURI()).resolveSibling(".mpj"));
        folders.add(Path.of(jar.toURI()).resolve("../../../.mpj").normalize());
        folders.add(DEBIAN);
        return firstOf(folders);
    }

    static MpjHome firstOf(List<Path> folders) throws IOException {
        for (Path folder : folders) {
            Path lib = folder.resolve("lib");
            List<Path> perRank = jars(lib, "mpi", "mpjdev");
            List<Path> shared = new ArrayList<>(jars(lib, "smpdev", "niodev", "hybdev", "xdev", "mpjbuf", "mpiExp"));
            if (Stream.concat(shared.stream(), perRank.stream()).allMatch(Files::isRegularFile)) {
                Optional<Path> log4j = log4j(lib);
                if (log4j.isPresent()) {
                    shared.add(log4j.get());
                    return new MpjHome(shared, perRank);
                }
            }
        }
        throw new BadInputException("There is no MPJ Express in " + folders + ".\n"
                + "Use bin/subscale, which sets it up; or install Debian's libmpj-java;"
                + " or set MPJ_HOME to an MPJ Express 0.44 folder.");
    }

    private static List<Path> jars(Path lib, String... names) {
        return Stream.of(names).map(name -> lib.resolve(name + ".jar")).toList();
    }

    private static Optional<Path> log4j(Path lib) throws IOException {
        List<Path> candidates = new ArrayList<>();
        try (DirectoryStream<Path> bundled = Files.newDirectoryStream(lib, "log4j*.jar")) {
            bundled.forEach(candidates::add);
        }
        candidates.add(DEBIAN_LOG4J);
        return candidates.stream().filter(Files::isRegularFile).findFirst();
    }
}
