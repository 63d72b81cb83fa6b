package subscale.core.geometry;

/** One side of one patch. */
public record Face(int patch, Side side) {}
