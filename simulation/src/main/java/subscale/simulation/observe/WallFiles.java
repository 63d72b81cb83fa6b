package subscale.simulation.observe;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Mesh;
import subscale.core.solve.Phases;
import subscale.core.space.Numbering;
import subscale.core.space.WallFunction;
import subscale.io.casefile.sections.OutputSection;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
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
            double[] all = domain.ranks().gather(rows(walls.stress(wall, false), level));
            int width = 1 + names.size();
            List<Integer> order = IntStream.range(0, all.length / width)
                    .boxed()
                    .sorted(Comparator.comparingDouble(row -> all[row * width]))
                    .toList();
            if (domain.ranks().isRoot()) {
                folder.writeWall(
                        Walls.plain(wall),
                        Table.of(
                                names,
                                IntStream.range(1, width)
                                        .mapToObj(c -> order.stream()
                                                .mapToDouble(row -> all[row * width + c])
                                                .toArray())
                                        .toArray(double[][]::new)));
            }
        }
    }

    /** Each row starts with a number that orders it among those of all ranks. */
    private double[] rows(WallValues stress, TimeLevel level) {
        Mesh mesh = domain.mesh();
        Numbering numbering = domain.space().numbering();
        double[][] values = stress.sampler().apply(level);
        DoubleStream.Builder rows = DoubleStream.builder();
        for (int i = 0; i < stress.areas().length; i++) {
            WallFunction function = stress.functions().get(i);
            rows.add((double) function.key(mesh, numbering));
            Arrays.stream(
                            mesh.patch(function.face().patch()).position(function.parameters(mesh, numbering)),
                            0,
                            mesh.dimension())
                    .forEach(rows);
            rows.add(stress.areas()[i]);
            for (double[] quantity : values) {
                rows.add(quantity[i]);
            }
        }
        return rows.build().toArray();
    }
}
