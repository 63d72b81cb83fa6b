package subscale.io.hdf5;

import io.jhdf.exceptions.HdfException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.SerialCommunicator;

/**
 * One file written by all ranks. Rank 0 writes the structure with the large datasets left as gaps, each rank fills its
 * boxes by position, and {@link #commit} renames the file into place. Closing without a commit discards it and leaves
 * any earlier file of that name untouched.
 *
 * <p>A {@link StorageException} is thrown on every rank together, so the job can still write a checkpoint.
 */
public final class Hdf5Writer implements AutoCloseable {
    private final Communicator ranks;
    private final Path file;
    private final FileChannel channel;
    private final List<StoredArray> regions;
    private final Map<String, Integer> indices = new HashMap<>();
    private final double[] valuesWritten;
    private boolean committed;
    private @Nullable StorageException failure;

    private Hdf5Writer(Communicator ranks, Path file, FileChannel channel, List<StoredArray> regions) {
        this.ranks = ranks;
        this.file = file;
        this.channel = channel;
        this.regions = regions;
        this.valuesWritten = new double[regions.size()];
        regions.forEach(region -> indices.put(region.name(), indices.size()));
    }

    /** Starts a file. Collective; only rank 0's layout is used. */
    public static Hdf5Writer create(Communicator ranks, Path file, Hdf5Layout layout) {
        StorageException failure = null;
        byte[] encoded = new byte[0];
        if (ranks.isRoot()) {
            try (FileChannel structure = AtomicFile.createPartial(file)) {
                encoded = encode(layout.writeTo(structure));
            } catch (IOException | HdfException e) {
                failure = StorageException.writing(file, e);
            }
        }
        encoded = ranks.broadcast(encoded);
        Hdf5Writer writer = null;
        try {
            List<StoredArray> regions = decode(encoded);
            writer = new Hdf5Writer(
                    ranks, file, FileChannel.open(AtomicFile.partial(file), StandardOpenOption.WRITE), regions);
        } catch (IOException e) {
            failure = failure == null ? StorageException.writing(file, e) : failure;
        }
        try {
            StorageException.agree(ranks, failure);
        } catch (StorageException agreed) {
            Optional.ofNullable(writer).ifPresent(Hdf5Writer::close);
            throw agreed;
        }
        return Objects.requireNonNull(writer);
    }

    /** Writes a file that has no large datasets, from the calling rank alone. */
    public static void writeSmall(Path file, Hdf5Layout layout) {
        try (Hdf5Writer writer = create(new SerialCommunicator(), file, layout)) {
            writer.commit();
        }
    }

    /**
     * Writes a box of a reserved dataset from row-major {@code values}. Not collective. The boxes of all ranks must
     * cover each dataset exactly once. A failure is thrown by {@link #commit}.
     */
    public void write(String dataset, long[] offset, long[] count, double[] values) {
        int index = indexOf(dataset);
        try {
            regions.get(index).write(channel, offset, count, values);
        } catch (IOException e) {
            failure = StorageException.writing(file, e);
        }
        valuesWritten[index] += values.length;
    }

    /** Forces the file to disk and gives it its name. Collective; on return the file is in place for every rank. */
    public void commit() {
        try {
            channel.force(true);
            channel.close();
        } catch (IOException e) {
            failure = StorageException.writing(file, e);
        }
        StorageException.agree(ranks, failure);
        requireComplete();
        StorageException.onRoot(ranks, () -> {
            try {
                AtomicFile.publish(file);
            } catch (IOException e) {
                throw StorageException.writing(file, e);
            }
        });
        committed = true;
    }

    /** Not collective, so that a failing rank never waits for the others. */
    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        } finally {
            if (!committed && ranks.isRoot()) {
                AtomicFile.discardPartial(file);
            }
        }
    }

    /** A gap would read as zeros, which look like data. */
    private void requireComplete() {
        if (regions.isEmpty()) {
            return;
        }
        ranks.sum(valuesWritten);
        for (int i = 0; i < regions.size(); i++) {
            long size = StoredArray.product(regions.get(i).shape());
            long written = (long) valuesWritten[i];
            if (written != size) {
                throw new IllegalStateException("The ranks wrote " + written + " values to "
                        + regions.get(i).name() + " in " + file + ", which has " + size);
            }
        }
    }

    private int indexOf(String dataset) {
        Integer index = indices.get(dataset);
        if (index == null) {
            throw new IllegalArgumentException(dataset + " is not reserved in " + file);
        }
        return index;
    }

    private static byte[] encode(List<StoredArray> regions) throws IOException {
        var bytes = new ByteArrayOutputStream();
        var out = new DataOutputStream(bytes);
        for (StoredArray region : regions) {
            out.writeUTF(region.name());
            out.writeLong(region.address());
            out.writeInt(region.shape().length);
            for (long length : region.shape()) {
                out.writeLong(length);
            }
        }
        return bytes.toByteArray();
    }

    private static List<StoredArray> decode(byte[] bytes) throws IOException {
        var in = new DataInputStream(new ByteArrayInputStream(bytes));
        List<StoredArray> regions = new ArrayList<>();
        while (in.available() > 0) {
            String name = in.readUTF();
            long address = in.readLong();
            long[] shape = new long[in.readInt()];
            for (int d = 0; d < shape.length; d++) {
                shape[d] = in.readLong();
            }
            regions.add(new StoredArray(name, address, shape));
        }
        return regions;
    }
}
