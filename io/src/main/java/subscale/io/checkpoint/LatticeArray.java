package subscale.io.checkpoint;

import java.util.List;
import subscale.core.space.Index;

/**
 * An array for a checkpoint that is too large for one rank and does not live on the control points.
 *
 * @param lattices the extent of each patch's lattice
 * @param members the numbers at each point
 * @param pieces this rank's share
 */
public record LatticeArray(String name, List<Index> lattices, int members, List<Piece> pieces) {}
