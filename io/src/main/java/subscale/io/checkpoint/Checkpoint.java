package subscale.io.checkpoint;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.space.LocalSpace;
import subscale.core.space.Selection;
import subscale.io.hdf5.FileFormat;
import subscale.io.hdf5.Hdf5Layout;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.hdf5.Hdf5Writer;
import subscale.io.hdf5.StorageException;
import subscale.parallel.comm.Communicator;

/**
 * A checkpoint file that has been found whole. Each patch has its spline coefficients and their rates on the lattice
 * of its functions, so any number of ranks can write and read it.
 */
public final class Checkpoint {
    public static final FileFormat FORMAT = new FileFormat("subscale-checkpoint", 1);
    public static final String VALUES = "values";
    public static final String RATES = "rates";

    private static final String CHECKSUM = "checksum";
    private static final int CHUNK = 1 << 17;

    private final Path file;
    private final Header header;

    private Checkpoint(Path file, Header header) {
        this.file = file;
        this.header = header;
    }

    /** Writes some vectors, by name, whose ghosts are current, and any further arrays. Collective. */
    public static void write(
            Communicator ranks,
            Path file,
            Header header,
            LocalSpace space,
            Map<String, double[]> vectors,
            List<LatticeArray> arrays) {
        int fields = space.fields();
        Checksum checksum = new Checksum();
        Hdf5Layout layout = new Hdf5Layout(FORMAT);
        if (ranks.isRoot()) {
            header.addTo(checksum);
            header.addTo(layout);
        }
        for (int p = 0; p < space.mesh().patches().size(); p++) {
            long[] shape = box(space.numbering().lattice(p), fields);
            List<String> dimensions = dimensions(layout, "patch_" + p, shape, "field");
            for (String name : vectors.keySet()) {
                layout.reserve(dataset(p, name), shape)
                        .describe(dataset(p, name), "spline coefficients of the fields: " + name, dimensions);
            }
        }
        List<Consumer<Hdf5Writer>> writes = new ArrayList<>();
        for (LocalBlock block : space.blocks()) {
            Selection selection = Selection.homedIn(block);
            Index lattice = space.numbering().lattice(selection.patch());
            int[] points = selection.points(space);
            vectors.forEach((name, vector) -> selection.forEachBox((inPatch, inSelection, extent) -> {
                String dataset = dataset(selection.patch(), name);
                double[] values = new double[Math.toIntExact(extent.volume() * fields)];
                Index all = selection.extent();
                extent.forEach(at -> {
                    int to = (int) extent.flatten(at) * fields;
                    System.arraycopy(
                            vector, points[(int) all.flatten(inSelection.plus(at))] * fields, values, to, fields);
                    checksum.add(dataset, lattice.flatten(inPatch.plus(at)) * fields, values, to, fields);
                });
                writes.add(writer -> writer.write(dataset, box(inPatch, 0), box(extent, fields), values));
            }));
        }
        for (LatticeArray array : arrays) {
            for (int p = 0; p < array.lattices().size(); p++) {
                long[] shape = box(array.lattices().get(p), array.members());
                List<String> dimensions = dimensions(layout, "patch_" + p + "_" + array.name(), shape, "member");
                layout.reserve(dataset(p, array.name()), shape)
                        .describe(
                                dataset(p, array.name()),
                                "what the run keeps at each point as " + array.name(),
                                dimensions);
            }
            array.pieces().forEach(piece -> writes.add(prepare(array, piece, checksum)));
        }
        layout.attribute(CHECKSUM, checksum.total(ranks));
        try (Hdf5Writer writer = Hdf5Writer.create(ranks, file, layout)) {
            writes.forEach(write -> write.accept(writer));
            writer.commit();
        }
    }

    /** They are at the root, because the checksum covers every dataset in the groups. */
    private static List<String> dimensions(Hdf5Layout layout, String owner, long[] shape, String last) {
        List<String> names =
                Stream.of("k", "j", "i", last).map(index -> owner + "_" + index).toList();
        IntStream.range(0, shape.length).forEach(d -> layout.dimension(names.get(d), shape[d]));
        return names;
    }

    private static Consumer<Hdf5Writer> prepare(LatticeArray array, Piece piece, Checksum checksum) {
        String dataset = dataset(piece.patch(), array.name());
        Index lattice = array.lattices().get(piece.patch());
        Index count = piece.count();
        int members = array.members();
        count.with(0, 1)
                .forEach(row -> checksum.add(
                        dataset,
                        lattice.flatten(piece.offset().plus(row)) * members,
                        piece.values(),
                        (int) count.flatten(row) * members,
                        count.x() * members));
        return writer -> writer.write(dataset, box(piece.offset(), 0), box(count, members), piece.values());
    }

