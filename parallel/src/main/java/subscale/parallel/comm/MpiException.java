package subscale.parallel.comm;

/** The native MPI library could not be used, or one of its calls failed. */
public final class MpiException extends RuntimeException {
    private static final long serialVersionUID = 1;

    MpiException(String message) {
        super(message);
    }
}
