package subscale.io.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.casefile.GeometryCopy;
import subscale.io.figure.Figure;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.StorageException;
import subscale.parallel.comm.Communicator;

/** The names of a run's files. Overwriting removes exactly these, so every new kind of output is named here. */
public final class RunFolder {
    private static final String SVG = ".svg";
    private static final Pattern STEP_FILE = Pattern.compile("step-[0-9]{8,18}\\.h5");

    private final Path path;

    private RunFolder(Path path) {
        this.path = path;
    }

    /** Names the files of a folder without touching it. */
    public static RunFolder at(Path path) {
        return new RunFolder(path);
    }

    /**
     * Makes the folder ready for a new run, with an empty {@link #log}. Collective. When an earlier run is overwritten
     * its {@link #caseFile} stays until the caller replaces it, because it may be the case being run.
     *
     * @throws BadInputException on every rank, if the folder cannot be written or holds a run that is to be kept
     */
    public static RunFolder create(Communicator ranks, Path path, boolean overwrite) {
        var folder = new RunFolder(path);
        RootCheck.run(ranks, () -> folder.prepare(overwrite));
        return folder;
    }

    public Path path() {
        return path;
    }

    public Path history() {
        return path.resolve("history.csv");
    }

    public Path summary() {
        return path.resolve("summary.json");
    }

    public Path statisticsHdf5() {
        return path.resolve("statistics.h5");
    }

    public Path statisticsCsv() {
        return path.resolve("statistics.csv");
    }

    public Path spectrumCsv() {
        return path.resolve("spectrum.csv");
    }

    public Path caseFile() {
        return path.resolve("case.toml");
    }

    public Path log() {
        return path.resolve("run.log");
    }

    /** The user creates this to ask the run to stop. */
    public Path stopFile() {
        return path.resolve("STOP");
    }

    public Path report() {
        return path.resolve("report.html");
    }

    public Path figures() {
        return path.resolve("figures");
    }

    /** The run's copy of the data that it is compared with. */
    public Path reference() {
        return path.resolve("reference.h5");
    }

    public Path probes() {
        return path.resolve("probes.csv");
    }

    /** The time-averaged fields, laid out like the snapshots of a run. */
    public RunFolder mean() {
        return new RunFolder(path.resolve("mean"));
    }

    public Path line(String name) {
        return lines().resolve(name + ".csv");
    }

    private Path lines() {
        return path.resolve("lines");
    }

    /** The line files, by name. Other tables that the user keeps among them have other columns. */
    public List<Path> lineFiles() {
        return list(lines(), name -> name.endsWith(".csv")).stream()
                .filter(file -> Csv.startsWith(file, "distance,x,y,"))
                .toList();
    }

    private Path walls() {
        return path.resolve("walls");
    }

    /** The files of the stress along each wall. */
    public List<Path> wallFiles() {
        return list(walls(), name -> name.endsWith(".csv")).stream()
                .filter(file -> Csv.startsWith(file, "x,y,area,") || Csv.startsWith(file, "x,y,z,area,"))
                .toList();
    }

    /** Replaces the file of a wall atomically. Called by one rank. */
    public void writeWall(String name, Table table) {
        makeFolder(walls());
        table.writeCsv(walls().resolve(name + ".csv"));
    }

    /** Replaces the file of a line atomically. Called by one rank. */
    public void writeLine(String name, Table table) {
        makeFolder(lines());
        table.writeCsv(line(name));
    }

    public Path fieldIndex() {
        return path.resolve("fields.xdmf");
    }

    public Path fields() {
        return path.resolve("fields");
    }

    public Path coordinates() {
        return fields().resolve("coordinates.h5");
    }

    public Path snapshot(long step) {
        return fields().resolve(stepFile(step));
    }

    public Path checkpoints() {
        return path.resolve("checkpoints");
    }

    public Path checkpoint(long step) {
        return checkpoints().resolve(stepFile(step));
    }

