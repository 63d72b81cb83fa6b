package subscale.io.casefile.sections;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import subscale.io.BadInputException;
import subscale.io.casefile.schema.CaseSource;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.schema.Type;
import subscale.io.geometry.GeometrySource;
import subscale.io.text.TextFile;

/** A geometry file as it was when the case was read, so that a run can keep it. */
public final class GeometryCopy {
    /** The names of copies. */
    public static final Pattern NAME = Pattern.compile("geometry-[0-9a-f]{8}(\\.[a-z0-9]+)?");

    /** A file, and what a reader made of it. */
    record Read<T>(GeometryCopy copy, T content) {}

    /** A path, whose file a reader is given by name and content. */
    static <T> Type<Read<T>> type(BiFunction<String, byte[], T> reader) {
        return new Type<>(Type.PATH.description(), input -> {
            Parsed<Path> typed = Type.PATH.read(input);
            Path path = input.reading().folder().resolve(typed.value());
            try {
                GeometryCopy copy = new GeometryCopy(path, typed.toml());
                return new Parsed<>(
                        new Read<>(copy, reader.apply(path.toString(), copy.bytes)),
                        typed.toml(),
                        "a file with checksum " + copy.checksum);
            } catch (BadInputException e) {
                throw input.refuse(String.valueOf(e.getMessage()));
            } catch (OutOfMemoryError e) {
                throw input.refuse(
                        String.valueOf(TextFile.tooLargeForHeap(path, e).getMessage()));
            }
        });
    }

    private final Path path;
    private final String typed;
    private final byte[] bytes;
    private final String checksum;

    private GeometryCopy(Path path, String typed) {
        this.path = path;
        this.typed = typed;
        bytes = TextFile.bytes(path, GeometrySource.MOST_BYTES);
        CRC32 crc = new CRC32();
        crc.update(bytes);
        checksum = String.format(Locale.ROOT, "%08x", crc.getValue());
    }

    /** A case with the name of the copy in place of the path. */
    public CaseSource namedIn(CaseSource source) {
        return source.replacing(Set.of("mesh.file", "mesh.airfoil"), typed, TomlText.string(name()));
    }

    /** Where it was read from. */
    public Path path() {
        return path;
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    /** What a run calls its copy. The name holds a checksum, so it shows whether the copy is still the same. */
    public String name() {
        String own = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
        return "geometry-" + checksum + (own.matches(".*\\.[a-z0-9]+") ? own.substring(own.lastIndexOf('.')) : "");
    }
}
