package subscale.io.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import subscale.io.BadInputException;
import subscale.io.hdf5.FileFormat;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.hdf5.StorageException;

/** Tells a file that Subscale wrote from one of the user's, by some text near its start. */
public final class Signature {
    /** In the head of every page. */
    public static final String PAGE = "<meta name=\"generator\" content=\"Subscale\">";

    private static final int HEAD_BYTES = 1 << 16;

    private Signature() {}

    /** Refuses to go on if the name is taken by anything but a file that has the mark. */
    public static void requireReplaceable(Path file, String mark) {
        if (Files.exists(file, NOFOLLOW_LINKS) && !isOn(file, mark)) {
            throw inTheWay(file);
        }
    }

    static BadInputException inTheWay(Path file) {
        return new BadInputException(
                Files.isDirectory(file, NOFOLLOW_LINKS)
                        ? "Cannot write " + file + ": it is a folder"
                        : file + " was not written by a run, and would be replaced. Move it away, or write elsewhere.");
    }

    static boolean isOn(Path file, String mark) {
        return isOn(file, head -> head.contains(mark));
    }

    /** A link is the user's. A blank file, such as a crash leaves, has nothing to lose and counts as ours. */
    static boolean isOn(Path file, Predicate<String> marked) {
        if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            String head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
            return marked.test(head) || (head.chars().allMatch(c -> c == 0) && in.read() < 0);
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** A file that is cut short shows its format at its start; one that another program has compressed may not. */
    public static boolean isOn(Path file, FileFormat format) {
        return isOn(file, head -> head.contains(format.name()) || opens(file, format));
    }

    private static boolean opens(Path file, FileFormat format) {
        try {
            Hdf5Reader.open(file, format).close();
            return true;
        } catch (StorageException e) {
            return false;
        }
    }
}