    /** Replaces {@link #caseFile} atomically, and keeps the case's geometry file beside it. Called by one rank. */
    public void writeCase(String toml, Optional<GeometryCopy> geometry) {
        geometry.ifPresent(copy -> AtomicFile.write(path.resolve(copy.name()), copy.bytes()));
        AtomicFile.writeText(caseFile(), toml);
        // An overwritten run's copy goes only now, since the old case needed it. One that the user reads from stays.
        for (Path file : list(path, GeometryCopy.NAME.asMatchPredicate())) {
            if (geometry.filter(
                            copy -> file.endsWith(copy.name()) || copy.path().endsWith(file.getFileName()))
                    .isEmpty()) {
                delete(file);
            }
        }
    }

    /** The steps that have a checkpoint file, in rising order. */
    public long[] checkpointSteps() {
        return list(checkpoints(), STEP_FILE.asMatchPredicate()).stream()
                .mapToLong(RunFolder::stepOf)
                .sorted()
                .toArray();
    }

    /** Whether the folder holds any result beyond step 0. */
    public boolean hasSteps() {
        return Files.exists(summary())
                || (Files.exists(history()) && History.read(history()).rows() > 1);
    }

    public void makeCheckpointFolder() {
        makeFolder(checkpoints());
    }

    public void makeFigureFolder() {
        makeFolder(figures());
    }

    /**
     * Makes the folder ready for a report that is about these tables, not about a run. Called by one rank.
     *
     * @param header how the tables start, by which earlier ones are known
     * @throws BadInputException if anything else would be replaced
     */
    public void prepareForTables(List<Path> tables, String header) {
        List.of(path, figures()).forEach(RunFolder::requireFolder);
        List<Path> others = new ArrayList<>(tables);
        others.addAll(results());
        if (tables.stream().anyMatch(table -> Csv.startsWith(table, header))) {
            others.remove(report());
            others.removeAll(ownFigures());
        }
        for (Path file : others) {
            if (Files.exists(file, NOFOLLOW_LINKS) && !Csv.startsWith(file, header)) {
                throw new BadInputException(
                        path + " holds other results (" + path.relativize(file) + "). Choose another output folder.");
            }
        }
        makeFigureFolder();
    }

    /** Replaces the figures of the last report by these, which are SVG text by name. */
    public void replaceFigures(Map<String, String> svgs) {
        ownFigures().forEach(RunFolder::delete);
        svgs.forEach((name, svg) -> AtomicFile.writeText(figures().resolve(name + SVG), svg + "\n"));
    }

    /** A figure of ours holds its own name, so the user's drawings and renamed copies are not among these. */
    private List<Path> ownFigures() {
        List<Path> found = new ArrayList<>();
        for (Path file : list(figures(), name -> name.endsWith(SVG))) {
            String name = String.valueOf(file.getFileName()).replace(SVG, "");
            try {
                if (Files.isRegularFile(file, NOFOLLOW_LINKS)
                        && Files.readString(file, ISO_8859_1).contains(Figure.NAME_ATTRIBUTE + "=\"" + name + '"')) {
                    found.add(file);
                }
            } catch (IOException e) {
                throw StorageException.reading(file, e);
            }
        }
        return found;
    }

