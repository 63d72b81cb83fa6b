package subscale.core.form;

import subscale.core.algebra.Symbol;

/**
 * A global unknown: the uniform source that holds the volume mean of one scalar field, as the driving force holds the
 * bulk velocity. As a symbol it stands for that source.
 *
 * @param name that of the source, in the history and between runs
 */
public record HeldMean(String name, int field, double mean) implements Symbol {}
