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
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.StorageException;
import subscale.parallel.comm.Communicator;

/** Clears files out of a run's folder, and never one that the user put there. */
public final class Housekeeping {
    /** The attribute in which each of our figures holds its own name. */
    public static final String FIGURE_NAME = "data-subscale-figure";

    private static final String SVG = ".svg";

    private final RunFolder folder;
    private final Path path;

    public Housekeeping(RunFolder folder) {
        this.folder = folder;
        path = folder.path();
    }

    /**
     * Makes the folder ready for a new run, with an empty {@link RunFolder#log}. Collective. When an earlier run is
     * overwritten its {@link RunFolder#caseFile} stays until the caller replaces it, because it may be the case being
     * run.
     *
     * @throws BadInputException on every rank, if the folder cannot be written or holds a run that is to be kept
     */
    public static RunFolder create(Communicator ranks, Path path, boolean overwrite) {
        var folder = RunFolder.at(path);
        RootCheck.run(ranks, () -> new Housekeeping(folder).prepare(overwrite));
        return folder;
    }

    /**
     * Makes the folder ready for a report that is about these tables, not about a run. Called by one rank.
     *
     * @param header how the tables start, by which earlier ones are known
     * @throws BadInputException if anything else would be replaced
     */
    public void prepareForTables(List<Path> tables, String header) {
        List.of(path, folder.figures()).forEach(Housekeeping::requireFolder);
        List<Path> others = new ArrayList<>(tables);
        others.addAll(results());
        if (tables.stream().anyMatch(table -> Csv.startsWith(table, header))) {
            others.remove(folder.report());
            others.removeAll(ownFigures());
        }
        for (Path file : others) {
            if (Files.exists(file, NOFOLLOW_LINKS) && !Csv.startsWith(file, header)) {
                throw new BadInputException(
                        path + " holds other results (" + path.relativize(file) + "). Choose another output folder.");
            }
        }
        folder.makeFigureFolder();
    }

    /** Replaces the figures of the last report by these, which are SVG text by name. */
    public void replaceFigures(Map<String, String> svgs) {
        ownFigures().forEach(RunFolder::delete);
        svgs.forEach((name, svg) -> AtomicFile.writeText(folder.figures().resolve(name + SVG), svg + "\n"));
    }

    /** A figure of ours holds its own name, so the user's drawings and renamed copies are not among these. */
    private List<Path> ownFigures() {
        List<Path> found = new ArrayList<>();
        for (Path file : RunFolder.list(folder.figures(), name -> name.endsWith(SVG))) {
            String name = String.valueOf(file.getFileName()).replace(SVG, "");
            try {
                if (Files.isRegularFile(file, NOFOLLOW_LINKS)
                        && Files.readString(file, ISO_8859_1).contains(FIGURE_NAME + "=\"" + name + '"')) {
                    found.add(file);
                }
            } catch (IOException e) {
                throw StorageException.reading(file, e);
            }
        }
        return found;
    }

    public void keepNewestCheckpoints(int count) {
        long[] steps = folder.checkpointSteps();
        Arrays.stream(steps)
                .limit(Math.max(0, steps.length - count))
                .forEach(step -> RunFolder.delete(folder.checkpoint(step)));
    }

    /**
     * Removes what was written after a step, so that a resumed run writes it once. Later checkpoints, which are damaged
     * or they would have been used, are set aside. Called by one rank.
     */
    public void rewind(long step, Consumer<String> log) {
        if (!Files.exists(folder.history()) || !History.rewind(folder.history(), step)) {
            log.accept(folder.history() + " has no row for step " + step + ", so it will have a gap.");
        }
        results().stream()
                .filter(file -> file.toString().endsWith(AtomicFile.PARTIAL_SUFFIX))
                .forEach(RunFolder::delete);
        if (Files.exists(folder.probes())) {
            History.rewind(folder.probes(), step);
        }
        removeSnapshotsAfter(step);
        for (long later : folder.checkpointSteps()) {
            Path file = folder.checkpoint(later);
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
        folder.snapshots().stream()
                .filter(file -> RunFolder.stepOf(file) > step)
                .forEach(RunFolder::delete);
    }

    /** Refuses a name that something other than a folder has taken. */
    static void requireFolder(Path folder) {
        if (Files.exists(folder, NOFOLLOW_LINKS) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder + " is not a folder. Choose another output folder.");
        }
    }

    private void prepare(boolean overwrite) {
        List.of(
                        path,
                        folder.fields(),
                        folder.lines(),
                        folder.walls(),
                        folder.mean().path(),
                        folder.mean().fields(),
                        folder.checkpoints())
                .forEach(Housekeeping::requireFolder);
        List<Path> earlier = results();
        if (earlier.isEmpty() && Files.exists(folder.caseFile(), NOFOLLOW_LINKS)) {
            throw new BadInputException(folder.caseFile() + " was not written by a run, and a run in " + path
                    + " would replace it. Choose another output folder.");
        }
        if (!earlier.isEmpty() && !overwrite) {
            throw new BadInputException(path + " already holds a run (" + path.relativize(earlier.get(0)) + "). "
                    + (folder.checkpointSteps().length > 0
                            ? "Pass --resume to go on with it. Otherwise choose"
                            : "Choose")
                    + " another output folder, or pass --overwrite to replace it.");
        }
        earlier.forEach(Housekeeping::requireRemovable);
        try {
            for (Path file : earlier) {
                Files.delete(file);
            }
            if (!Files.isDirectory(path)) {
                Files.createDirectories(path);
            }
            // Proves that the folder is writable, and marks it as a run's from the first moment.
            Files.createFile(folder.log());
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
                folder.history(),
                folder.summary(),
                folder.log(),
                folder.statisticsHdf5(),
                folder.statisticsCsv(),
                folder.spectrumCsv(),
                folder.report(),
                folder.probes(),
                folder.mean().fieldIndex(),
                folder.mean().coordinates(),
                folder.reference(),
                folder.fieldIndex(),
                folder.coordinates());
        List<Path> found = new ArrayList<>(named);
        Stream.concat(named.stream(), Stream.of(folder.caseFile()))
                .forEach(file -> found.add(file.resolveSibling(file.getFileName() + AtomicFile.PARTIAL_SUFFIX)));
        found.removeIf(file -> !Files.exists(file, NOFOLLOW_LINKS));
        Pattern stepFiles =
                Pattern.compile(RunFolder.STEP_FILE + "(" + Pattern.quote(AtomicFile.PARTIAL_SUFFIX) + ")?");
        found.addAll(RunFolder.list(folder.fields(), stepFiles.asMatchPredicate()));
        found.addAll(RunFolder.list(folder.mean().fields(), stepFiles.asMatchPredicate()));
        found.addAll(folder.lineFiles());
        found.addAll(folder.wallFiles());
        found.addAll(RunFolder.list(folder.checkpoints(), stepFiles.asMatchPredicate()));
        found.addAll(ownFigures());
        return found;
    }
}
