package subscale.core.algebra;

/** A named input of an expression. Implementations are values: equal symbols stand for the same quantity. */
public interface Symbol {}
