package subscale.io.output;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import subscale.core.geometry.Triples;
import subscale.core.space.Index;
import subscale.io.BadInputException;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.FileFormat;
import subscale.io.hdf5.Hdf5Layout;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.hdf5.Hdf5Writer;
import subscale.io.hdf5.StorageException;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.SerialCommunicator;

/**
 * Sampled fields over time: a file of coordinates, a file per snapshot, and the XDMF file that lists them. That list is
 * made from the snapshots found in the folder, so a series opened on an earlier run continues it.
 */
public final class FieldSeries {
    public static final FileFormat COORDINATES_FORMAT = new FileFormat("subscale-coordinates", 1);
    public static final FileFormat SNAPSHOT_FORMAT = new FileFormat("subscale-fields", 1);

    static final Quantity COORDINATES = Quantity.vector("coordinates");

    /** HDF5 lists datasets by name, so this attribute keeps the order of a snapshot's arrays. */
    public static final String ORDER = "arrays";

    /** In the file of a slice's points, its name, by which a copy under another name is known. */
    private static final String SLICE = "slice";

    private static final String STEP = "step";
    private static final String TIME = "time";

    /**
     * Writing the list takes a time that grows with its length. It waits until it lacks this share of the snapshots, or
     * until writing it adds only this share to the run's time, so that the cost of a snapshot stays level.
     */
    private static final double SHARE = 0.02;

    private final Communicator ranks;
    private final RunFolder folder;
    private final List<Lattice> patches;
    private final List<Quantity> quantities;

    /** Rank 0 reads each snapshot's header once, not once per later snapshot. */
    private final Map<Path, Xdmf.Snapshot> known = new HashMap<>();

    private final List<String> unreadable = new ArrayList<>();

    /** Its frames come often and cost little, so its list waits for the clock alone. */
    private final boolean slice;

    private int unlisted;
    private long nextListing = System.nanoTime();

    private FieldSeries(
            Communicator ranks, RunFolder folder, List<Lattice> patches, List<Quantity> quantities, boolean slice) {
        this.slice = slice;
        this.ranks = ranks;
        this.folder = folder;
        this.patches = List.copyOf(patches);
        this.quantities = List.copyOf(quantities);
    }

    /**
     * Starts or continues the series of a folder. Collective, with the same arguments on every rank.
     *
     * @throws BadInputException if the folder holds fields sampled on other lattices
     */
    public static FieldSeries open(
            Communicator ranks, RunFolder folder, List<Lattice> patches, List<Quantity> quantities) {
        return open(ranks, folder, patches, quantities, false);
    }

    /** The same for a slice, which one rank writes. */
    public static FieldSeries ofSlice(RunFolder folder, Lattice points, List<Quantity> quantities) {
        return open(new SerialCommunicator(), folder, List.of(points), quantities, true);
    }

    private static FieldSeries open(
            Communicator ranks, RunFolder folder, List<Lattice> patches, List<Quantity> quantities, boolean slice) {
        if (patches.isEmpty() || quantities.isEmpty()) {
            throw new IllegalArgumentException("A field series needs a patch and a quantity");
        }
        var series = new FieldSeries(ranks, folder, patches, quantities, slice);
        RootCheck.run(ranks, series::prepare);
        return series;
    }

    /** Whether the file of the points is there. It may be removed at any time. Collective. */
    public boolean hasCoordinates() {
        return ranks.max(ranks.isRoot() && Files.exists(folder.coordinates()) ? 1 : 0) > 0;
    }

    /** Starts the file of the points' x, y and z, which must be committed before the first snapshot. Collective. */
    public FieldWriter coordinates() {
        StorageException.onRoot(ranks, () -> RunFolder.makeFolder(folder.fields()));
        var layout = new Hdf5Layout(COORDINATES_FORMAT);
        if (slice) {
            layout.attribute(SLICE, String.valueOf(folder.path().getFileName()));
        }
        return start(folder.coordinates(), layout, List.of(COORDINATES), OptionalDouble.empty(), () -> {});
    }

    /** Whether a folder in {@code slices/} was written under another name, so that the user has put it there. */
    static boolean isCopy(RunFolder slice) {
        try (Hdf5Reader reader = Hdf5Reader.open(slice.coordinates(), COORDINATES_FORMAT)) {
            return !String.valueOf(slice.path().getFileName())
                    .equals(reader.attributes("").get(SLICE));
        } catch (StorageException missingOrDamaged) {
            return false;
        }
    }

    /** Starts the snapshot of a step, which replaces any earlier one of that step. Collective. */
    public FieldWriter snapshot(long step, double time) {
        if (!Double.isFinite(time)) {
            throw new IllegalArgumentException("A snapshot cannot have the time " + time);
        }
        Path file = folder.snapshot(step);
        var layout = new Hdf5Layout(SNAPSHOT_FORMAT).attribute(STEP, step).attribute(TIME, time);
        List<String> names = quantities.stream().map(Quantity::name).toList();
        if (Hdf5Layout.fitsAttribute(names)) {
            layout.attribute(ORDER, names);
        }
        return start(file, layout, quantities, OptionalDouble.of(time), () -> {
            if (ranks.isRoot()) {
                known.remove(file);
                unlisted++;
            }
            StorageException.onRoot(ranks, this::listIfDue);
        });
    }

