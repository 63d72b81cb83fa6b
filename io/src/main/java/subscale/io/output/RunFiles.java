package subscale.io.output;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import subscale.core.analysis.Batches;
import subscale.core.physics.Symmetry;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.schema.StoredCase;
import subscale.io.casefile.sections.Sampling;
import subscale.io.casefile.sections.StatisticsSection;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.Header;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.FileFormat;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.hdf5.StorageException;
import subscale.io.text.TextFile;

/**
 * The files in a folder that have the names of a run's files, and which of them a run wrote. Most say so themselves. A
 * plain table could be the user's, or a copy, so it counts only if the run in the folder asked for it.
 */
final class RunFiles {
    private static final Pattern LOG = Pattern.compile("(?m)^Subscale .*\\RCase ");
    private static final int LONGEST_TEXT = 1 << 26;

    /** @param needed whether a run of a case writes a file of this name */
    private record Entry(Path file, boolean own, Predicate<Case> needed) {}

    private final RunFolder folder;
    private final List<Entry> entries = new ArrayList<>();
    private final List<Entry> partial = new ArrayList<>();
    private final boolean holdsRun;

    RunFiles(RunFolder folder) {
        this.folder = folder;
        addSigned();
        holdsRun = entries.stream().anyMatch(Entry::own);
        String stored = text(folder.caseFile());
        addTables(holdsRun ? ofCheckpoint() + stored : "");
        add(folder.caseFile(), file -> holdsRun && StoredCase.isOne(stored), input -> true);
        partial.forEach(entry -> entries.add(new Entry(entry.file, holdsRun && entry.own, entry.needed)));
    }

    /** The case in the newest checkpoint that opens, as the folder may lack its own. */
    private String ofCheckpoint() {
        long[] steps = folder.checkpointSteps();
        for (int i = steps.length - 1; i >= 0; i--) {
            try (Hdf5Reader reader = Hdf5Reader.open(folder.checkpoint(steps[i]), Checkpoint.FORMAT)) {
                return Header.read(reader).caseText();
            } catch (StorageException damaged) {
                // An earlier one says as much.
            }
        }
        return "";
    }

    private void addSigned() {
        add(folder.log(), file -> Signature.isOn(file, LOG.asPredicate()), input -> true);
        add(folder.history(), RunFiles::isHistory, input -> true);
        add(folder.summary(), file -> Signature.isOn(file, Summary.FORMAT.name()), input -> true);
        add(folder.statisticsHdf5(), format(StatisticsFile.FORMAT), RunFiles::hasStatistics);
        add(folder.report(), file -> Signature.isOn(file, Signature.PAGE), input -> input.output()
                .report());
        add(folder.reference(), format(RunFolder.REFERENCE_FORMAT), input -> !input.reference()
                .isEmpty());
        addFields(folder, input -> input.output().fields());
        addFields(folder.mean(), input -> input.sampling()
                .averages()
                .filter(Sampling.Averages::fields)
                .isPresent());
        addFields(
                folder.statistics(),
                input -> input.statistics().filter(StatisticsSection::fields).isPresent());
        for (String name : folder.sliceNames()) {
            RunFolder slice = folder.slice(name);
            Predicate<Case> needed = input -> input.sampling().slices().containsKey(name);
            if (FieldSeries.isCopy(slice)) {
                entries.add(new Entry(slice.coordinates(), false, needed));
            } else {
                addFields(slice, needed);
            }
        }
        add(
                folder.statistics().summary(),
                file -> Signature.isOn(file, Summary.OF_STATISTICS.name()),
                RunFiles::hasStatistics);
        names(folder.checkpoints(), RunFolder.STEP_FILE)
                .forEach(file -> add(file, format(Checkpoint.FORMAT), input -> true));
    }

    private void addFields(RunFolder series, Predicate<Case> needed) {
        List.of(series.fieldIndex(), series.visitIndex())
                .forEach(index -> add(index, file -> Signature.isOn(file, ">fields/coordinates.h5:/patch_0/"), needed));
        add(series.coordinates(), format(FieldSeries.COORDINATES_FORMAT), needed);
        names(series.fields(), RunFolder.STEP_FILE)
                .forEach(file -> add(file, format(FieldSeries.SNAPSHOT_FORMAT), needed));
    }

    /** {@code run} is the text of the case of the run in the folder. */
    private void addTables(String run) {
        add(folder.probes(), table("step,time,").and(file -> run.contains("[probes]")), input -> !input.sampling()
                .probes()
                .isEmpty());
        Predicate<Path> averaged = file -> run.contains("[statistics]") && isAveraged(file);
        add(folder.statisticsCsv(), averaged, RunFiles::hasStatistics);
        add(folder.spectrumCsv(), averaged, RunFiles::hasSpectrum);
        addLinesAndWalls(folder, run, input -> true, false);
        String averaging = run.contains("[statistics]") ? run : "";
        RunFolder statistics = folder.statistics();
        addLinesAndWalls(statistics, averaging, RunFiles::hasStatistics, true);
        for (Path file : names(statistics.spectra().folder(), Pattern.compile("(wall|probe)-.+\\.csv"))) {
            String name = stem(file).substring(stem(file).indexOf('-') + 1);
            boolean wall = stem(file).startsWith("wall");
            add(
                    file,
                    wall ? namesWall(averaging, name) : averaging.contains("\n" + name + " = ["),
                    table(statistics.spectra().header()),
                    input -> hasStatistics(input)
                            && (wall
                                    ? namesWall(input.toToml(), name)
                                    : input.sampling().probes().containsKey(name)));
        }
        names(statistics.path(), Pattern.compile("correlation-[xyz]\\.csv"))
                .forEach(file -> add(
                        file,
                        !averaging.isEmpty(),
                        table(statistics.correlations().header()),
                        RunFiles::hasStatistics));
    }

