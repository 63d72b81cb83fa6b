package subscale.tests;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/** Every number that a run has written, taken back from its {@link Frame} to the plain one. */
final class PlainResults {
    /** The powers of the units of length, speed and heat. */
    private record Unit(String names, int length, int speed, int heat) {}

    private static final Pattern OF_THE_SOLVER =
            Pattern.compile("step|steps|seconds|residuals?|krylov_iterations|pseudo_rate|"
                    + "step_length|timings|cost|peak_memory_bytes|linear_iterations|ranks|symmetry|elements");

    /** The letters in a name that stand for directions. */
    private static final Pattern COMPONENTS = Pattern.compile("(?<=^|_)([xyz]|[uvw]{1,2})(?=_|$)");

    private final Frame frame;
    private final int dimension;
    private final List<Unit> units;
    private final Map<String, double[]> numbers = new TreeMap<>();

    private PlainResults(Frame frame, int dimension) {
        this.frame = frame;
        this.dimension = dimension;
        int area = dimension - 1;
        units = List.of(
                new Unit(
                        ".*_plus|.*_(skewness|flatness)|re_.*|courant|.*_(fraction|share|imbalance)|"
                                + "(budget|spectrum_._.)/(?!y$).*|"
                                + "skin_friction|friction_factor|turbulent_stress|drift|samples|turnovers|"
                                + "transient_over|nusselt|density|unknowns|failed_steps|format_version",
                        0,
                        0,
                        0),
                new Unit("(.*/)?[xyzr]|distance|spectrum_._y", 1, 0, 0),
                new Unit("time|dt|start|end", 1, -1, 0),
                new Unit("area", area, 0, 0),
                new Unit("force_.*", area, 2, 0),
                new Unit("torque_.*", dimension, 2, 0),
                new Unit("(scalar|temperature|c)_flux_.*", area, 1, 1),
                new Unit("(scalar|temperature|c)_variance", 0, 0, 2),
                new Unit("scalar_dissipation", -1, 1, 2),
                new Unit("[uvw]_?(scalar|temperature)", 0, 1, 1),
                new Unit("(scalar|temperature|c)(_.*)?", 0, 0, 1),
                new Unit("magnetic_potential_flux_.*", area, 1, 0),
                new Unit("magnetic_potential_variance", 2, 2, 0),
                new Unit("magnetic_potential.*", 1, 1, 0),
                new Unit("electric_potential_variance", 2, 4, 0),
                new Unit("electric_potential.*", 1, 2, 0),
                new Unit(".*_energy|p|p_.*|pressure|shear_.|[uvw]{2}", 0, 2, 0),
                new Unit("momentum_source_.|driving_force", -1, 2, 0),
                new Unit("[uvw](_.*)?|velocity_.|magnetic_field_.|momentum_.|bulk_velocity", 0, 1, 0),
                new Unit(".*dissipation|power_input|created_by_.*|energy_defect|backscatter", -1, 3, 0),
                new Unit("vorticity_.|max_divergence", -1, 1, 0),
                new Unit("q_criterion", -2, 2, 0));
    }

    /** By file and name. Of a steady solve's history and probes only the last rows count. */
    static Map<String, double[]> of(Run run, Frame frame, int dimension) throws IOException {
        PlainResults results = new PlainResults(frame, dimension);
        boolean steady = Boolean.TRUE.equals(run.summary().get("steady"));
        try (Stream<Path> all = Files.walk(run.folder())) {
            for (Path file : all.toList()) {
                String name = run.folder().relativize(file).toString();
                // Coefficients follow [scales], and an averaged coordinate the side that the frame makes the lower one.
                if (name.matches("statistics/(?!lines/).*")) {
                    continue;
                }
                if (name.endsWith(".csv")) {
                    Map<String, double[]> columns = columns("", Table.readCsv(file));
                    if (steady && columns.containsKey("step")) {
                        columns.replaceAll((key, column) -> new double[] {column[column.length - 1]});
                    }
                    results.add(name, columns, name.startsWith("walls"));
                } else if (name.matches(".*fields/step.*h5")) {
                    results.add(steady ? "fields" : name, lattices(file), true);
                } else if (name.equals("statistics.h5")) {
                    StatisticsFile statistics = StatisticsFile.read(file);
                    Map<String, double[]> columns = columns("", statistics.main());
                    statistics.tables().forEach((table, values) -> columns.putAll(columns(table + "/", values)));
                    statistics.scalars().forEach((key, value) -> columns.put(key, new double[] {value}));
                    columns.keySet().removeIf(key -> key.startsWith("batches"));
                    results.add(name, columns, false);
                }
            }
        }
        Map<String, double[]> summary = new TreeMap<>();
        run.summary().forEach((key, value) -> {
            if (value instanceof Number number) {
                summary.put(key, new double[] {number.doubleValue()});
            }
        });
        results.add("summary.json", summary, false);
        return results.numbers;
    }