    /** Brings the XDMF file up to date if it lacks snapshots and has waited long enough. Not collective. */
    public void listIfDue() {
        if ((!slice && unlisted > SHARE * known.size()) || (unlisted > 0 && System.nanoTime() - nextListing >= 0)) {
            list();
        }
    }

    /** Brings the XDMF file up to date, if there is anything to list. Not collective. */
    public void list() {
        if (ranks.isRoot() && Files.exists(folder.coordinates())) {
            long start = System.nanoTime();
            writeIndex();
            unlisted = 0;
            nextListing = start + (long) ((double) (System.nanoTime() - start) / SHARE);
        }
    }

    /** On rank 0, a message for each snapshot file that has been left out of the series since the last call. */
    public List<String> unreadable() {
        List<String> messages = List.copyOf(unreadable);
        unreadable.clear();
        return messages;
    }

    private void prepare() {
        if (Files.exists(folder.coordinates())) {
            try (Hdf5Reader reader = Hdf5Reader.open(folder.coordinates(), COORDINATES_FORMAT)) {
                if (!holds(reader, COORDINATES) || (slice && !hasSameCorners(reader))) {
                    throw new BadInputException(folder.fields() + " holds fields sampled at other points."
                            + " Keep the sampling, or move that folder away.");
                }
            } catch (StorageException damaged) {
                // The file is written again before the first snapshot.
            }
        }
    }

    private FieldWriter start(
            Path file, Hdf5Layout layout, List<Quantity> contents, OptionalDouble time, Runnable afterCommit) {
        Set<String> names = contents.stream().map(Quantity::name).collect(Collectors.toSet());
        List<LatticeAxes> axes = IntStream.range(0, patches.size())
                .mapToObj(patch -> new LatticeAxes(patch, patches.get(patch), names))
                .toList();
        if (ranks.isRoot()) {
            axes.forEach(patch -> patch.declare(layout, contents, time));
        }
        return new FieldWriter(Hdf5Writer.create(ranks, file, layout), contents, axes, afterCommit);
    }

    /** The names of the arrays in a file of the series, sorted, without its dimensions and their coordinates. */
    public static List<String> arrays(Hdf5Reader reader) {
        return reader.datasets(Quantity.group(0)).stream()
                .filter(name -> !LatticeAxes.COORDINATES.contains(name)
                        && reader.shape(Quantity.group(0) + "/" + name).length >= 3)
                .toList();
    }

    private void writeIndex() {
        List<Xdmf.Snapshot> snapshots = new ArrayList<>();
        unreadable.clear();
        for (Path file : folder.snapshots()) {
            try {
                snapshots.add(known.computeIfAbsent(file, this::describe));
            } catch (StorageException e) {
                // A damaged old snapshot is no reason to end a run.
                unreadable.add(String.valueOf(e.getMessage()));
            }
        }
        snapshots.sort(Comparator.comparingDouble(Xdmf.Snapshot::time).thenComparingLong(Xdmf.Snapshot::step));
        if (snapshots.isEmpty()) {
            RunFolder.delete(folder.fieldIndex());
        } else {
            AtomicFile.writeText(folder.fieldIndex(), Xdmf.byPatch(patches, relative(folder.coordinates()), snapshots));
        }
        if (patches.size() > 1 && snapshots.isEmpty()) {
            RunFolder.delete(folder.visitIndex());
        } else if (patches.size() > 1) {
            AtomicFile.writeText(folder.visitIndex(), Xdmf.byTime(patches, relative(folder.coordinates()), snapshots));
        }
    }

    private Xdmf.Snapshot describe(Path file) {
        try (Hdf5Reader reader = Hdf5Reader.open(file, SNAPSHOT_FORMAT)) {
            List<Quantity> found = new ArrayList<>();
            for (String name : arrays(reader)) {
                Quantity scalar = Quantity.scalar(name);
                Quantity quantity = reader.shape(scalar.dataset(0)).length == 3 ? scalar : Quantity.vector(name);
                if (!holds(reader, quantity)) {
                    throw StorageException.reading(file, name + " is sampled at other points");
                }
                found.add(quantity);
            }
            return new Xdmf.Snapshot(relative(file), reader.longAttribute(STEP), reader.doubleAttribute(TIME), found);
        }
    }

    /** A slice may have been moved, and have as many points as before. */
    private boolean hasSameCorners(Hdf5Reader reader) {
        Lattice lattice = patches.get(0);
        List<Index> corners = List.of(Index.ORIGIN, lattice.size().minus(new Index(1, 1, 1)));
        List<double[]> wanted = corners.stream().map(lattice.position()).toList();
        double tolerance = 1e-6 * Triples.distance(wanted.get(0), wanted.get(1)) + 1e-12 * Triples.norm(wanted.get(0));
        return IntStream.range(0, 2).allMatch(c -> {
            double[] stored = new double[3];
            reader.read(
                    COORDINATES.dataset(0),
                    COORDINATES.extend(corners.get(c).zyx(), 0),
                    new long[] {1, 1, 1, 3},
                    stored);
            return Triples.distance(stored, wanted.get(c)) <= tolerance;
        });
    }

    private boolean holds(Hdf5Reader reader, Quantity quantity) {
        boolean same = reader.groups("").size() == patches.size();
        for (int patch = 0; same && patch < patches.size(); patch++) {
            same = Arrays.equals(reader.shape(quantity.dataset(patch)), quantity.shape(patches.get(patch)));
        }
        return same;
    }

    private String relative(Path file) {
        return folder.fields().getFileName() + "/" + file.getFileName();
    }
}
