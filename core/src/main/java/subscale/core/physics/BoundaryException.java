package subscale.core.physics;

/** A boundary condition that leaves a model without a solution. */
public final class BoundaryException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public final String boundary;

    public BoundaryException(String boundary, String message) {
        super(message);
        this.boundary = boundary;
    }
}
