package subscale.io;

/**
 * Input that the user must correct. The message is the complete text to show, without a stack trace, and the program
 * ends with status {@link #EXIT_STATUS}.
 */
public final class BadInputException extends RuntimeException {
    public static final int EXIT_STATUS = 2;

    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
