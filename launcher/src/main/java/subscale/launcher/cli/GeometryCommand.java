package subscale.launcher.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import subscale.core.geometry.build.GridFit;
import subscale.io.BadInputException;
import subscale.io.casefile.sections.MeshSection;
import subscale.io.geometry.Description;
import subscale.io.geometry.Drawing;
import subscale.io.geometry.GeometryFile;
import subscale.io.geometry.GeometrySource;
import subscale.io.hdf5.AtomicFile;
import subscale.io.output.Signature;
import subscale.simulation.Registry;

@Command(name = "geometry", description = "Describes a domain: its patches, interfaces, size, quality and boundaries.")
final class GeometryCommand implements Runnable {
    /** What tells an earlier {@link Drawing}, which may be replaced, from the user's own. */
    private static final String DRAWING_MARK = "style='background:white' fill='none' font-family='sans-serif'";

    private final Launch launch;

    @Parameters(
            paramLabel = "FILE",
            description = "A GeoPDEs, G+Smo, MFEM, GoTools or Plot3D file, a case file (.toml), or a shipped case.")
    private Path file = Path.of("");

    @Option(names = "--json", description = "Prints JSON instead of a table.")
    private boolean json;

    @Option(names = "--draw", paramLabel = "FILE.svg", description = "Draws the patches and the boundaries' names.")
    private @Nullable Path drawing;

    @Option(names = "--gap", paramLabel = "WIDTH", description = "Closes gaps up to this width, as mesh.gap does.")
    private double gap;

    GeometryCommand(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void run() {
        if (!launch.isRoot()) {
            return;
        }
        if (drawing != null && !endsWith(drawing, ".svg")) {
            throw new BadInputException("--draw writes SVG, so the name must end in .svg, unlike " + drawing + ".");
        }
        if (drawing != null && !Files.isDirectory(drawing.toAbsolutePath().resolveSibling(""))) {
            throw new BadInputException("--draw " + drawing + ": no such folder.");
        }
        if (!(gap >= 0 && Double.isFinite(gap))) {
            throw new BadInputException("--gap must be a width, 0 or more, not " + gap + ".");
        }
        GeometryFile domain = read();
        Description description = Description.of(domain);
        if (drawing != null) {
            Signature.requireReplaceable(drawing, DRAWING_MARK);
            AtomicFile.writeText(drawing, Drawing.svg(domain.mesh(), domain.numbers()));
        }
        launch.console().message(json ? description.json() : description.text());
    }

    private GeometryFile read() {
        String name = file.toString();
        boolean shipped = !Files.isRegularFile(file) && ShippedCases.names().contains(name);
        if (!shipped && !endsWith(file, ".toml")) {
            GridFit usual = GeometrySource.USUAL;
            return GeometryFile.load(file, new GridFit(usual.degree(), usual.coarsening(), usual.cornerAngle(), gap));
        }
        if (gap > 0) {
            throw new BadInputException("--gap is for geometry files. A case has the key mesh.gap.");
        }
        MeshSection section = shipped
                ? Registry.BUILT_IN
                        .reader()
                        .parse(name, ShippedCases.text(name), Path.of(""), List.of())
                        .mesh()
                : Registry.BUILT_IN.reader().readMesh(file);
        return new GeometryFile(section.mesh(), section.numbers(), section.fit());
    }

    private static boolean endsWith(Path path, String extension) {
        return path.toString().toLowerCase(Locale.ROOT).endsWith(extension);
    }
}
