package subscale.simulation.setup;

import subscale.core.algebra.Expr;
import subscale.io.output.Quantity;

/**
 * One entry of {@code [output.derived]}.
 *
 * @param text its formula as typed
 * @param fingerprint changes with the formula, and with the constants and the other formulas that it uses
 */
public record DerivedQuantity(String name, String text, Expr value, long fingerprint) {
    /** As an array of a file of fields. */
    public Quantity quantity() {
        return new Quantity(name, 1, name + " = " + text);
    }
}
