package subscale.simulation.observe;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Mesh;
import subscale.core.solve.Phases;
import subscale.core.space.Numbering;
import subscale.io.casefile.sections.OutputSection;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.parallel.exchange.RowSort;
import subscale.parallel.operator.Domain;

/** Writes the stress along each wall at the end of a run. */
public record WallFiles(Walls walls, Domain domain, RunFolder folder) implements Observer {
    public static ObserverPlan plan(OutputSection output) {
        return new ObserverPlan(Phases.Phase.OUTPUT, run -> run.walls().filter(walls -> output.fields()).stream()
                .<Observer>map(walls -> new WallFiles(walls, run.domain(), run.folder()))
                .toList());
    }

    @Override
    public void atEnd(TimeLevel level) {
        if (!level.isSolved() && level.state().step() > 0) {
            return;
        }
        List<String> axes = List.of("x", "y", "z").subList(0, domain.mesh().dimension());
        List<String> names = Stream.of(
                        axes.stream(),
                        Stream.of("area", "pressure"),
                        axes.stream().map("shear_"::concat))
                .flatMap(Function.identity())
                .toList();
        for (String wall : walls.names()) {
            folder.writeWall(
                    domain.ranks(), Walls.plain(wall), Table.of(names, columns(walls.stress(wall, false), level)));
        }
    }

    /** This rank's stretch of the file, whose rows are in the order of the control points. */
    private double[][] columns(WallValues stress, TimeLevel level) {
        Mesh mesh = domain.mesh();
        Numbering numbering = domain.space().numbering();
        List<double[]> positions = stress.functions().stream()
                .map(function -> mesh.patch(function.face().patch()).position(function.parameters(mesh, numbering)))
                .toList();
        List<double[]> columns = new ArrayList<>();
        IntStream.range(0, mesh.dimension())
                .forEach(d ->
                        columns.add(positions.stream().mapToDouble(x -> x[d]).toArray()));
        columns.add(stress.areas());
        columns.addAll(List.of(stress.sampler().apply(level)));
        double[] keys = stress.functions().stream()
                .mapToDouble(function -> (double) function.key(mesh, numbering))
                .toArray();
        return RowSort.of(domain.ranks(), List.<double[]>of(keys), columns);
    }
}
