package subscale.io.geometry;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.build.CoarseMesh;
import subscale.core.geometry.build.GridBlock;
import subscale.core.geometry.build.GridFit;
import subscale.io.BadInputException;
import subscale.io.text.TextFile;

/** What a geometry file holds, before it is fitted and joined. The format is recognised by its content. */
public final class GeometrySource {
    public static final int MOST_BYTES = 256 << 20;

    /** How a file becomes a mesh where the user says nothing. */
    public static final GridFit USUAL = new GridFit(2, 1, 40, 0);

    private final String name;
    private final int dimension;
    private final boolean grid;
    private final Function<GridFit, GeometryFile> assembly;

    private GeometrySource(String name, Contents contents) {
        this.name = name;
        dimension = contents.dimension();
        grid = false;
        assembly = fit -> new GeometryFile(contents.assemble(fit.gap()), contents.numbers());
    }

    private GeometrySource(String name, List<GridBlock> blocks) {
        this.name = name;
        dimension = blocks.get(0).dimension();
        grid = true;
        assembly = fit -> {
            CoarseMesh layout = fit.layout(blocks);
            return new GeometryFile(
                    layout.coarse(),
                    IntStream.rangeClosed(1, layout.spacings().size()).boxed().toList(),
                    layout.fit());
        };
    }

    /** The name is used in messages. Any fault is a {@link BadInputException}. */
    public static GeometrySource of(String name, byte[] bytes) {
        return Plot3d.binary(name, bytes)
                .map(blocks -> new GeometrySource(name, blocks))
                .orElseGet(() -> {
                    // A binary grid starts with a small integer, and text of any encoding has no such bytes.
                    if (bytes.length > 16
                            && IntStream.range(0, 16).filter(i -> bytes[i] == 0).count() >= 6
                            && IntStream.range(0, 16).anyMatch(i -> bytes[i] > 0 && bytes[i] < '\t')) {
                        throw new BadInputException(
                                name + ": this is not a text file, and its length is not that of a binary Plot3D grid"
                                        + " with the sizes at its start. Is it cut short, or a solution file?");
                    }
                    return of(name, TextFile.decode(name, bytes));
                });
    }

    static GeometrySource of(String name, String text) {
        return Plot3d.text(name, text)
                .map(blocks -> new GeometrySource(name, blocks))
                .orElseGet(() -> new GeometrySource(name, contents(name, text)));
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
        String wanted = "the start of a GeoPDEs, G+Smo, MFEM or GoTools geometry, or of a Plot3D grid";
        throw words.hasNext() ? words.unexpected(words.line(wanted), wanted) : words.error("the file holds no data.");
    }

    public int dimension() {
        return dimension;
    }

    /** Whether it is points, which are fitted, and not splines. */
    public boolean isGrid() {
        return grid;
    }

    /** Splines need only the gap of the settings. */
    public GeometryFile assemble(GridFit settings) {
        try {
            return assembly.apply(settings);
        } catch (GeometryException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
    }
}
