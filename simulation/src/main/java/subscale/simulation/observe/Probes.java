package subscale.simulation.observe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.solve.Phases;
import subscale.core.solve.time.State;
import subscale.simulation.setup.SamplePoints;

/** Writes {@code probes.csv}. */
public final class Probes extends RowFile {
    private final boolean writes;
    private final PointValues points;
    private final List<String> columns;

    public static ObserverPlan plan(Map<String, List<Double>> probes) {
        return probes.isEmpty()
                ? ObserverPlan.NONE
                : new ObserverPlan(Phases.Phase.STATISTICS, run -> List.of(new Probes(run, probes)));
    }

    private Probes(RunContext run, Map<String, List<Double>> probes) {
        super(run.folder()::probes);
        writes = run.domain().ranks().isRoot();
        SamplePoints domain = new SamplePoints(run.setup().mesh());
        List<List<Double>> placed = new ArrayList<>();
        probes.forEach((name, typed) -> {
            List<Double> x = domain.probe(typed).orElseThrow();
            if (!x.equals(typed)) {
                run.log().accept("The probe " + name + " is just outside the domain, and is moved to " + x + ".");
            }
            placed.add(x);
        });
        points = new PointValues(run, placed);
        columns = probes.keySet().stream()
                .flatMap(probe -> PointValues.names(run.setup()).stream().map(field -> probe + "_" + field))
                .toList();
    }

    @Override
    public void afterStep(TimeLevel level) {
        State state = level.state();
        double[] values = points.at(state);
        if (writes) {
            Map<String, Double> row = new LinkedHashMap<>();
            row.put("step", (double) state.step());
            row.put("time", state.time());
            for (int i = 0; i < values.length; i++) {
                row.put(columns.get(i), values[i]);
            }
            append(state.step(), row);
        }
    }
}