    private static Map<String, double[]> columns(String prefix, Table table) {
        Map<String, double[]> columns = new TreeMap<>();
        table.names().forEach(name -> columns.put(prefix + name, table.column(name)));
        return columns;
    }

    private static Map<String, double[]> lattices(Path snapshot) {
        Map<String, double[]> columns = new TreeMap<>();
        Map.of(
                        snapshot,
                        FieldSeries.SNAPSHOT_FORMAT,
                        snapshot.resolveSibling("coordinates.h5"),
                        FieldSeries.COORDINATES_FORMAT)
                .forEach((file, format) -> {
                    try (Hdf5Reader reader = Hdf5Reader.open(file, format)) {
                        for (String name : FieldSeries.arrays(reader)) {
                            double[] values = reader.doubles("patch_0/" + name);
                            int width = reader.shape("patch_0/" + name).length == 4 ? 3 : 1;
                            String prefix = name.equals("coordinates") ? "" : name + "_";
                            IntStream.range(0, width)
                                    .forEach(c -> columns.put(
                                            width == 1 ? name : prefix + "xyz".charAt(c),
                                            IntStream.range(0, values.length / width)
                                                    .mapToDouble(i -> values[i * width + c])
                                                    .toArray()));
                        }
                    }
                });
        return columns;
    }

    /** With {@code scattered}, the rows are put in the order of their plain positions. */
    private void add(String file, Map<String, double[]> columns, boolean scattered) {
        Map<String, double[]> plain = new TreeMap<>();
        columns.forEach((name, values) -> {
            if (!OF_THE_SOLVER.matcher(name).matches()) {
                plain.put(
                        plainName(name),
                        plainValues(
                                name.replaceAll("^probe_|_error$", ""),
                                name.endsWith("_error"),
                                columns.containsKey("y_plus"),
                                values));
            }
        });
        if (scattered) {
            double[] x = plain.get("x");
            double[] y = plain.get("y");
            double[] z = plain.getOrDefault("z", x);
            List<Integer> order = IntStream.range(0, x.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> x[i] + Math.PI * y[i] + Math.E * z[i]))
                    .toList();
            plain.replaceAll(
                    (name, values) -> order.stream().mapToDouble(i -> values[i]).toArray());
        }
        plain.forEach((name, values) -> numbers.put(file + " " + name, values));
    }

    private String plainName(String name) {
        return COMPONENTS.matcher(name).replaceAll(letters -> letters.group()
                .chars()
                .map(letter -> (letter < 'x' ? 'u' : 'x') + frame.axis(direction(letter)))
                .sorted()
                .mapToObj(Character::toString)
                .collect(Collectors.joining()));
    }

    private static int direction(int letter) {
        return (letter - 'u') % 3;
    }

    private double[] plainValues(String name, boolean error, boolean fromWall, double[] values) {
        Unit unit = units.stream()
                .filter(some -> name.matches(some.names))
                .findFirst()
                .orElseThrow(() -> new AssertionError("the unit of " + name + " is not known"));
        double size = Math.pow(frame.length(), unit.length)
                * Math.pow(frame.speed(), unit.speed)
                * Math.pow(frame.heat(), unit.heat);
        int sense = error || name.endsWith("_rms")
                ? 1
                : COMPONENTS
                        .matcher(name)
                        .results()
                        .flatMapToInt(letters -> letters.group().chars())
                        .map(letter -> frame.sense(frame.axis(direction(letter))))
                        .reduce(1, (a, b) -> a * b);
        boolean position = !fromWall && name.matches("[xyz]") && direction(name.charAt(0)) < dimension;
        double zero = position
                ? frame.origin().get(direction(name.charAt(0)))
                : !error && name.matches("p|p_mean|pressure") ? frame.level() : 0;
        return Arrays.stream(values).map(value -> sense * (value / size - zero)).toArray();
    }
}
