package subscale.simulation.restart;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import subscale.core.form.Inputs;
import subscale.core.geometry.Mesh;
import subscale.core.kernel.PointMemory;
import subscale.core.space.Block;
import subscale.core.space.Index;
import subscale.core.space.LocalSpace;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.LatticeArray;
import subscale.io.checkpoint.Piece;

/** Puts what the quadrature points remember into checkpoints, on the lattice of all those points. */
public final class SavedPoints {
    private static final String NAME = "fine_scales";

    private final PointMemory memory;
    private final LocalSpace space;

    public SavedPoints(PointMemory memory, LocalSpace space) {
        this.memory = memory;
        this.space = space;
    }

    /** The values after the step that has this stage. */
    public LatticeArray after(Inputs stage) {
        return array(block -> memory.after(stage, block));
    }

    public void restore(Checkpoint checkpoint) {
        LatticeArray array = array(block -> new double[memory.size(block)]);
        checkpoint.fill(array);
        for (int block = 0; block < array.pieces().size(); block++) {
            memory.set(block, array.pieces().get(block).values());
        }
    }

    private LatticeArray array(IntFunction<double[]> values) {
        Mesh mesh = space.mesh();
        List<Index> lattices = IntStream.range(0, mesh.patches().size())
                .mapToObj(p -> points(Block.whole(mesh, p).extent()))
                .toList();
        List<Piece> pieces = IntStream.range(0, space.blocks().size())
                .mapToObj(b -> {
                    Block block = space.blocks().get(b).block();
                    return new Piece(block.patch(), points(block.from()), points(block.extent()), values.apply(b));
                })
                .toList();
        return new LatticeArray(NAME, lattices, memory.members(), pieces);
    }

    private Index points(Index elements) {
        return Index.of(d -> elements.get(d) * memory.perElement().get(d));
    }
}
