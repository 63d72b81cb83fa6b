package subscale.io.formula;

/** A formula that cannot be read. The reader that knows the file and line turns it into the user's message. */
public final class FormulaException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int column;

    FormulaException(int column, String message) {
        super(message);
        this.column = column;
    }

    /** Where in the formula the fault is, counted from 1. */
    public int column() {
        return column;
    }
}
