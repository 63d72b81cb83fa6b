package subscale.io.hdf5;

import io.jhdf.checksum.ChecksumUtils;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.io.hdf5.Hdf5Object.Filling;

/**
 * Writes all of a file but the values of its large datasets: a superblock and object headers of version 2, a global
 * heap, and then contiguous arrays. jhdf can write neither gaps nor the references that dimension scales consist of.
 * The scales follow netCDF-4's conventions, which is what xarray reads.
 */
final class Hdf5Structure {
    /** A slot of the global heap holds a reference or a label of up to this length. */
    static final int SLOT_BYTES = 8;

    private static final long UNDEFINED = -1;
    private static final int SUPERBLOCK_BYTES = 48;
    private static final int COLLECTION_BYTES = 4096;
    private static final int HEAP_HEADER_BYTES = 16;
    private static final int SLOTS = (COLLECTION_BYTES - 2 * HEAP_HEADER_BYTES) / (HEAP_HEADER_BYTES + SLOT_BYTES);

    /** More do not fit in an attribute. Readers find the scales without this list. */
    private static final int MOST_USERS = 5000;

    private static final int DATASPACE = 1;
    private static final int LINK_INFO = 2;
    private static final int DATATYPE = 3;
    private static final int FILL_VALUE = 5;
    private static final int LINK = 6;
    private static final int DATA_LAYOUT = 8;
    private static final int GROUP_INFO = 10;
    private static final int ATTRIBUTE = 12;
    private static final int ATTRIBUTE_INFO = 21;

    private final List<Hdf5Object> objects;
    private final Map<Hdf5Object, Long> headerAt = new HashMap<>();
    private final Map<Hdf5Object, Long> dataAt = new HashMap<>();
    private final List<Encoded> heap = new ArrayList<>();
    private long heapAt;

    Hdf5Structure(Hdf5Object root) {
        objects = root.all().toList();
    }

    /** Gives the file its full length, and says where the large datasets go. */
    List<StoredArray> writeTo(FileChannel channel) throws IOException {
        long end = place();
        heap.clear();
        Encoded start = new Encoded().bytes(0x89).text("HDF\r\n").bytes(0x1a, '\n', 2, 8, 8, 0);
        Encoded all =
                checked(start.number(8, 0).number(8, UNDEFINED).number(8, end).number(8, SUPERBLOCK_BYTES));
        List<StoredArray> regions = new ArrayList<>();
        for (Hdf5Object object : objects) {
            all.add(header(object));
            long at = dataAt.getOrDefault(object, UNDEFINED);
            if (object.filling == Filling.BY_RANKS) {
                regions.add(new StoredArray(
                        object.path, at, object.value.orElseThrow().shape()));
            } else if (object.filling == Filling.WITH_STRUCTURE) {
                AtomicFile.writeFully(channel, ByteBuffer.wrap(data(object)), at);
            }
        }
        for (int first = 0; first < heap.size(); first += SLOTS) {
            all.add(collection(heap.subList(first, Math.min(heap.size(), first + SLOTS))));
        }
        AtomicFile.writeFully(channel, ByteBuffer.wrap(all.toArray()), 0);
        // One spare byte sets the length without touching the reserved space.
        AtomicFile.writeFully(channel, ByteBuffer.allocate(1), end - 1);
        return regions;
    }

    /** Finds all addresses, on which no length depends, and returns the length of the file. */
    private long place() {
        long at = SUPERBLOCK_BYTES;
        for (Hdf5Object object : objects) {
            headerAt.put(object, at);
            at += header(object).size();
        }
        heapAt = at;
        int slots = heap.size()
                + objects.stream().mapToInt(object -> object.labels.size()).sum();
        at += (slots + SLOTS - 1L) / SLOTS * COLLECTION_BYTES;
        for (Hdf5Object object : objects) {
            long size = object.filling == Filling.NEVER
                    ? 0
                    : object.value.orElseThrow().size();
            if (size > 0) {
                at = (at + Long.BYTES - 1) / Long.BYTES * Long.BYTES;
                dataAt.put(object, at);
                at = Math.addExact(at, size);
            }
        }
        return at + 1;
    }

    private byte[] data(Hdf5Object dataset) {
        Encoded labels = new Encoded();
        dataset.labels.stream()
                .map(label -> new Encoded().text(label))
                .forEach(label -> labels.add(onHeap(label.size(), label)));
        return dataset.labels.isEmpty() ? dataset.value.orElseThrow().data() : labels.toArray();
    }

