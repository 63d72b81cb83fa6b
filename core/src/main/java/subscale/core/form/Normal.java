package subscale.core.form;

import subscale.core.algebra.Symbol;

/** A component of the outward unit normal of a boundary. */
public record Normal(int direction) implements Symbol {}
