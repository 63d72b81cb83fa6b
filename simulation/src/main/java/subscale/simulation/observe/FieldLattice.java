package subscale.simulation.observe;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.geometry.Patch;
import subscale.core.kernel.Region;
import subscale.core.kernel.Samples;
import subscale.core.space.PointGrid;
import subscale.core.space.Stations;
import subscale.core.spline.Rule;
import subscale.io.output.FieldSeries;
import subscale.io.output.FieldWriter;
import subscale.io.output.Lattice;
import subscale.io.output.Quantity;
import subscale.io.output.RunFolder;
import subscale.parallel.operator.Domain;

/** The points of the field files, and this rank's boxes of them. */
record FieldLattice(Domain domain, int perElement) {
    /** The stations of a patch along each direction. */
    List<Stations> stations(Patch patch) {
        return patch.axes().stream()
                .map(axis -> Stations.lattice(axis, perElement))
                .toList();
    }

    private List<Samples> boxes(List<Expr> outputs) {
        return Region.sampled(domain.space(), d -> Rule.lattice(perElement)).stream()
                .map(region -> new Samples(domain.kernels().plain(), region, outputs))
                .toList();
    }

    /** Opens the series of a folder, and writes nothing yet. Collective. */
    FieldSeries open(RunFolder folder, List<Quantity> quantities) {
        List<Lattice> lattices = domain.mesh().patches().stream()
                .map(patch -> Lattice.of(patch, stations(patch)))
                .toList();
        return FieldSeries.open(domain.ranks(), folder, lattices, quantities);
    }

    /** Collective. */
    void writeCoordinates(FieldSeries series) {
        Vec position =
                Vec.of(domain.mesh().dimension(), d -> Coordinate.along(d).expr());
        write(series.coordinates(), padded(position), new Inputs(), new int[] {3}, new double[0][]);
    }

    static List<Expr> padded(Vec vector) {
        return Vec.of(3, i -> i < vector.size() ? vector.get(i) : Expr.ZERO).entries();
    }

    /** This rank's points, block by block. */
    List<PointGrid> grids() {
        return domain.space().blocks().stream()
                .flatMap(block -> PointGrid.in(block, domain.space().fields(), stations(block.patch())).stream())
                .toList();
    }

    /**
     * Samples expressions, in groups of the given sizes, into a file. Further scalars follow, each given at the points
     * of {@link #grids}. Collective.
     */
    void write(FieldWriter opened, List<Expr> outputs, Inputs inputs, int[] sizes, double[][] further) {
        try (FieldWriter writer = opened) {
            int start = 0;
            for (Samples box : boxes(outputs)) {
                int from = start;
                int to = from + Math.toIntExact(box.count().volume());
                double[][] values = Stream.concat(
                                Arrays.stream(box.take(inputs, sizes)),
                                Arrays.stream(further).map(all -> Arrays.copyOfRange(all, from, to)))
                        .toArray(double[][]::new);
                writer.write(box.patch(), box.offset().zyx(), box.count().zyx(), values);
                start = to;
            }
            writer.commit();
        }
    }
}
