package subscale.io.geometry;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.build.GridFit;
import subscale.io.BadInputException;
import subscale.io.text.TextFile;

/**
 * The domain of a GeoPDEs, G+Smo, MFEM, GoTools or Plot3D file.
 *
 * @param mesh its patches, not refined
 * @param numbers the number that the file gives each patch
 * @param fit how far each boundary that was fitted is from the file's points
 */
public record GeometryFile(Mesh mesh, List<Integer> numbers, Map<String, Extreme> fit) {
    public GeometryFile {
        numbers = List.copyOf(numbers);
    }

    public GeometryFile(Mesh mesh, List<Integer> numbers) {
        this(mesh, numbers, Map.of());
    }

    /** The unrefined mesh of a file; any fault in it is a {@link BadInputException}. */
    public static Mesh read(Path file) {
        return load(file).mesh;
    }

    public static GeometryFile load(Path file) {
        return load(file, GeometrySource.USUAL);
    }

    public static GeometryFile load(Path file, GridFit settings) {
        try {
            return GeometrySource.of(file.toString(), TextFile.bytes(file, GeometrySource.MOST_BYTES))
                    .assemble(settings);
        } catch (OutOfMemoryError e) {
            throw TextFile.tooLargeForHeap(file, e);
        }
    }

    /** The name is used in messages. */
    public static GeometryFile parse(String name, String text) {
        return GeometrySource.of(name, text).assemble(GeometrySource.USUAL);
    }
}
