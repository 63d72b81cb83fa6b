package subscale.launcher.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.tomlj.Toml;

/** The files of cases/, which the build copies into the jar. */
final class ShippedCases {
    static final String SUFFIX = ".toml";
    private static final String FOLDER = "cases";

    private ShippedCases() {}

    static List<String> names() {
        try {
            Path classes = Path.of(ShippedCases.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            if (Files.isDirectory(classes)) {
                return namesIn(classes.resolve(FOLDER));
            }
            try (FileSystem jar = FileSystems.newFileSystem(classes)) {
                return namesIn(jar.getPath(FOLDER));
            }
        } catch (IOException | URISyntaxException e) {
            throw new IllegalStateException("cannot list the shipped cases", e);
        }
    }

    static String text(String name) {
        try (InputStream stream = ShippedCases.class.getResourceAsStream("/" + FOLDER + "/" + name + SUFFIX)) {
            return new String(Objects.requireNonNull(stream, name).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the shipped case " + name, e);
        }
    }

    static String title(String name) {
        return Toml.parse(text(name)).getString("title", () -> "");
    }

    static String withoutSuffix(String file) {
        return file.endsWith(SUFFIX) ? file.substring(0, file.length() - SUFFIX.length()) : file;
    }

    private static List<String> namesIn(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> withoutSuffix(file.getFileName().toString()))
                    .sorted()
                    .toList();
        }
    }

    /** What a shell offers for a case. Where none of these fits, it offers files. */
    static final class Candidates implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return names().iterator();
        }
    }
}
