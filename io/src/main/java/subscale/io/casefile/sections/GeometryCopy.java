package subscale.io.casefile.sections;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import subscale.io.BadInputException;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Type;
import subscale.io.geometry.GeometryFile;

/** A geometry file as it was when the case was read, so that a run can keep it. */
public final class GeometryCopy {
    /** The names of copies. */
    public static final Pattern NAME = Pattern.compile("geometry-[0-9a-f]{8}(\\.[a-z0-9]+)?");

    static final Type<GeometryCopy> TYPE = new Type<>(Type.PATH.description(), input -> {
        Parsed<Path> path = Type.PATH.read(input);
        try {
            GeometryCopy copy = new GeometryCopy(input.reading().folder().resolve(path.value()));
            return new Parsed<>(copy, path.toml(), "a file with checksum " + copy.checksum);
        } catch (BadInputException e) {
            throw input.refuse(String.valueOf(e.getMessage()));
        } catch (IOException e) {
            throw input.refuse("cannot read " + path.toml());
        }
    });

    private final Path path;
    private final GeometryFile geometry;
    private final byte[] bytes;
    private final String checksum;

    private GeometryCopy(Path path) throws IOException {
        this.path = path;
        geometry = GeometryFile.load(path);
        bytes = Files.readAllBytes(path);
        CRC32 crc = new CRC32();
        crc.update(bytes);
        checksum = String.format(Locale.ROOT, "%08x", crc.getValue());
    }

    GeometryFile geometry() {
        return geometry;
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