    /** @param anyWall whether every boundary may get a file; if not, {@link #inTheWayOf} is told which */
    private void addLinesAndWalls(RunFolder parent, String run, Predicate<Case> writes, boolean anyWall) {
        Pattern csv = Pattern.compile(".+\\.csv");
        for (Path file : names(parent.lines(), csv)) {
            String name = stem(file);
            add(
                    file,
                    run.contains("[lines." + name + "]"),
                    table(RunFolder.LINE_HEADER),
                    writes.and(input -> input.sampling().lines().containsKey(name)));
        }
        for (Path file : names(parent.walls(), csv)) {
            add(
                    file,
                    namesWall(run, stem(file)),
                    some -> Files.isRegularFile(file, NOFOLLOW_LINKS) && RunFolder.isWall(file),
                    writes.and(input -> anyWall && namesWall(input.toToml(), stem(file))));
        }
    }

    private static boolean namesWall(String run, String stem) {
        return stem.equals("walls") || tableOfWall(stem).matcher(run).find();
    }

    /** The files of the folder's own series of fields. */
    List<Path> ownFields() {
        return own().stream()
                .filter(file -> file.equals(folder.fieldIndex())
                        || file.equals(folder.visitIndex())
                        || file.startsWith(folder.fields()))
                .toList();
    }

    /** The name of a wall's file has _ for any character of the boundary's name that is not plain. */
    private static Pattern tableOfWall(String stem) {
        String name = Pattern.quote(stem).replace("_", "\\E(?:\\\\u....|\\\\.|[^\\\\])\\Q");
        return Pattern.compile("\\[boundary\\.\"?" + name + "\"?]");
    }

    /** What a run wrote. Those that vouch for others come last, and the case file, which may be in use, is left out. */
    List<Path> own() {
        List<Path> own = new ArrayList<>();
        entries.stream()
                .filter(entry -> entry.own && !entry.file.equals(folder.caseFile()))
                .forEach(entry -> own.add(entry.file));
        Collections.reverse(own);
        return own;
    }

    /** The user's files that a run of a case, with these walls, would replace. */
    Stream<Path> inTheWayOf(Case input, Collection<String> walls) {
        List<Path> wallFiles = walls.stream().map(folder::wall).toList();
        Stream<Path> geometry = input.mesh().file().stream()
                .filter(copy -> !folder.holds(copy))
                .map(copy -> folder.path().resolve(copy.name()))
                .filter(file -> Files.exists(file, NOFOLLOW_LINKS));
        Stream<Path> noFolders = input.sampling().slices().keySet().stream()
                .map(folder::slice)
                .flatMap(slice -> Stream.of(folder.slices(), slice.path(), slice.fields()))
                .filter(name -> Files.exists(name, NOFOLLOW_LINKS) && !Files.isDirectory(name));
        return Stream.concat(
                entries.stream()
                        .filter(entry -> !entry.own && (entry.needed.test(input) || wallFiles.contains(entry.file)))
                        .map(Entry::file),
                Stream.concat(geometry, noFolders));
    }

    /** Whether a table has standard errors, as those of the statistics have. */
    static boolean isAveraged(Path file) {
        return Signature.isOn(file, head -> Csv.header(file).contains(Batches.ERROR + ","));
    }

    /** The text of a file; empty if there is none that can be read. */
    static String text(Path file) {
        try {
            return Files.isRegularFile(file, NOFOLLOW_LINKS) ? TextFile.read(file, LONGEST_TEXT) : "";
        } catch (BadInputException unreadable) {
            return "";
        }
    }

    private void add(Path file, Predicate<Path> own, Predicate<Case> needed) {
        add(file, true, own, needed);
    }

    /** @param named whether the name is one that the run in the folder uses, which is all that a partial file shows */
    private void add(Path file, boolean named, Predicate<Path> own, Predicate<Case> needed) {
        if (Files.exists(file, NOFOLLOW_LINKS)) {
            entries.add(new Entry(file, named && own.test(file), needed));
        }
        Path unfinished = AtomicFile.partial(file);
        if (Files.exists(unfinished, NOFOLLOW_LINKS)) {
            partial.add(new Entry(unfinished, named && Files.isRegularFile(unfinished, NOFOLLOW_LINKS), needed));
        }
    }

    /** The names in a folder that match, whether the file is finished or partial. */
    private static List<Path> names(Path parent, Pattern pattern) {
        return RunFolder.list(parent, name -> true).stream()
                .map(file -> String.valueOf(file.getFileName())
                        .replaceFirst(Pattern.quote(AtomicFile.PARTIAL_SUFFIX) + "$", ""))
                .filter(pattern.asMatchPredicate())
                .distinct()
                .map(parent::resolve)
                .toList();
    }

    private static String stem(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("\\.csv$", "");
    }

    /** A spreadsheet may have moved its columns. */
    private static boolean isHistory(Path file) {
        return Signature.isOn(file, head -> List.of(Csv.header(file).split("[,\\n]"))
                .containsAll(List.of("step", "time", "dt", "seconds")));
    }

    private static Predicate<Path> table(String header) {
        return file -> Signature.isOn(file, head -> Csv.startsWith(file, header));
    }

    private static Predicate<Path> format(FileFormat format) {
        return file -> Signature.isOn(file, format);
    }

    private static boolean hasStatistics(Case input) {
        return input.statistics().isPresent();
    }

    static boolean hasSpectrum(Case input) {
        return hasStatistics(input) && input.symmetry().kind() == Symmetry.Kind.PERIODIC_BOX;
    }
}
