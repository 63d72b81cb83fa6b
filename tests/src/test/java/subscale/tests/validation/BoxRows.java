package subscale.tests.validation;

import static subscale.tests.validation.Check.NO_LIMIT;
import static subscale.tests.validation.Figures.statistic;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.report.reference.DissipationPeak;
import subscale.report.reference.ReferenceData;
import subscale.report.reference.SpectrumDifferences;

/** Forced isotropic turbulence (Bazilevs et al. 2007, section 6) and the Taylor–Green vortex. */
final class BoxRows {
    private static final List<Check> STATIONARY_BOX = List.of(
            new Check(
                    "dissipation against power",
                    "",
                    0.05,
                    (run, none) -> statistic(run, "dissipation") / statistic(run, "power_input") - 1),
            new Check(
                    "pile-up at the cut-off", "", 0.3, (run, none) -> Math.max(0, statistic(run, "cutoff_ratio") - 1)));

    private BoxRows() {}

    static Stream<Row> all() {
        return Stream.of(
                        Stream.of(
                                isotropic("isotropic-32-p1", "mesh.degree=1"),
                                isotropic("isotropic-32-p2"),
                                refinedBox(32, 3, 6),
                                refinedBox(64, 1, 4),
                                refinedBox(64, 2, 4),
                                refinedBox(64, 3, 4),
                                new Row(
                                        "isotropic-64-les",
                                        "isotropic-128",
                                        List.of(
                                                "method.preset=les",
                                                "solver={}",
                                                "constants.n=64",
                                                "time.end=spin_up",
                                                "statistics={start='spin_up - turnover'}",
                                                "output.fields=false"),
                                        againstDns()),
                                new Row(
                                        "isotropic-128-les",
                                        "isotropic-128",
                                        List.of(
                                                "method.preset=les",
                                                "solver={}",
                                                "constants.spin_up=turnover",
                                                "time.end=spin_up + 4*turnover",
                                                Row.from("isotropic-64-les"),
                                                "statistics.every_steps=10",
                                                "output.fields=false"),
                                        againstDns()),
                                new Row(
                                        "isotropic-inviscid",
                                        "isotropic-inviscid",
                                        List.of("time.end=spin_up + 8*turnover"),
                                        boxChecks(kolmogorovSlope())),
                                new Row(
                                        "isotropic-inviscid-long-step",
                                        "isotropic-inviscid",
                                        List.of(
                                                "time.step=0.012",
                                                "constants.spin_up=turnover",
                                                "time.end=4*turnover",
                                                Row.from("isotropic-inviscid")),
                                        List.of(kolmogorovSlope()))),
                        Stream.of(new Row(
                                "taylor-green-les-48",
                                "taylor-green",
                                List.of("method={preset='les'}", "time={end=10}", "solver={}", "constants.n=48"),
                                List.of(
                                        peak("height", 0.05, DissipationPeak::height),
                                        peak("time", NO_LIMIT, DissipationPeak::time)))),
                        Stream.of(8, 16, 24).map(n -> vortex("glsdd", n)),
                        Stream.of("glsdd", "rbvms", "galerkin")
                                .flatMap(method -> Stream.of(vortex(method, 32), vortex(method, 48))))
                .flatMap(rows -> rows);
    }

    /** The reference peaks at t = 8.97, and the finest mesh may miss that by 0.5. */
    private static Row vortex(String method, int n) {
        boolean judged = n == 48;
        return new Row(
                "taylor-green-" + method + "-" + n,
                "taylor-green",
                List.of(
                        "method.formulation=" + method,
                        "constants.n=" + n,
                        "solver.tolerance=" + (judged ? 1e-3 : 1e-4)),
                List.of(
                        peak("height", judged ? 0.05 : NO_LIMIT, DissipationPeak::height),
                        peak("time", judged ? 0.5 / 8.97 : NO_LIMIT, DissipationPeak::time)));
    }

    /** NaN if the dissipation is still rising at the end. */
    private static Check peak(String what, double limit, ToDoubleFunction<DissipationPeak> figure) {
        ToDoubleFunction<Table> of = history ->
                DissipationPeak.of(history).map(figure::applyAsDouble).orElse(Double.NaN);
        return new Check(
                what + " of peak dissipation",
                "taylor-green/spectral_Re1600_512.gdiag",
                limit,
                (run, file) -> of.applyAsDouble(Table.readCsv(run.history()))
                                / of.applyAsDouble(
                                        ReferenceData.read(file).tables().get(ReferenceData.HISTORY))
                        - 1);
    }

    private static Row isotropic(String name, String... overrides) {
        return new Row(name, "isotropic", List.of(overrides), againstDns());
    }

    private static List<Check> againstDns() {
        return boxChecks(
                new Check(
                        "kinetic energy against 41",
                        "",
                        0.15,
                        (run, none) -> statistic(run, "kinetic_energy") / 41 - 1),
                new Check(
                                "worst octave of the spectrum",
                                "isotropic/langford_moser1999_spectrum.csv",
                                0.25,
                                (run, file) -> SpectrumDifferences.of(
                                                        StatisticsFile.read(run.statisticsHdf5()),
                                                        ReferenceData.read(file))
                                                .flatMap(SpectrumDifferences::worstResolved)
                                                .orElseThrow()
                                                .percent()
                                        / 100)
                        .bySize());
    }

    /** Starts from the quadratic 32³ run, and gives the new scales one turnover time to fill. */
    private static Row refinedBox(int n, int degree, int turnovers) {
        return isotropic(
                "isotropic-" + n + "-p" + degree,
                "constants.n=" + n,
                "mesh.degree=" + degree,
                "constants.spin_up=turnover",
                "time.end=spin_up + " + turnovers + "*turnover",
                Row.from("isotropic-32-p2"));
    }

    private static Check kolmogorovSlope() {
        return new Check(
                "slope against -5/3", "", 0.15, (run, none) -> statistic(run, "spectrum_slope") / (-5.0 / 3) - 1);
    }

    private static List<Check> boxChecks(Check... more) {
        return Stream.concat(STATIONARY_BOX.stream(), Stream.of(more)).toList();
    }
}
