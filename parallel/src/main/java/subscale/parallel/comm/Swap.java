package subscale.parallel.comm;

/**
 * What a transport must provide: a message each way between this rank and one peer. Messages between two ranks arrive
 * in the order in which they were sent. One object serves one swap after another.
 */
public interface Swap {
    /** Copies what is to be sent, and does not wait for the peer. The two pieces may be the same payload. */
    void start(Operation operation, int peer, Payload send, Payload receive);

    /** Fills the piece to be received. It may wait until the peer is finishing this swap too. */
    void finish();

    /** Throws unless a message is the one that was expected. */
    static void require(int rank, Operation operation, int length, int peer, Operation sentIn, int sent) {
        if (operation != sentIn || length != sent) {
            throw new IllegalStateException("rank " + rank + " expected " + length + " values in " + operation
                    + ", but rank " + peer + " sent " + sent + " in " + sentIn);
        }
    }
}