    /** Attributes come first, so that the name of the format is near the start of the file. */
    private Encoded header(Hdf5Object object) {
        Encoded messages = new Encoded();
        Map<String, Hdf5Value> attributes = new LinkedHashMap<>(object.attributes);
        addScales(object, attributes);
        if (!attributes.isEmpty()) {
            messages.add(message(ATTRIBUTE_INFO, noIndex()));
        }
        attributes.forEach((name, value) -> messages.add(attribute(name, value)));
        if (object.value.isPresent()) {
            Hdf5Value value = object.value.get();
            long at = dataAt.getOrDefault(object, UNDEFINED);
            // Allocated late if there are no values, and else early. Never filled, which h5repack refuses for labels.
            int fill =
                    (object.filling == Filling.NEVER ? 0b10 : 0b01) | (object.labels.isEmpty() ? 0b01_01_00 : 0b10_00);
            messages.add(message(DATATYPE, new Encoded().add(value.type())))
                    .add(message(DATASPACE, value.space()))
                    .add(message(FILL_VALUE, new Encoded().bytes(3, fill)))
                    .add(message(
                            DATA_LAYOUT, new Encoded().bytes(3, 1).number(8, at).number(8, value.size())));
        } else {
            messages.add(message(LINK_INFO, noIndex())).add(message(GROUP_INFO, new Encoded().bytes(0, 0)));
            object.children.forEach((name, child) -> {
                Encoded text = new Encoded().text(name);
                messages.add(message(
                        LINK,
                        new Encoded().bytes(1, 0x10, 1, text.size()).add(text).add(reference(child))));
            });
        }
        return checked(new Encoded()
                .text("OHDR")
                .bytes(2, 2)
                .number(4, messages.size())
                .add(messages));
    }

    private void addScales(Hdf5Object object, Map<String, Hdf5Value> attributes) {
        if (!object.scales.isEmpty()) {
            Encoded lists = new Encoded();
            object.scales.forEach(scale -> lists.add(onHeap(1, reference(scale))));
            attributes.put(
                    "DIMENSION_LIST",
                    new Hdf5Value(Hdf5Value.REFERENCES, new long[] {object.scales.size()}, lists.toArray()));
        }
        if (!object.users.isEmpty() && object.users.size() <= MOST_USERS) {
            Encoded uses = new Encoded();
            object.users.forEach(user -> uses.add(reference(user)).number(4, user.scales.indexOf(object)));
            attributes.put(
                    "REFERENCE_LIST", new Hdf5Value(Hdf5Value.USE, new long[] {object.users.size()}, uses.toArray()));
        }
    }

    private Encoded reference(Hdf5Object object) {
        return new Encoded().number(8, headerAt.getOrDefault(object, UNDEFINED));
    }

    /** Puts a list of some items into the heap, and returns what stands for it. */
    private Encoded onHeap(int items, Encoded content) {
        int slot = heap.size();
        heap.add(content);
        return new Encoded()
                .number(4, items)
                .number(8, heapAt + (long) (slot / SLOTS) * COLLECTION_BYTES)
                .number(4, slot % SLOTS + 1);
    }

    private static Encoded collection(List<Encoded> slots) {
        Encoded all = new Encoded().text("GCOL").number(4, 1).number(8, COLLECTION_BYTES);
        for (int i = 0; i < slots.size(); i++) {
            all.number(8, i + 1).number(8, slots.get(i).size()).add(slots.get(i).paddedTo(SLOT_BYTES));
        }
        int free = COLLECTION_BYTES - all.size();
        return all.number(8, 0).number(8, free).paddedTo(COLLECTION_BYTES);
    }

    private static Encoded attribute(String name, Hdf5Value value) {
        Encoded text = new Encoded().text(name).bytes(0);
        Encoded space = value.space();
        Encoded sizes = new Encoded()
                .bytes(3, 0)
                .number(2, text.size())
                .number(2, value.type().length)
                .number(2, space.size());
        return message(
                ATTRIBUTE, sizes.bytes(1).add(text).add(value.type()).add(space).add(value.data()));
    }

    /** Says that the links or the attributes are all in the header itself. */
    private static Encoded noIndex() {
        return new Encoded().bytes(0, 0).number(8, UNDEFINED).number(8, UNDEFINED);
    }

    private static Encoded message(int kind, Encoded content) {
        return new Encoded().bytes(kind).number(2, content.size()).bytes(0).add(content);
    }

    private static Encoded checked(Encoded bytes) {
        return bytes.number(4, ChecksumUtils.checksum(bytes.toArray()));
    }
}
