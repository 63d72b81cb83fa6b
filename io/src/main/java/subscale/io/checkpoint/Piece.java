package subscale.io.checkpoint;

import subscale.core.space.Index;

/**
 * One rank's box of an array that lives on some lattice of a patch. The boxes of all ranks cover it exactly once.
 *
 * @param values ordered [z][y][x][member]; shared, not copied
 */
@SuppressWarnings("ArrayRecordComponent") // Pieces are never compared.
public record Piece(int patch, Index offset, Index count, double[] values) {}
