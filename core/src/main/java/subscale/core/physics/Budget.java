package subscale.core.physics;

import java.util.Map;
import subscale.core.algebra.Expr;

/** The history's columns of a balance. */
public interface Budget {
    /** The columns that are means over the volume. The initial fields have no fine scales. */
    Map<String, Expr> means(boolean fineScales);

    /** The expression whose largest value {@link #complete} takes. */
    Expr maximised();

    /** Adds the columns that follow from the means and from those of the step before, if there is one. */
    void complete(Map<String, Double> columns, double largest, Map<String, Double> before, double dt);
}
