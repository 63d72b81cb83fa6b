package subscale.core.physics;

import subscale.core.algebra.Expr;
import subscale.core.form.Field;

/**
 * The flux of a field of one component through a boundary.
 *
 * @param outward the flux out of the domain at a point: exact if it is given, and otherwise an estimate
 * @param given whether the boundary condition gives the flux, rather than the value
 */
public record BoundaryFlux(Field field, String boundary, Expr outward, boolean given) {}
