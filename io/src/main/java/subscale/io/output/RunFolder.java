package subscale.io.output;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import subscale.io.casefile.sections.GeometryCopy;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.FileFormat;
import subscale.io.hdf5.StorageException;
import subscale.parallel.comm.Communicator;

/** The names of a run's files. Overwriting removes those that {@link RunFiles} lists. */
public final class RunFolder {
    public static final FileFormat REFERENCE_FORMAT = new FileFormat("subscale-reference", 1);

    static final String LINE_HEADER = "distance,x,y,";
    static final Pattern STEP_FILE = Pattern.compile("step-[0-9]{8,18}\\.h5");

    private Supplier<Path> place;

    private RunFolder(Supplier<Path> place) {
        this.place = place;
    }

    /** Names the files of a folder without touching it. */
    public static RunFolder at(Path path) {
        return new RunFolder(() -> path);
    }

    public Path path() {
        return place.get();
    }

    /** From now on names the files of another folder, for all that write this run. */
    public void redirectTo(Path other) {
        place = () -> other;
    }

    public Path history() {
        return path().resolve("history.csv");
    }

    public Path summary() {
        return path().resolve("summary.json");
    }

    public Path statisticsHdf5() {
        return path().resolve("statistics.h5");
    }

    public Path statisticsCsv() {
        return path().resolve("statistics.csv");
    }

    public Path spectrumCsv() {
        return path().resolve("spectrum.csv");
    }

    public Path caseFile() {
        return path().resolve("case.toml");
    }

    public Path log() {
        return path().resolve("run.log");
    }

    /** The user creates this to ask the run to stop. */
    public Path stopFile() {
        return path().resolve("STOP");
    }

    public Path report() {
        return path().resolve("report.html");
    }

    public Path figures() {
        return path().resolve("figures");
    }

    /** The run's copy of the data that it is compared with. */
    public Path reference() {
        return path().resolve("reference.h5");
    }

    public Path probes() {
        return path().resolve("probes.csv");
    }

    /** The time-averaged fields, laid out like the snapshots of a run. */
    public RunFolder mean() {
        return new RunFolder(() -> path().resolve("mean"));
    }

    /** The frames of a slice, laid out like the snapshots of a run. */
    public RunFolder slice(String name) {
        return new RunFolder(() -> slices().resolve(name));
    }

    Path slices() {
        return path().resolve("slices");
    }

    /** The names of the folders that may hold slices. */
    public List<String> sliceNames() {
        return list(slices(), name -> true).stream()
                .filter(Files::isDirectory)
                .map(folder -> String.valueOf(folder.getFileName()))
                .toList();
    }

    /** The statistics of any flow, with a summary, fields, lines and walls like those of a run. */
    public RunFolder statistics() {
        return new RunFolder(() -> path().resolve("statistics"));
    }

    /** Replaces the summary in {@link #statistics}. Called by one rank. */
    public void writeStatistics(Map<String, Object> results) {
        makeFolder(statistics().path());
        Summary.write(statistics().summary(), Summary.OF_STATISTICS, results);
    }

    /** In {@link #statistics}, the spectra in time of walls and probes. */
    public NamedTables spectra() {
        return new NamedTables(path().resolve("spectra"), "", "frequency,");
    }

    /** In {@link #statistics}, the two-point correlations by direction. */
    public NamedTables correlations() {
        return new NamedTables(path(), "correlation-", "separation,");
    }

    public void removeWall(String name) {
        remove(wall(name), "x,y,z,area,");
    }

    static void remove(Path file, String header) {
        if (Files.isRegularFile(file, NOFOLLOW_LINKS) && Csv.startsWith(file, header)) {
            delete(file);
        }
    }

    static List<Path> tables(Path folder, String prefix, String header) {
        return list(folder, name -> name.startsWith(prefix) && name.endsWith(".csv")).stream()
                .filter(file -> Csv.startsWith(file, header))
                .toList();
    }

    /** The file of a line, if there is one that can be read. */
    public Optional<Table> readLine(String name) {
        try {
            return Optional.of(line(name))
                    .filter(file -> Csv.startsWith(file, LINE_HEADER))
                    .map(Table::readCsv);
        } catch (StorageException damaged) {
            return Optional.empty();
        }
    }

    public Path line(String name) {
        return lines().resolve(name + ".csv");
    }

    Path lines() {
        return path().resolve("lines");
    }

    /** The line files, by name. Other tables that the user keeps among them have other columns. */
    public List<Path> lineFiles() {
        return tables(lines(), "", LINE_HEADER);
    }

    Path walls() {
        return path().resolve("walls");
    }

    /** The files of the stress along each wall. */
    public List<Path> wallFiles() {
        return list(walls(), name -> name.endsWith(".csv")).stream()
                .filter(RunFolder::isWall)
                .toList();
    }

