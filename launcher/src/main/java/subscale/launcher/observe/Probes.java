package subscale.launcher.observe;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.solve.State;
import subscale.io.output.RunFolder;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.Domain;

/** Writes {@code probes.csv}. */
final class Probes extends RowFile {
    private final boolean writes;
    private final PointValues points;
    private final List<String> columns;

    Probes(Setup setup, Domain domain, RunFolder folder) {
        super(folder.probes());
        writes = domain.ranks().isRoot();
        Map<String, List<Double>> probes = setup.input().sampling().probes();
        points = new PointValues(setup, domain, probes.values());
        columns = probes.keySet().stream()
                .flatMap(probe -> PointValues.names(setup).stream().map(field -> probe + "_" + field))
                .toList();
    }

    @Override
    public void afterStep(Moment moment) {
        State state = moment.state();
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
