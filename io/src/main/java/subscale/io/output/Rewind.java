package subscale.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import subscale.io.csv.CsvReader;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.StorageException;

/** A {@link History} that has been read through, and can be cut back to the step that a run resumes from. */
final class Rewind {
    private final Path file;
    private final long step;
    private final CRC32 checksum = new CRC32();
    private long length;
    private double reached = -1;

    /** @throws StorageException if a row up to the step cannot be read */
    Rewind(Path file, long step) {
        this.file = file;
        this.step = step;
        try {
            copyTo(new CheckedOutputStream(OutputStream.nullOutputStream(), checksum));
        } catch (IOException | IllegalArgumentException e) {
            throw StorageException.reading(file, e);
        }
    }

    Path file() {
        return file;
    }

    boolean reachesTheStep() {
        return reached >= (double) step;
    }

    /** A file that is as we wrote it is only cut, which needs no room on the disk. */
    void apply() {
        try (FileChannel channel = FileChannel.open(file, READ, WRITE)) {
            CRC32 found = new CRC32();
            ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
            while (channel.read(bytes.clear().limit((int) Math.min(bytes.capacity(), length - channel.position())))
                    > 0) {
                found.update(bytes.flip());
            }
            if (found.getValue() == checksum.getValue()) {
                channel.truncate(length);
                return;
            }
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
        AtomicFile.write(file, this::copyTo);
    }

    /** Writes the rows up to the step in our own spelling. */
    private void copyTo(OutputStream out) throws IOException {
        length = 0;
        reached = -1;
        try (CsvReader reader = CsvReader.open(file)) {
            Csv.requireNames(reader.names());
            write(reader.names(), out);
            int column = reader.names().indexOf(History.STEP);
            while (reader.next()) {
                List<String> cells;
                try {
                    cells = reader.cells();
                    cells.forEach(reader::number);
                } catch (StorageException fault) {
                    // Rows up to a checkpoint were forced to disk. A crash can leave anything after them.
                    if (reachesTheStep() || reader.isUnfinished()) {
                        continue;
                    }
                    throw fault;
                }
                double found = reader.number(cells.get(column));
                if (!(found > reached)) {
                    throw reader.fault("is out of order: its step is " + cells.get(column));
                }
                if (found <= (double) step) {
                    write(cells, out);
                }
                reached = found;
            }
        }
    }

    private void write(List<String> cells, OutputStream out) throws IOException {
        byte[] line = Csv.line(cells).getBytes(UTF_8);
        out.write(line);
        length += line.length;
    }
}
