package subscale.core.form;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.geometry.Face;

/**
 * A number that is constant on a boundary, from the last time level or, in a steady solve, from the iterate.
 *
 * @param definition an expression in {@link PerElement.Integral}s, which here cover all of the faces
 */
public record PerBoundary(List<Face> faces, Expr definition) implements Symbol {}
