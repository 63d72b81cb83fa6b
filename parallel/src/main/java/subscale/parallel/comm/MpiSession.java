package subscale.parallel.comm;

import java.util.List;

/** A communicator between MPJ's start and its end. Callers use this type, so they load without MPJ. */
public abstract class MpiSession extends PairwiseCommunicator {
    protected MpiSession(int peersAtOnce, int longestPiece) {
        super(peersAtOnce, longestPiece);
    }

    /** The program's arguments, without those that the MPI starter put before them. */
    public abstract List<String> arguments();

    /** Ends MPI. Collective: a rank that skips it hangs the rest. */
    public abstract void finish();
}
