package subscale.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import subscale.io.BadInputException;
import subscale.io.hdf5.StorageException;
import subscale.parallel.comm.Communicator;

/** Lets rank 0 alone look at the disk before a run starts, and makes every rank refuse when it does. */
public final class RootCheck {
    private RootCheck() {}

    public static void run(Communicator ranks, Runnable check) {
        String refusal = "";
        if (ranks.isRoot()) {
            try {
                check.run();
            } catch (BadInputException | StorageException e) {
                refusal = String.valueOf(e.getMessage());
            }
        }
        refusal = new String(ranks.broadcast(refusal.getBytes(UTF_8)), UTF_8);
        if (!refusal.isEmpty()) {
            throw new BadInputException(refusal);
        }
    }
}
