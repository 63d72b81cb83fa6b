package subscale.core.form;

import java.util.List;
import subscale.core.algebra.Expr;

/**
 * A formula in the splines of one scalar field, found as an initial field is.
 *
 * @param held the values that it takes on some faces
 * @param sampled whether it is taken at the control points, instead of projected in L2
 */
public record ProjectedFormula(Field field, Expr formula, List<Prescribed> held, boolean sampled) {
    public ProjectedFormula(Field field, Expr formula) {
        this(field, formula, List.of(), false);
    }

    /** It as a field on a level of its own, which the equations fill in when they are set up. */
    public Field toField() {
        return field.at(new Level(this));
    }
}
