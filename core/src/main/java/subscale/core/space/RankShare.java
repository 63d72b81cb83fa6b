package subscale.core.space;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;

/** One rank's blocks of a mesh, from which each part of a run estimates its memory before anything is allocated. */
public record RankShare(Mesh mesh, List<Block> blocks, int fields, int ranks) {
    /** The sum over the control points of something that depends on their patch. */
    public double overPoints(ToDoubleFunction<Patch> perPoint) {
        return blocks.stream()
                .mapToDouble(block -> {
                    Patch patch = mesh.patch(block.patch());
                    Index functions = block.functions(patch);
                    return perPoint.applyAsDouble(patch)
                            * (double) Index.of(d -> Math.min(
                                            functions.get(d), patch.axis(d).functions()))
                                    .volume();
                })
                .sum();
    }

    /** The bytes of a number of vectors of unknowns. */
    public double vectors(double count) {
        return overPoints(patch -> Double.BYTES * fields * count);
    }

    public double gaussPoints(Block block) {
        return IntStream.range(0, mesh.dimension())
                .mapToDouble(
                        d -> mesh.quadraturePoints(mesh.patch(block.patch()).axis(d)))
                .reduce((double) block.elements(), (a, b) -> a * b);
    }

    /** The points of each block on a lattice that divides every element equally. */
    public DoubleStream samples(int perElement) {
        return blocks.stream().mapToDouble(block -> IntStream.range(0, mesh.dimension())
                .mapToDouble(d -> (double) block.extent().get(d) * perElement + 1)
                .reduce(1, (a, b) -> a * b));
    }
}
