package subscale.parallel.comm;

import java.util.List;

/** The call of a {@link Communicator} that a message belongs to. It travels along, to expose ranks out of step. */
public enum Operation {
    SUM("a sum"),
    MAX("a maximum"),
    BARRIER("a barrier"),
    BROADCAST("a broadcast"),
    EXCHANGE("an exchange"),
    ALL_TO_ALL("an all-to-all");

    private static final List<Operation> ALL = List.of(values());

    private final String words;

    Operation(String words) {
        this.words = words;
    }

    @SuppressWarnings("EnumOrdinal") // All ranks run the same jar.
    public int tag() {
        return ordinal();
    }

    static Operation of(int tag) {
        return ALL.get(tag);
    }

    @Override
    public String toString() {
        return words;
    }
}