    static void makeFolder(Path folder) {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
        } catch (IOException e) {
            throw StorageException.writing(folder, e);
        }
    }

    public void keepNewestCheckpoints(int count) {
        long[] steps = checkpointSteps();
        Arrays.stream(steps).limit(Math.max(0, steps.length - count)).forEach(step -> delete(checkpoint(step)));
    }

    /**
     * Removes what was written after a step, so that a resumed run writes it once. Later checkpoints, which are damaged
     * or they would have been used, are set aside. Called by one rank.
     */
    public void rewind(long step, Consumer<String> log) {
        if (!Files.exists(history()) || !History.rewind(history(), step)) {
            log.accept(history() + " has no row for step " + step + ", so it will have a gap.");
        }
        results().stream()
                .filter(file -> file.toString().endsWith(AtomicFile.PARTIAL_SUFFIX))
                .forEach(RunFolder::delete);
        if (Files.exists(probes())) {
            History.rewind(probes(), step);
        }
        removeSnapshotsAfter(step);
        for (long later : checkpointSteps()) {
            Path file = checkpoint(later);
            try {
                if (later > step) {
                    Files.move(
                            file,
                            file.resolveSibling(file.getFileName() + ".damaged"),
                            StandardCopyOption.REPLACE_EXISTING);
                }
            } catch (IOException e) {
                throw StorageException.writing(file, e);
            }
        }
    }

    public void removeSnapshotsAfter(long step) {
        snapshots().stream().filter(file -> stepOf(file) > step).forEach(RunFolder::delete);
    }

    private static long stepOf(Path file) {
        return Long.parseLong(String.valueOf(file.getFileName()).replaceAll("step-|\\.h5", ""));
    }

    private static void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
    }

    /** The finished snapshot files. */
    public List<Path> snapshots() {
        return list(fields(), STEP_FILE.asMatchPredicate());
    }

    private static String stepFile(long step) {
        if (step < 0) {
            throw new IllegalArgumentException("The step " + step + " is negative");
        }
        return String.format(Locale.ROOT, "step-%08d.h5", step);
    }

    /** Refuses a name that something other than a folder has taken. */
    static void requireFolder(Path folder) {
        if (Files.exists(folder, NOFOLLOW_LINKS) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder + " is not a folder. Choose another output folder.");
        }
    }

    private void prepare(boolean overwrite) {
        List.of(path, fields(), lines(), walls(), mean().path, mean().fields(), checkpoints())
                .forEach(RunFolder::requireFolder);
        List<Path> earlier = results();
        if (earlier.isEmpty() && Files.exists(caseFile(), NOFOLLOW_LINKS)) {
            throw new BadInputException(caseFile() + " was not written by a run, and a run in " + path
                    + " would replace it. Choose another output folder.");
        }
        if (!earlier.isEmpty() && !overwrite) {
            throw new BadInputException(path + " already holds a run (" + path.relativize(earlier.get(0))
                    + "). Choose another output folder, or pass --overwrite to replace it.");
        }
        earlier.forEach(RunFolder::requireRemovable);
        try {
            for (Path file : earlier) {
                Files.delete(file);
            }
            if (!Files.isDirectory(path)) {
                Files.createDirectories(path);
            }
            // Proves that the folder is writable, and marks it as a run's from the first moment.
            Files.createFile(log());
        } catch (IOException e) {
            throw StorageException.writing(path, e);
        }
    }

    /** Checked for all files before the first is removed, so that a refusal leaves the earlier run whole. */
    private static void requireRemovable(Path file) {
        if (Files.isDirectory(file, NOFOLLOW_LINKS)) {
            throw new BadInputException("Cannot overwrite " + file + ": it is a folder");
        }
        if (!Files.isWritable(file.toAbsolutePath().resolveSibling("."))) {
            throw new BadInputException("Cannot overwrite " + file + ": its folder is not writable");
        }
    }

    /** The files here that only a run writes, finished or partial. */
    private List<Path> results() {
        List<Path> named = List.of(
                history(),
                summary(),
                log(),
                statisticsHdf5(),
                statisticsCsv(),
                spectrumCsv(),
                report(),
                probes(),
                mean().fieldIndex(),
                mean().coordinates(),
                reference(),
                fieldIndex(),
                coordinates());
        List<Path> found = new ArrayList<>(named);
        Stream.concat(named.stream(), Stream.of(caseFile()))
                .forEach(file -> found.add(file.resolveSibling(file.getFileName() + AtomicFile.PARTIAL_SUFFIX)));
        found.removeIf(file -> !Files.exists(file, NOFOLLOW_LINKS));
        Pattern stepFiles = Pattern.compile(STEP_FILE + "(" + Pattern.quote(AtomicFile.PARTIAL_SUFFIX) + ")?");
        found.addAll(list(fields(), stepFiles.asMatchPredicate()));
        found.addAll(list(mean().fields(), stepFiles.asMatchPredicate()));
        found.addAll(lineFiles());
        found.addAll(wallFiles());
        found.addAll(list(checkpoints(), stepFiles.asMatchPredicate()));
        found.addAll(ownFigures());
        return found;
    }

    private static List<Path> list(Path folder, Predicate<String> name) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> name.test(String.valueOf(file.getFileName())))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw StorageException.reading(folder, e);
        }
    }
}
