package subscale.report.page;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import subscale.io.BadInputException;
import subscale.io.hdf5.AtomicFile;
import subscale.io.output.History;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.io.output.Signature;
import subscale.report.reference.ReferenceColumns;
import subscale.report.reference.References;
import subscale.report.results.Run;
import subscale.report.results.Subject;

/** Writes {@code report.html} and its figures. */
public final class Report {
    private static final Chapter REFINEMENT = new Chapter("Refinement", OrderTable::addTo);

    /** The page below the verdict. */
    private static final List<Chapter> SECTIONS = List.of(
            new Chapter("Results", Facts::results),
            new Chapter("Forces", ForceTables::forces),
            new Chapter("Published figures", ForceTables::published),
            REFINEMENT,
            new Chapter("Mean flow", FlowPictures::streamlines),
            new Chapter("Stations", StationPlots::addTo),
            new Chapter("Mean profile", SamplePlots::profile),
            new Chapter("Means on walls", MeanWallPlots::addTo),
            new Chapter("Differences", Comparison::addTo),
            new Chapter("Differences on lines", LineDifferences::addTo),
            new Chapter("Peaks", Peaks::addTo),
            new Chapter("Profiles", Profiles::moments),
            new Chapter("Balances", Profiles::balances),
            new Chapter("Energy spectrum", BoxPlots::spectra),
            new Chapter("Structure functions", BoxPlots::structureFunctions),
            new Chapter("Energy budget", EnergyPlots::addTo),
            new Chapter("Histories", Histories::flow),
            new Chapter("Spectra", Spectra::addTo),
            new Chapter("Frequency spectra", Fluctuations::spectra),
            new Chapter("Correlations", Fluctuations::correlations),
            new Chapter("Flow", FlowPictures::addTo),
            new Chapter("Slices", SliceAnimations::addTo),
            new Chapter("Probes", SamplePlots::probes),
            new Chapter("Lines", SamplePlots::lines),
            new Chapter("Walls", WallPlots::addTo),
            new Chapter("Cost", Facts::cost),
            new Chapter("Case", Facts::cases));

    private Report() {}

    /**
     * Reports on one run, or overlays several. Called by one rank.
     *
     * @param references files or folders of data to compare with
     * @param output the folder to write to
     * @param messages is told the verdicts, what could not be drawn, and where the page is
     * @throws BadInputException before anything is written, if a run or a reference is unusable
     */
    public static void write(List<Path> folders, List<Path> references, Path output, Consumer<String> messages) {
        List<String> labels = labels(folders);
        List<Run> runs = IntStream.range(0, folders.size())
                .mapToObj(i -> Run.read(folders.get(i), labels.get(i)))
                .toList();
        List<String> fields = runs.stream()
                .flatMap(run -> run.lineFiles().stream())
                .flatMap(file -> History.columns(file).stream())
                .distinct()
                .toList();
        var subject = new Subject(runs, References.of(references, new ReferenceColumns(fields, messages)));
        write(subject, title(subject), List.of(), output, messages);
    }

    /** @param opening what a study puts before the verdicts, in place of the chapter on refinement */
    static void write(Subject subject, String title, List<Chapter> opening, Path output, Consumer<String> messages) {
        List<Run> runs = subject.runs();
        RunFolder target = RunFolder.at(output);
        if (Files.exists(output) && !Files.isDirectory(output)) {
            throw new BadInputException(output + " is not a folder. Choose another output folder.");
        }
        Signature.requireReplaceable(target.report(), Signature.PAGE);
        target.makeFigureFolder();
        var page = new Page();
        Banners banners = Banners.of(subject);
        opening.forEach(section -> page.add(section, subject));
        if (!runs.isEmpty()) {
            page.add(new Chapter("Verdict", banners::addTo), subject);
            SECTIONS.stream()
                    .filter(section -> opening.isEmpty() || !section.equals(REFINEMENT))
                    .forEach(section -> page.add(section, subject));
        }
        AtomicFile.writeText(target.report(), page.toHtml(title));
        new Housekeeping(target).replaceFigures(page.figures(), messages);
        page.warnings().forEach(messages);
        for (int i = 0; i < runs.size(); i++) {
            String name = subject.isComparison() ? runs.get(i).label() + ": " : "";
            messages.accept("Verdict    " + name + banners.verdicts().get(i).headline());
        }
        messages.accept("Report     " + target.report());
    }

    private static String title(Subject subject) {
        Run first = subject.runs().get(0);
        if (subject.isComparison()) {
            return "Comparison of " + subject.runs().size() + " runs";
        }
        return first.text("title").isBlank() ? first.label() : first.text("title");
    }

    /** The shortest ends of the paths that tell them apart. */
    private static List<String> labels(List<Path> folders) {
        List<Path> full =
                folders.stream().map(path -> path.toAbsolutePath().normalize()).toList();
        for (int names = 1; ; names++) {
            int kept = names;
            List<String> labels = full.stream()
                    .map(path -> path.getNameCount() < kept
                            ? path.toString()
                            : path.subpath(path.getNameCount() - kept, path.getNameCount())
                                    .toString())
                    .toList();
            if (labels.stream().distinct().count() == full.stream().distinct().count()) {
                return labels;
            }
        }
    }
}