    static boolean isWall(Path file) {
        return Csv.startsWith(file, "x,y,area,") || Csv.startsWith(file, "x,y,z,area,");
    }

    Path wall(String name) {
        return walls().resolve(name + ".csv");
    }

    /** Replaces the file of a wall atomically by the rows of all ranks, one rank after another. Collective. */
    public void writeWall(Communicator ranks, String name, Table rows) {
        StorageException.onRoot(ranks, () -> makeRoom(wall(name), RunFolder::isWall));
        rows.writeCsv(ranks, wall(name));
    }

    /** Replaces the file of a line atomically. Called by one rank. */
    public void writeLine(String name, Table table) {
        replace(line(name), file -> Csv.startsWith(file, LINE_HEADER), table);
    }

    static void replace(Path file, Predicate<Path> own, Table table) {
        makeRoom(file, own);
        table.writeCsv(file);
    }

    /** The user may have taken the name since the run began. */
    private static void makeRoom(Path file, Predicate<Path> own) {
        if (Files.exists(file, NOFOLLOW_LINKS) && !Signature.isOn(file, head -> own.test(file))) {
            throw StorageException.writing(file, new IOException("a file that no run wrote has taken its place"));
        }
        makeFolder(file.resolveSibling("."));
    }

    public Path fieldIndex() {
        return path().resolve("fields.xdmf");
    }

    /** The same list for VisIt, which sees only the first patch in the other. A single patch needs none. */
    public Path visitIndex() {
        return path().resolve("fields-visit.xdmf");
    }

    public Path fields() {
        return path().resolve("fields");
    }

    public Path coordinates() {
        return fields().resolve("coordinates.h5");
    }

    public Path snapshot(long step) {
        return fields().resolve(stepFile(step));
    }

    /**
     * Opens the newest checkpoint that is not damaged, and tells what is wrong with each newer one. Collective, as the
     * opening may be.
     */
    public <T> Optional<T> newestCheckpoint(Communicator ranks, Function<Path, T> open, Consumer<String> faults) {
        long[] steps = ranks.isRoot() ? checkpointSteps() : new long[0];
        for (int i = 1, count = (int) ranks.max(steps.length); i <= count; i++) {
            long step = (long) ranks.max(ranks.isRoot() ? (double) steps[count - i] : 0);
            try {
                return Optional.of(open.apply(checkpoint(step)));
            } catch (StorageException damaged) {
                faults.accept(String.valueOf(damaged.getMessage()));
            }
        }
        return Optional.empty();
    }

    public Path checkpoints() {
        return path().resolve("checkpoints");
    }

    public Path checkpoint(long step) {
        return checkpoints().resolve(stepFile(step));
    }

    /** Replaces {@link #caseFile} atomically, and keeps the case's geometry file beside it. Called by one rank. */
    public void writeCase(String toml, Optional<GeometryCopy> geometry) {
        String earlier = RunFiles.text(caseFile());
        geometry.filter(copy -> !holds(copy))
                .ifPresent(copy -> AtomicFile.write(path().resolve(copy.name()), copy.bytes()));
        AtomicFile.writeText(caseFile(), toml);
        // An overwritten run's copy goes only now, since the old case needed it. One that the user reads from stays.
        for (Path file : list(path(), GeometryCopy.NAME.asMatchPredicate())) {
            boolean inUse = geometry.filter(
                            copy -> file.endsWith(copy.name()) || copy.path().endsWith(file.getFileName()))
                    .isPresent();
            if (!inUse && earlier.contains("\"" + file.getFileName() + "\"") && matchesItsName(file)) {
                delete(file);
            }
        }
    }

    boolean holds(GeometryCopy copy) {
        return matchesItsName(path().resolve(copy.name()));
    }

    /** The name of a geometry's copy has the checksum of its content. */
    private static boolean matchesItsName(Path copy) {
        try (var in = new CheckedInputStream(Files.newInputStream(copy), new CRC32())) {
            in.transferTo(OutputStream.nullOutputStream());
            return String.valueOf(copy.getFileName())
                    .contains(HexFormat.of().toHexDigits((int) in.getChecksum().getValue()));
        } catch (IOException unreadable) {
            return false;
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
                || (Files.exists(history())
                        && History.outline(history(), History.STEP::equals).rows() > 1);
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

    /** The name itself or, if that is taken, the name with a number. */
    public static Path freeName(String name) {
        Path free = Path.of(name);
        for (int n = 2; Files.exists(free, NOFOLLOW_LINKS); n++) {
            free = Path.of(name + "-" + n);
        }
        return free;
    }

    static boolean isOfAStep(Path file) {
        return STEP_FILE.matcher(String.valueOf(file.getFileName())).matches();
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
        } catch (NoSuchFileException removedMeanwhile) {
            return List.of();
        } catch (IOException e) {
            throw StorageException.reading(folder, e);
        }
    }
}
