package subscale.tests;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import subscale.io.casefile.Case;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.History;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.launcher.job.ReportedJob;
import subscale.parallel.comm.ThreadRanks;
import subscale.simulation.FlowStatistics;
import subscale.simulation.Registry;
import subscale.simulation.run.Console;
import subscale.simulation.run.Job;
import subscale.simulation.run.RunOptions;

/**
 * A case run inside the test's JVM, on thread ranks: the same code as on MPJ ranks, without a JVM start each time. It
 * makes no report unless asked to.
 */
public record Run(Path folder, Map<String, Object> summary) {
    public static Run of(Path parent, int ranks, String toml, String... overrides) {
        return with(
                Registry.BUILT_IN,
                parent.resolve(UUID.randomUUID().toString()),
                RunOptions.Mode.NEW,
                ranks,
                toml,
                List.of(overrides));
    }

    public static Run resume(Path folder, int ranks, String toml, String... overrides) {
        return with(Registry.BUILT_IN, folder, RunOptions.Mode.RESUME, ranks, toml, List.of(overrides));
    }

    static Run with(
            Registry registry, Path folder, RunOptions.Mode mode, int ranks, String toml, List<String> overrides) {
        Case input = registry.reader()
                .parse(
                        "test.toml",
                        toml,
                        folder.getParent(),
                        Stream.concat(Stream.of("output.report=false"), overrides.stream())
                                .toList());
        AtomicReference<Map<String, Object>> summary = new AtomicReference<>();
        try (Console log = Console.to(new StringWriter())) {
            ThreadRanks.run(ranks, comm -> {
                Console console = comm.isRoot() ? log : Console.silent();
                Map<String, Object> result =
                        Job.run(input, registry, new RunOptions(folder, mode), new ReportedJob(input), comm, console);
                if (comm.isRoot()) {
                    summary.set(result);
                }
            });
        }
        return new Run(folder, summary.get());
    }

    public static String shipped(String name) {
        try {
            return Files.readString(Program.ROOT.resolve("cases").resolve(name + ".toml"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public double[] history(String column) {
        return History.read(folder.resolve("history.csv")).column(column);
    }

    public String log() {
        try {
            return Files.readString(folder.resolve("run.log"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public double last(String column) {
        double[] values = history(column);
        return values[values.length - 1];
    }

    /** A number in one of the summary's objects. */
    public double result(String group, String name) {
        return ((Number) ((Map<?, ?>) summary.get(group)).get(name)).doubleValue();
    }

    /** The same folder with its statistics over another window. */
    public Run reaveraged(double start, double end) {
        RunFolder stored = RunFolder.at(folder);
        Case input = Registry.BUILT_IN.reader().read(stored.caseFile(), List.of("statistics.start=" + start));
        return new Run(folder, Map.of("statistics", FlowStatistics.reaverage(input, stored, end, note -> {})));
    }

    @SuppressWarnings("unchecked") // Summaries have names for keys.
    public Map<String, Object> statistics(String... path) {
        Map<String, Object> entries = (Map<String, Object>) summary.get("statistics");
        for (String name : path) {
            entries = (Map<String, Object>) entries.get(name);
        }
        return entries;
    }

    /** A number in the statistics of a wall. */
    public double onWall(String wall, String name) {
        return (Double) statistics("walls", wall).get(name);
    }

    public Table table(String file) {
        return Table.readCsv(folder.resolve(file));
    }

    /** An array of the first patch in the one snapshot of a folder of averages. */
    public double[] meanField(String subfolder, String name) {
        RunFolder series = RunFolder.at(folder.resolve(subfolder));
        boolean points = name.equals("coordinates");
        try (Hdf5Reader reader = Hdf5Reader.open(
                points ? series.coordinates() : series.snapshots().get(0),
                points ? FieldSeries.COORDINATES_FORMAT : FieldSeries.SNAPSHOT_FORMAT)) {
            long[] shape = reader.shape("patch_0/" + name);
            double[] values = new double[(int) Arrays.stream(shape).reduce(1, (a, b) -> a * b)];
            reader.read("patch_0/" + name, new long[shape.length], shape, values);
            return values;
        }
    }

    public double error(String field) {
        return result("error_l2", field);
    }
}
