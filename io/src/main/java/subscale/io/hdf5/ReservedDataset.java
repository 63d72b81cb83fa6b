package subscale.io.hdf5;

import io.jhdf.Constants;
import io.jhdf.ObjectHeader;
import io.jhdf.WritableDatasetImpl;
import io.jhdf.api.Group;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.Message;
import io.jhdf.storage.HdfFileChannel;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/**
 * A dataset of which jhdf writes only the header, leaving a gap for the values. jhdf has no partial writes, so this
 * leans on its internals: the tests with h5py and h5dump must pass before its version changes.
 */
final class ReservedDataset extends WritableDatasetImpl {
    /**
     * A fill value message of version 3: allocated early, never filled, no fill value. jhdf's own asks for filling with
     * a value that it does not define, and h5repack cannot copy such a dataset.
     */
    private static final Message NEVER_FILLED = Message.readObjectHeaderV2Message(
            ByteBuffer.wrap(new byte[] {(byte) FillValueMessage.MESSAGE_TYPE, 2, 0, 0, 3, 0b01_01_01})
                    .order(ByteOrder.LITTLE_ENDIAN),
            null,
            false);

    private final DataSpace space;
    private final long bytes;
    private long dataAddress = Constants.UNDEFINED_ADDRESS;

    /** Takes {@code double.class} or {@code long.class} as the type of the values. */
    ReservedDataset(Group parent, String name, Class<?> type, long[] shape) {
        super(prototype(type, shape.length), name, parent);
        space = DataSpace.modifyDimensions(DataSpace.fromObject(prototype(type, shape.length)), shape);
        bytes = Math.multiplyExact(StoredArray.product(shape), Long.BYTES);
    }

    /** A single text, which ends at the first zero byte. */
    ReservedDataset(Group parent, String name, String text) {
        super(text, name, parent);
        space = DataSpace.fromObject(text);
        bytes = getDataType().getSize();
    }

    long[] shape() {
        return space.getDimensionsAsLong();
    }

    /** Where the values start in the file, once the header has been written. */
    long dataAddress() {
        return dataAddress;
    }

    @Override
    public long write(HdfFileChannel channel, long position) {
        long headerEnd = position + header(position).limit();
        long aligned = (headerEnd + Long.BYTES - 1) / Long.BYTES * Long.BYTES;
        if (bytes > 0) {
            dataAddress = aligned;
        }
        channel.write(header(position), position);
        return Math.addExact(aligned, bytes);
    }

    private ByteBuffer header(long position) {
        return new ObjectHeader.ObjectHeaderV2(
                        position,
                        List.of(
                                DataTypeMessage.create(getDataType()),
                                DataSpaceMessage.create(space),
                                NEVER_FILLED,
                                ContiguousDataLayoutMessage.create(dataAddress, bytes)))
                .toBuffer();
    }

    private static Object prototype(Class<?> type, int dimensions) {
        int[] ones = new int[dimensions];
        Arrays.fill(ones, 1);
        return Array.newInstance(type, ones);
    }
}
