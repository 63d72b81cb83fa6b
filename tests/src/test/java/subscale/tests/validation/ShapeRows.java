package subscale.tests.validation;

import static subscale.tests.validation.Figures.cells;
import static subscale.tests.validation.Figures.last;

import com.google.gson.JsonArray;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/** Domains that are revolved, swept or wrapped around an airfoil. */
final class ShapeRows {
    private static final String SD7003 = "airfoil/sd7003.csv";

    private ShapeRows() {}

    static Stream<Row> all() {
        return Stream.of(
                sphere(100),
                sphere(200),
                new Row(
                        "nozzle",
                        "nozzle",
                        List.of(),
                        List.of(new Check(
                                "u outside the measured range",
                                "nozzle/fda_re500_centreline.csv",
                                0.05,
                                ShapeRows::outsideRange))),
                new Row(
                        "bend",
                        "bend",
                        List.of(),
                        List.of(new Check("fastest fluid, from inside", "", Check.NO_LIMIT, (run, file) -> {
                            double[] v = Table.readCsv(run.line("exit")).column("v");
                            return IntStream.range(0, v.length).reduce(0, (a, b) -> v[b] > v[a] ? b : a)
                                    / (v.length - 1.0);
                        }))),
                new Row(
                        "airfoil-sd7003",
                        "airfoil",
                        List.of(
                                "mesh.airfoil={file='" + Row.REFERENCE + "/" + SD7003
                                        + "',angle=4,elements=[192,40,32]}",
                                "mesh.extrude.elements=24",
                                "mesh.first_height.airfoil=4e-4",
                                "constants.Re=60000",
                                "time.end=15",
                                "statistics.start=7"),
                        List.of(bubble("separation"), bubble("reattachment"))));
    }

    private static Row sphere(int reynolds) {
        return new Row(
                "sphere-" + reynolds,
                "sphere",
                List.of("constants.Re=" + reynolds),
                List.of(CurvedRows.figure(
                        "cd",
                        "sphere/johnson_patel1999_cd.csv",
                        reynolds + ",",
                        0.04,
                        run -> 8 / Math.PI * last(run.history(), "force_x_sphere"))));
    }

    /** The furthest that the centre-line velocity is from the range of the laboratories, at any station. */
    private static double outsideRange(RunFolder run, Path file) {
        Map<Double, DoubleSummaryStatistics> stations = cells(file).stream()
                .skip(1)
                .collect(Collectors.groupingBy(
                        row -> Double.parseDouble(row[1]),
                        Collectors.summarizingDouble(row -> Double.parseDouble(row[2]))));
        return Figures.largest(stations.entrySet().stream().mapToDouble(station -> {
            double u = Figures.onLine(run, "centre", "x", "u", station.getKey());
            return u
                            / Math.max(
                                    station.getValue().getMin(),
                                    Math.min(station.getValue().getMax(), u))
                    - 1;
        }));
    }

    /** One end of the longest bubble, in chords along the stream. There are no data here to judge it by. */
    private static Check bubble(String end) {
        return new Check(end + " over the chord", SD7003, Check.NO_LIMIT, (run, file) -> {
            JsonArray places = CurvedRows.wall(run, "airfoil").getAsJsonArray(end);
            return places.isEmpty() ? Double.NaN : places.get(0).getAsDouble();
        });
    }
}
