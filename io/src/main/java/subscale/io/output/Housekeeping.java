package subscale.io.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.checkpoint.Checkpoint;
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
     * Refuses a folder in which a new run would replace anything but an earlier run that is to be overwritten, and
     * returns whether there is such a run. Changes nothing. Collective.
     *
     * @param walls the names of the wall files that the run will write
     */
    public boolean requireRoom(Communicator ranks, Case input, Collection<String> walls, boolean overwrite) {
        RootCheck.run(ranks, () -> {
            earlier(overwrite);
            refuseAny(new RunFiles(folder).inTheWayOf(input, walls));
        });
        return ranks.max(ranks.isRoot() && !results().isEmpty() ? 1 : 0) > 0;
    }

    static void refuseAny(Stream<Path> inTheWay) {
        inTheWay.findFirst().ifPresent(file -> {
            throw Signature.inTheWay(file);
        });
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
        others.addAll(List.of(folder.history(), folder.summary()));
        Signature.requireReplaceable(folder.report(), Signature.PAGE);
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

    /** Replaces the figures of the last report by these, which are SVG text by name. Names the ones it cannot save. */
    public void replaceFigures(Map<String, String> svgs, Consumer<String> log) {
        ownFigures().forEach(RunFolder::delete);
        svgs.forEach((name, svg) -> {
            Path file = folder.figures().resolve(name + SVG);
            if (Files.exists(file, NOFOLLOW_LINKS)) {
                log.accept(file + " is not from a report and stays as it is, so that figure is only in the page.");
            } else {
                AtomicFile.writeText(file, svg + "\n");
            }
        });
    }

    /** Refuses to let new statistics replace tables of the user's. */
    public void requireOwnStatistics(Case input) {
        refuseAny(Stream.of(folder.statisticsCsv(), folder.spectrumCsv())
                .limit(RunFiles.hasSpectrum(input) ? 2 : 1)
                .filter(file -> Files.exists(file, NOFOLLOW_LINKS) && !RunFiles.isAveraged(file)));
        refuseAny(new RunFiles(folder)
                .inTheWayOf(input, List.of())
                .filter(file -> file.startsWith(folder.statistics().path())));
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
                .mapToObj(folder::checkpoint)
                .filter(file -> Signature.isOn(file, Checkpoint.FORMAT))
                .forEach(RunFolder::delete);
    }

    /** Removes a series of fields, with its points and its list. */
    public void removeFields() {
        new RunFiles(folder).ownFields().forEach(RunFolder::delete);
    }

    public void removeSnapshotsAfter(long step) {
        folder.snapshots().stream()
                .filter(file -> RunFolder.stepOf(file) > step && Signature.isOn(file, FieldSeries.SNAPSHOT_FORMAT))
                .forEach(RunFolder::delete);
    }

    /** Refuses a name that something other than a folder has taken. */
    static void requireFolder(Path folder) {
        if (Files.exists(folder, NOFOLLOW_LINKS) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder + " is not a folder. Choose another output folder.");
        }
    }

    void requireFolders() {
        List.of(
                        path,
                        folder.fields(),
                        folder.lines(),
                        folder.walls(),
                        folder.mean().path(),
                        folder.mean().fields(),
                        folder.statistics().path(),
                        folder.statistics().fields(),
                        folder.statistics().lines(),
                        folder.statistics().walls(),
                        folder.statistics().spectra().folder(),
                        folder.checkpoints())
                .forEach(Housekeeping::requireFolder);
    }

    /** The files of an earlier run, which is refused unless it may and can be removed. */
    private List<Path> earlier(boolean overwrite) {
        requireFolders();
        List<Path> earlier = results();
        if (!earlier.isEmpty() && !overwrite) {
            throw new BadInputException(
                    path + " already holds a run (" + path.relativize(earlier.get(earlier.size() - 1)) + "). "
                            + (folder.checkpointSteps().length > 0
                                    ? "Pass --resume to go on with it. Otherwise choose"
                                    : "Choose")
                            + " another output folder, or pass --overwrite to replace it.");
        }
        earlier.forEach(Housekeeping::requireRemovable);
        return earlier;
    }

    private void prepare(boolean overwrite) {
        earlier(overwrite).forEach(RunFolder::delete);
        try {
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
        if (!Files.isWritable(file.toAbsolutePath().resolveSibling("."))) {
            throw new BadInputException("Cannot overwrite " + file + ": its folder is not writable");
        }
    }

    /** The files here that a run wrote, finished or partial. */
    private List<Path> results() {
        return Stream.concat(ownFigures().stream(), new RunFiles(folder).own().stream())
                .toList();
    }
}