    /**
     * Reads the whole file, a share on each rank, and compares it with its checksum. Collective.
     *
     * @throws StorageException on every rank, if it is cut or damaged
     */
    public static Checkpoint open(Communicator ranks, Path file) {
        Checksum checksum = new Checksum();
        Header header = null;
        StorageException failure = null;
        long stored = 0;
        try (Hdf5Reader reader = Hdf5Reader.open(file, FORMAT)) {
            header = Header.read(reader);
            stored = reader.longAttribute(CHECKSUM);
            if (ranks.isRoot()) {
                header.addTo(checksum);
            }
            long chunk = 0;
            for (String group : reader.groups("")) {
                for (String name : group.startsWith("patch_") ? reader.datasets(group) : List.<String>of()) {
                    chunk = addShare(ranks, reader, group + "/" + name, checksum, chunk);
                }
            }
        } catch (StorageException e) {
            failure = e;
        } catch (RuntimeException e) {
            failure = StorageException.reading(file, "its structure is damaged");
        }
        boolean differs = checksum.total(ranks) != stored;
        if (ranks.max(failure != null || differs ? 1 : 0) > 0 || header == null) {
            throw failure != null
                    ? failure
                    : StorageException.reading(file, "its contents do not match their checksum");
        }
        return new Checkpoint(file, header);
    }

    /**
     * The ranks take chunks in turn, going on from the last dataset's, and this returns the number of the next. A chunk
     * is some lines, or part of a long one such as the sums of a whole wall.
     */
    private static long addShare(Communicator ranks, Hdf5Reader reader, String dataset, Checksum checksum, long first) {
        long[] shape = reader.shape(dataset);
        long lines = Math.max(1, CHUNK / (shape[2] * shape[3]));
        long points = Math.max(1, CHUNK / shape[3]);
        long chunk = first;
        for (long k = 0; k < shape[0]; k++) {
            for (long j = 0; j < shape[1]; j += lines) {
                for (long i = 0; i < shape[2]; i += points) {
                    if (chunk++ % ranks.size() == ranks.rank()) {
                        long[] count = {1, Math.min(lines, shape[1] - j), Math.min(points, shape[2] - i), shape[3]};
                        double[] values = new double[Math.toIntExact(count[1] * count[2] * count[3])];
                        reader.read(dataset, new long[] {k, j, i, 0}, count, values);
                        checksum.add(dataset, ((k * shape[1] + j) * shape[2] + i) * shape[3], values, 0, values.length);
                    }
                }
            }
        }
        return chunk;
    }

    /** Whether it holds a vector or an array of this name. Not collective. */
    public boolean has(String name) {
        try (Hdf5Reader reader = Hdf5Reader.open(file, FORMAT)) {
            return reader.datasets("patch_0").contains(name);
        }
    }

    public Path file() {
        return file;
    }

    public Header header() {
        return header;
    }

    /** The coefficients of some functions. Not collective. */
    public double[] read(String name, Selection selection, int fields) {
        Index all = selection.extent();
        double[] data = new double[Math.toIntExact(all.volume() * fields)];
        try (Hdf5Reader reader = Hdf5Reader.open(file, FORMAT)) {
            selection.forEachBox((inPatch, inSelection, extent) -> {
                double[] values = new double[Math.toIntExact(extent.volume() * fields)];
                reader.read(dataset(selection.patch(), name), box(inPatch, 0), box(extent, fields), values);
                extent.with(0, 1)
                        .forEach(at -> System.arraycopy(
                                values,
                                (int) extent.flatten(at) * fields,
                                data,
                                (int) all.flatten(inSelection.plus(at)) * fields,
                                extent.x() * fields));
            });
        }
        return data;
    }

    /** Reads this rank's pieces of an array, however it was divided when it was written. Not collective. */
    public void fill(LatticeArray array) {
        try (Hdf5Reader reader = Hdf5Reader.open(file, FORMAT)) {
            for (Piece piece : array.pieces()) {
                reader.read(
                        dataset(piece.patch(), array.name()),
                        box(piece.offset(), 0),
                        box(piece.count(), array.members()),
                        piece.values());
            }
        }
    }

    private static String dataset(int patch, String name) {
        return "patch_" + patch + "/" + name;
    }

    private static long[] box(Index index, int fields) {
        return new long[] {index.z(), index.y(), index.x(), fields};
    }
}
