package subscale.io.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import subscale.io.casefile.sections.GeometryCopy;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.StorageException;

/** The names of a run's files. Overwriting removes those that {@link Housekeeping} lists. */
public final class RunFolder {
    static final Pattern STEP_FILE = Pattern.compile("step-[0-9]{8,18}\\.h5");

    private final Path path;

    private RunFolder(Path path) {
        this.path = path;
    }

    /** Names the files of a folder without touching it. */
    public static RunFolder at(Path path) {
        return new RunFolder(path);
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

    Path lines() {
        return path.resolve("lines");
    }

    /** The line files, by name. Other tables that the user keeps among them have other columns. */
    public List<Path> lineFiles() {
        return list(lines(), name -> name.endsWith(".csv")).stream()
                .filter(file -> Csv.startsWith(file, "distance,x,y,"))
                .toList();
    }

    Path walls() {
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

    static void makeFolder(Path folder) {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
        } catch (IOException e) {
            throw StorageException.writing(folder, e);
        }
    }

    static long stepOf(Path file) {
        return Long.parseLong(String.valueOf(file.getFileName()).replaceAll("step-|\\.h5", ""));
    }

    static void delete(Path file) {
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

    static List<Path> list(Path folder, Predicate<String> name) {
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
