package subscale.parallel.comm;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Short texts between the processes of an MPI job, beside the ranks' messages. No call waits. For one thread. */
public final class MpiNotes {
    private static final int TAG = 0;
    private static final int HEADER = 4 * Integer.BYTES;
    private static final int LONGEST_TEXT = 1 << 18;

    private final MpiWorld world;
    private final NativeMemory incoming = new NativeMemory(HEADER + LONGEST_TEXT);
    private final List<NativeMemory> sending = new ArrayList<>();
    private final ArrayDeque<NativeMemory> spare = new ArrayDeque<>();
    private boolean receiving;

    public enum Topic {
        /** Where a process's ranks have long been waiting, or nothing. It is also a sign of life. */
        WAITING,
        /** To process 0: the status and message with which a process's ranks ended. */
        RESULT,
        /** From process 0: the job is over. To it: this is the last note. */
        END
    }

    public record Note(int process, Topic topic, int status, String text) {}

    public MpiNotes(MpiWorld world) {
        this.world = world;
    }

    @SuppressWarnings("EnumOrdinal") // All processes run the same jar.
    public void send(int to, Topic topic, int status, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        int length = Math.min(bytes.length, LONGEST_TEXT);
        NativeMemory message = spare.isEmpty()
                ? new NativeMemory(HEADER + length)
                : spare.remove().withRoomFor(HEADER + length);
        message.bytes()
                .clear()
                .putInt(world.process())
                .putInt(topic.ordinal())
                .putInt(status)
                .putInt(length)
                .put(bytes, 0, length);
        world.send(message, HEADER + length, to, TAG);
        sending.add(message);
    }

    /** The next note, if it has come. This also moves along those being sent. */
    @SuppressWarnings("EnumOrdinal")
    public Optional<Note> receive() {
        sending.removeIf(message -> world.isDoneInTurn(message) && spare.add(message));
        // A library may look for a note first, and take in new ones afterwards.
        receiving = receiving || world.receiveIfThere(incoming, TAG) || world.receiveIfThere(incoming, TAG);
        if (!receiving || !world.isDoneInTurn(incoming)) {
            return Optional.empty();
        }
        receiving = false;
        ByteBuffer bytes = incoming.bytes().clear();
        int process = bytes.getInt();
        Topic topic = Topic.values()[bytes.getInt()];
        int status = bytes.getInt();
        byte[] text = new byte[bytes.getInt()];
        bytes.get(text);
        return Optional.of(new Note(process, topic, status, new String(text, StandardCharsets.UTF_8)));
    }
}
