package subscale.core.form;

import subscale.core.algebra.Symbol;

/** A derivative of one scalar field at a point. */
public record Slot(Level level, int field, Derivative derivative) implements Symbol {}
