package subscale.core.geometry;

/** A geometry that cannot be solved on. The message is complete, and meant for the user. */
public final class GeometryException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public GeometryException(String message) {
        super(message);
    }
}
