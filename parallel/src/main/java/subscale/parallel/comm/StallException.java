package subscale.parallel.comm;

import java.util.Collection;

/** No rank of the job can go on. */
public final class StallException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Takes what each JVM's {@link StallWatch} reports, in the order of the ranks. */
    public StallException(Collection<String> reports) {
        super("No rank has made progress for " + StallWatch.period() + ", so the job ends.\n"
                + String.join("\n", reports));
    }
}
