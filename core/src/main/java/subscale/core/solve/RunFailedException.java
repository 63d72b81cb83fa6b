package subscale.core.solve;

/** The computation cannot go on. The message is complete, and meant for the user. */
public final class RunFailedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public RunFailedException(String message) {
        super(message);
    }
}
