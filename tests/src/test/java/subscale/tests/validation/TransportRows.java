package subscale.tests.validation;

import static subscale.tests.validation.Check.NO_LIMIT;
import static subscale.tests.validation.Figures.cells;
import static subscale.tests.validation.Figures.largest;
import static subscale.tests.validation.Figures.last;
import static subscale.tests.validation.Figures.onLine;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.simulation.Registry;

/** The cases of Modirkhazeni and Trelles (2016), and some beyond theirs. */
final class TransportRows {
    private TransportRows() {}

    static Stream<Row> all() {
        Check hartmann = new Check("velocity, over its peak", "", 0.005, (run, none) -> hartmannError(run));
        double ahead = 1 / (1.4 * 4);
        return Stream.of(
                        bothTaus("cavity-transport", "Re", 1000, LaminarRows.squareProfiles(NO_LIMIT)),
                        Stream.of(100, 400)
                                .flatMap(re -> bothTaus(
                                        "cavity-cube-transport",
                                        "Re",
                                        re,
                                        List.of(LaminarRows.profile(
                                                "vertical",
                                                "u",
                                                "cavity/cube_wong_baker2002_u.csv",
                                                "u_re" + re,
                                                0.02)))),
                        Stream.of(1, 10, 100).flatMap(ha -> bothTaus("hartmann", "Ha", ha, List.of(hartmann))),
                        Stream.of(
                                new Row(
                                        "cavity-transport-quadratic",
                                        "cavity-transport",
                                        List.of("mesh.degree=2"),
                                        LaminarRows.squareProfiles(0.005)),
                                new Row("cavity-gas", "cavity-gas", List.of(), LaminarRows.squareProfiles(0.01)),
                                new Row(
                                        "natural-convection",
                                        "natural-convection",
                                        List.of(),
                                        List.of(new Check(
                                                "Nusselt number against 4.519",
                                                "",
                                                0.005,
                                                (run, none) -> last(run.history(), "T_flux_xmin") / 4.519 - 1))),
                                new Row(
                                        "ramp",
                                        "ramp",
                                        List.of(),
                                        List.of(new Check(
                                                "wall pressure",
                                                "ramp/carter1972_wall_pressure.csv",
                                                0.05,
                                                TransportRows::rampError))),
                                new Row(
                                        "oblique-shock",
                                        "oblique-shock",
                                        List.of(),
                                        List.of(
                                                new Check(
                                                        "angle against 39.31",
                                                        "",
                                                        0.01,
                                                        (run, none) -> Figures.shockAngle(run, ahead * (1 + 1.7066) / 2)
                                                                        / 39.31
                                                                - 1),
                                                new Check(
                                                        "pressure ratio against 1.7066",
                                                        "",
                                                        0.01,
                                                        (run, none) ->
                                                                onLine(run, "late", "y", "p", 0.2) / ahead / 1.7066
                                                                        - 1)))))
                .flatMap(rows -> rows);
    }

    /** A row of their Table 2. */
    private static Stream<Row> bothTaus(String shipped, String constant, int value, List<Check> checks) {
        Check converged =
                new Check("residual, over the first", "", 1e-5, (run, none) -> last(run.history(), "residual"));
        return Stream.of("diagonal", "transport-equivalent").flatMap(tau -> Stream.of(false, true)
                .map(capturing -> new Row(
                        shipped + "-" + value + "-" + tau + (capturing ? "-capturing" : ""),
                        shipped,
                        List.of(
                                "constants." + constant + "=" + value,
                                "method.tau=" + tau,
                                "method.discontinuity_capturing=" + capturing,
                                "solver.tolerance=1e-5"),
                        Stream.concat(Stream.of(converged), checks.stream()).toList())));
    }

    private static double hartmannError(RunFolder run) {
        double ha = Double.parseDouble(Registry.BUILT_IN
                .reader()
                .read(run.caseFile(), List.of())
                .settings()
                .get("constants.Ha"));
        Table line = Table.readCsv(run.line("across"));
        double[] exact = Arrays.stream(line.column("y"))
                .map(y -> 50 / (ha * ha) * (1 - Math.cosh(ha * y) / Math.cosh(ha)))
                .toArray();
        double[] u = line.column("u");
        return largest(IntStream.range(0, u.length).mapToDouble(i -> u[i] - exact[i])) / exact[u.length / 2];
    }

    private static double rampError(RunFolder run, Path file) {
        return largest(cells(file).stream().skip(1).mapToDouble(row -> {
            double x = Double.parseDouble(row[0]);
            return onLine(run, x < 1 ? "plate" : "ramp", "x", "p", x) * 1.4 * 9 / Double.parseDouble(row[1]) - 1;
        }));
    }
}
