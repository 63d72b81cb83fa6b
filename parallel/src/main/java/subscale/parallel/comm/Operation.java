package subscale.parallel.comm;

/** The call of a {@link Communicator} that a message belongs to. It travels along, to expose ranks out of step. */
public enum Operation {
    SUM("a sum"),
    MAX("a maximum"),
    BARRIER("a barrier"),
    BROADCAST("a broadcast"),
    EXCHANGE("an exchange"),
    ALL_TO_ALL("an all-to-all");

    private final String words;

    Operation(String words) {
        this.words = words;
    }

    @SuppressWarnings("EnumOrdinal") // All ranks run the same jar.
    public int tag() {
        return ordinal();
    }

    @SuppressWarnings("EnumOrdinal")
    static Operation of(int tag) {
        return values()[tag];
    }

    @Override
    public String toString() {
        return words;
    }
}
