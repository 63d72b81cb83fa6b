package subscale.simulation.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import subscale.core.analysis.Batches;
import subscale.io.casefile.sections.Sampling;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.simulation.setup.SamplePoints;

/** Writes one file of {@code lines/}: the last values along a line and, when averaging, their statistics. */
final class LineSamples implements Observer {
    private final String name;
    private final Sampling.Line line;
    private final RunFolder folder;
    private final boolean writes;
    private final Optional<AveragingWindow> window;
    private final PointValues points;
    private final List<String> fields;
    private final List<Covariance> pairs;

    /** On rank 0. A sample holds the fields of all points, then each pair's product at all points. */
    private final Batches batches;

    LineSamples(RunContext run, String name, Sampling.Line typed, Optional<AveragingWindow> window) {
        this.name = name;
        line = new SamplePoints(run.setup().mesh()).clipped(typed);
        if (!line.equals(typed)) {
            run.log()
                    .accept("The line " + name + " is clipped to the domain: from " + line.from() + " to " + line.to()
                            + ".");
        }
        folder = run.folder();
        this.window = window;
        writes = run.domain().ranks().isRoot();
        points = new PointValues(run, line.points());
        fields = PointValues.names(run.setup());
        pairs = Covariance.all(run.setup());
        batches = new Batches(sampleLength());
    }

    private int sampleLength() {
        return line.count() * (fields.size() + pairs.size());
    }

    @Override
    public void afterStep(TimeLevel level) {
        double weight = window.map(open -> open.weight(level.state())).orElse(0.0);
        if (weight > 0) {
            double[] sample = Arrays.copyOf(points.at(level.state()), sampleLength());
            for (int k = 0; k < pairs.size(); k++) {
                for (int i = 0; i < line.count(); i++) {
                    sample[productAt(k, i)] = pairs.get(k).product(sample, i * fields.size());
                }
            }
            if (writes) {
                batches.add(level.state().time(), weight, sample);
            }
        }
    }

    private int productAt(int pair, int point) {
        return (fields.size() + pair) * line.count() + point;
    }

    @Override
    public void report(TimeLevel level, Map<String, Object> results) {
        double[] last = points.at(level.state());
        if (!writes) {
            return;
        }
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put("distance", column(i -> line.length() * i / (line.count() - 1)));
        List<List<Double>> positions = line.points();
        IntStream.range(0, line.from().size())
                .forEach(d -> columns.put(
                        "xyz".substring(d, d + 1), column(i -> positions.get(i).get(d))));
        columns.putAll(byField(last, ""));
        if (batches.count() > 0) {
            columns.putAll(batches.estimate(this::statistics));
        }
        folder.writeLine(
                name,
                Table.of(new ArrayList<>(columns.keySet()), columns.values().toArray(double[][]::new)));
    }

    private Map<String, double[]> byField(double[] sample, String suffix) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        IntStream.range(0, fields.size())
                .forEach(f -> columns.put(fields.get(f) + suffix, column(i -> sample[i * fields.size() + f])));
        return columns;
    }

    private Map<String, double[]> statistics(double[] mean) {
        Map<String, double[]> columns = byField(mean, "_mean");
        IntStream.range(0, pairs.size()).forEach(k -> {
            Covariance pair = pairs.get(k);
            columns.put(
                    pair.name(),
                    column(i -> pair.shown(mean[productAt(k, i)] - pair.product(mean, i * fields.size()))));
        });
        return columns;
    }

    private double[] column(IntToDoubleFunction atPoint) {
        return IntStream.range(0, line.count()).mapToDouble(atPoint).toArray();
    }

    @Override
    public void save(Map<String, double[]> parts) {
        if (batches.count() > 0) {
            parts.put("line." + name, batches.saved());
        }
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        if (writes) {
            batches.restore(parts.getOrDefault("line." + name, new double[0]));
        }
    }
}
