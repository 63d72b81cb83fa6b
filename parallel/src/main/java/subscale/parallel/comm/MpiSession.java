package subscale.parallel.comm;

import java.util.List;

/** A communicator between MPI's start and its end. Callers use this type, so they load without an MPI library. */
public interface MpiSession extends Communicator {
    /** The program's arguments, without those that the MPI starter put before them. */
    List<String> arguments();

    /** Ends MPI. Collective: a rank that skips it hangs the rest. */
    void finish();
}
