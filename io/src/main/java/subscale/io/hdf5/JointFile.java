package subscale.io.hdf5;

import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Shares;

/** Replaces a file atomically by the bytes of all ranks, one rank after another. Each writes its own by position. */
public final class JointFile {
    private JointFile() {}

    /**
     * Collective.
     *
     * @throws StorageException on every rank, which leaves any earlier file untouched
     */
    public static void write(Communicator ranks, Path file, byte[] own) {
        long position = new Shares(ranks, own.length).first();
        try {
            attempt(ranks, file, ranks.isRoot(), () -> AtomicFile.createPartial(file)
                    .close());
            attempt(ranks, file, own.length > 0, () -> {
                try (FileChannel channel = FileChannel.open(AtomicFile.partial(file), WRITE)) {
                    AtomicFile.writeFully(channel, ByteBuffer.wrap(own), position);
                    channel.force(true);
                }
            });
            attempt(ranks, file, ranks.isRoot(), () -> AtomicFile.publish(file));
        } finally {
            if (ranks.isRoot()) {
                AtomicFile.discardPartial(file);
            }
        }
    }

    @FunctionalInterface
    private interface Step {
        void run() throws IOException;
    }

    private static void attempt(Communicator ranks, Path file, boolean takesPart, Step step) {
        StorageException failure = null;
        try {
            if (takesPart) {
                step.run();
            }
        } catch (IOException e) {
            failure = StorageException.writing(file, e);
        }
        StorageException.agree(ranks, failure);
    }
}
