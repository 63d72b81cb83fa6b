package subscale.io.geometry;

import java.nio.file.Path;
import java.util.List;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.Mesh;
import subscale.io.BadInputException;
import subscale.io.text.TextFile;

/**
 * A GeoPDEs, G+Smo, MFEM or GoTools file, which is recognised by its content.
 *
 * @param mesh its patches, not refined
 * @param numbers the number that the file gives each patch
 */
public record GeometryFile(Mesh mesh, List<Integer> numbers) {
    private static final int MOST_BYTES = 256 << 20;

    public GeometryFile {
        numbers = List.copyOf(numbers);
    }

    /** The unrefined mesh of a file; any fault in it is a {@link BadInputException}. */
    public static Mesh read(Path file) {
        return load(file).mesh;
    }

    public static GeometryFile load(Path file) {
        try {
            return parse(file.toString(), TextFile.read(file, MOST_BYTES));
        } catch (OutOfMemoryError e) {
            throw TextFile.tooLargeForHeap(file, e);
        }
    }

    /** The name is used in messages. */
    public static GeometryFile parse(String name, String text) {
        Contents contents = contents(name, text);
        try {
            return new GeometryFile(contents.assemble(), contents.numbers());
        } catch (GeometryException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
    }

    private static Contents contents(String name, String text) {
        Words words = new Words(name, text);
        String first = words.peek();
        if (first.startsWith("<")) {
            return Gismo.read(Xml.parse(name, text));
        } else if (first.equals("MFEM")) {
            return Mfem.read(words);
        } else if (first.matches("\\d{3}")) {
            return GoTools.read(words);
        } else if (first.matches("\\d")) {
            return GeoPdes.read(words, text);
        }
        String wanted = "the start of a GeoPDEs, G+Smo, MFEM or GoTools geometry";
        throw words.hasNext() ? words.unexpected(words.line(wanted), wanted) : words.error("the file holds no data.");
    }
}
