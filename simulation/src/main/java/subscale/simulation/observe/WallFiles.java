package subscale.simulation.observe;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.solve.Phases;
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
        boolean solved = level.solve().residuals() > 0;
        if (!solved && level.state().step() > 0) {
            return;
        }
        for (Map.Entry<String, WallStress> wall : walls.stresses().entrySet()) {
            List<double[]> rows = gathered(wall.getValue().rows(level.stage(), solved));
            if (domain.ranks().isRoot()) {
                List<String> axes =
                        List.of("x", "y", "z").subList(0, domain.mesh().dimension());
                List<String> names = Stream.of(
                                axes.stream(),
                                Stream.of("area", "pressure"),
                                axes.stream().map("shear_"::concat))
                        .flatMap(Function.identity())
                        .toList();
                folder.writeWall(
                        ConsistentFlux.plain(wall.getKey()),
                        Table.of(
                                names,
                                IntStream.range(0, names.size())
                                        .mapToObj(c -> rows.stream()
                                                .mapToDouble(row -> row[c])
                                                .toArray())
                                        .toArray(double[][]::new)));
            }
        }
    }

    /** All ranks' rows on rank 0, in the order of the global numbers that they start with, and without those. */
    private List<double[]> gathered(DoubleStream rows) {
        int width = 3 + 2 * domain.mesh().dimension();
        long[][] sent = new long[domain.ranks().size()][0];
        sent[0] = rows.mapToLong(Double::doubleToLongBits).toArray();
        double[] all = Arrays.stream(domain.ranks().allToAll(sent))
                .flatMapToLong(Arrays::stream)
                .mapToDouble(Double::longBitsToDouble)
                .toArray();
        return IntStream.range(0, all.length / width)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> all[row * width]))
                .map(row -> Arrays.copyOfRange(all, row * width + 1, (row + 1) * width))
                .toList();
    }
}
