package subscale.simulation.run;

/** The run was asked to stop, and has saved a checkpoint to resume from. Every rank throws it. */
public final class StoppedException extends RuntimeException {
    public static final int EXIT_STATUS = 75;

    private static final long serialVersionUID = 1;

    public StoppedException(String message) {
        super(message);
    }
}
