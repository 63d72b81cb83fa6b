package subscale.tests;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import subscale.io.casefile.CaseReader;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.io.reference.DissipationPeak;
import subscale.io.reference.ReferenceData;
import subscale.io.reference.SpectrumDifferences;

/** The long validations. {@code bin/validate} runs this file from source, so it may use only launcher.jar. */
@Command(name = "validate", description = "Runs shipped cases and compares them with published data.")
public final class Validation implements Callable<Integer> {
    private static final Path ROOT = Path.of(System.getProperty("subscale.root"));

    private static final String CYLINDER = "cylinder/dfg_benchmark.csv";
    private static final String DRAG = "force_x_cylinder";
    private static final String LIFT = "force_y_cylinder";

    /** In an override, stands for the folder that holds the runs. */
    private static final String OUTPUT = "{output}";

    private static final List<Check> STATIONARY_BOX = List.of(
            new Check(
                    "dissipation against power",
                    "",
                    0.05,
                    (run, none) -> statistic(run, "dissipation") / statistic(run, "power_input") - 1),
            new Check(
                    "pile-up at the cut-off", "", 0.3, (run, none) -> Math.max(0, statistic(run, "cutoff_ratio") - 1)));

    private static final List<Row> FLOWS = List.of(
            new Row("channel-395", "channel-395", List.of(), List.of(bulkVelocity(0.04))),
            new Row(
                    "pipe-180",
                    "pipe-180",
                    List.of(),
                    List.of(new Check(
                            "friction factor",
                            "",
                            0.08,
                            (run, none) -> statistic(run, "friction_factor")
                                            / (0.3164 * Math.pow(statistic(run, "re_bulk"), -0.25))
                                    - 1))),
            isotropic("isotropic-32-p1", "mesh.degree=1"),
            isotropic("isotropic-32-p2"),
            refinedBox("isotropic-32-p3", "mesh.degree=3", 6),
            refinedBox("isotropic-64-p2", "constants.n=64", 4),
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
                            "initial={from='" + OUTPUT + "/isotropic-inviscid'}"),
                    List.of(kolmogorovSlope())),
            new Row(
                    "cylinder-steady",
                    "cylinder-steady",
                    List.of(),
                    List.of(
                            figure("cD", CYLINDER, 0.001, run -> 500 * last(run.history(), DRAG)),
                            figure("cL", CYLINDER, 0.01, run -> 500 * last(run.history(), LIFT)),
                            figure(
                                    "dp",
                                    CYLINDER,
                                    0.001,
                                    run -> last(run.probes(), "front_p") - last(run.probes(), "back_p")))),
            new Row(
                    "cylinder-shedding",
                    "cylinder-shedding",
                    List.of(),
                    List.of(
                            figure("St", CYLINDER, 0.01, run -> 0.1 / (upCrossing(run, 0) - upCrossing(run, 1))),
                            figure("cD_max", CYLINDER, 0.01, run -> 20 * lastPeak(run, DRAG)),
                            figure("cL_max", CYLINDER, 0.03, run -> 20 * lastPeak(run, LIFT)))),
            new Row("cavity", "cavity", List.of(), squareProfiles(0.005)),
            new Row(
                    "cavity-cube-100",
                    "cavity-cube",
                    List.of("constants.Re=100"),
                    List.of(profile("vertical", "u", "cavity/cube_wong_baker2002_u.csv", "u_re100", 0.02))),
            new Row(
                    "cavity-cube-400",
                    "cavity-cube",
                    List.of("constants.Re=400"),
                    List.of(profile("vertical", "u", "cavity/cube_wong_baker2002_u.csv", "u_re400", 0.02))),
            new Row(
                    "cavity-cube-1000",
                    "cavity-cube",
                    List.of("constants.Re=1000"),
                    List.of(
                            profile("vertical", "u", "cavity/cube_albensoeder_kuhlmann2005_re1000_u.csv", "u", 0.02),
                            profile(
                                    "horizontal",
                                    "v",
                                    "cavity/cube_albensoeder_kuhlmann2005_re1000_v.csv",
                                    "v",
                                    0.02))));

    /** Hsu et al. (2010), section 3.4. The two smallest are run too briefly for statistics. */
    private static final List<String> CHANNEL_STEPS = List.of("0.1", "0.025", "0.00625", "0.0015625", "0.000390625");

    private static final int AVERAGED_STEPS = 3;

    /** The limit of a figure that is reported and not judged. */
    private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

    private static final List<Row> ROWS = Stream.of(
                    FLOWS.stream(),
                    transportRows(),
                    Stream.of(8, 16, 24).map(n -> vortex("glsdd", n)),
                    Stream.of("glsdd", "rbvms", "galerkin")
                            .flatMap(method -> Stream.of(vortex(method, 32), vortex(method, 48))),
                    Stream.of("transient", "steady", "element-vector")
                            .flatMap(tau -> Stream.concat(fronts(tau), squares(tau))),
                    Stream.of(
                            new Row(
                                    channelName("transient", 0),
                                    "channel-steps",
                                    List.of("method.tau=transient"),
                                    channelChecks("transient", 0)),
                            channel("element-vector", 0, 20, 170),
                            channel("element-vector", 1, 10, 90),
                            channel("element-vector", 2, 4, 84),
                            channel("element-vector", 3, 0.25, 0.75),
                            channel("element-vector", 4, 0.05, 0.2),
                            channel("steady", 0, 15, 75)),
                    Stream.of(new Row(
                            "channel-glsdd",
                            "channel-steps",
                            List.of(
                                    "method.formulation=glsdd",
                                    "method.tau=transient",
                                    "statistics.start=15",
                                    "time.end=60",
                                    "initial={from='" + OUTPUT + "/channel-steps-transient-0.1'}"),
                            List.of(bulkVelocity(NO_LIMIT)))),
                    Stream.of("transient", "steady")
                            .flatMap(tau -> Stream.of(
                                    channel(tau, 1, 8, 32),
                                    channel(tau, 2, 5, 12),
                                    channel(tau, 3, 0.25, 0.5),
                                    channel(tau, 4, 0.05, 0.125))))
            .flatMap(rows -> rows)
            .toList();

    /** One run of a shipped case, with its {@code --set} overrides. */
    private record Row(String name, String shipped, List<String> overrides, List<Check> checks) {
        boolean isJudged() {
            return checks.stream().anyMatch(Check::isJudged);
        }
    }

    /**
     * One figure of a run.
     *
     * @param data the file it needs, in the reference folder; empty for none
     * @param exceeds whether the error must be above the limit, because the method is known to be poor here
     * @param error from the run and that file
     */
    private record Check(
            String what, String data, double limit, boolean exceeds, ToDoubleBiFunction<RunFolder, Path> error) {
        Check(String what, String data, double limit, ToDoubleBiFunction<RunFolder, Path> error) {
            this(what, data, limit, false, error);
        }

        boolean isJudged() {
            return limit != NO_LIMIT;
        }
    }

    @Parameters(paramLabel = "NAME", description = "Validations, or cases for all of theirs. Default: all.")
    private List<String> names = List.of();

    @Option(names = "--list", description = "Lists the validations and runs none.")
    private boolean list;

    @Option(names = "--ranks", description = "Default: 1.")
    private int ranks = 1;

    @Option(names = "--output", description = "Holds a folder per run, which is replaced. Default: runs/validation.")
    private Path output = ROOT.resolve("runs/validation");

    @Option(names = "--reference", description = "The published data. Default: ../shared/reference.")
    private Path reference = ROOT.resolveSibling("shared").resolve("reference");

    @Option(names = "--reuse", description = "Compares the finished runs in the output folder instead of redoing them.")
    private boolean reuse;

    @Option(names = "--help", usageHelp = true, description = "Shows this.")
    private boolean help;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Validation()).execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        for (String name : names) {
            if (ROWS.stream().noneMatch(row -> isNamed(row, name))) {
                System.err.println("There is no validation " + name + ". There are: "
                        + String.join(", ", ROWS.stream().map(Row::name).toList()));
                return 2;
            }
        }
        boolean met = true;
        for (Row row : ROWS) {
            if (list) {
                System.out.println(row.name());
            } else if (names.isEmpty() || names.stream().anyMatch(name -> isNamed(row, name))) {
                met &= validate(row);
            }
        }
        return met ? 0 : 1;
    }

    private static boolean isNamed(Row row, String name) {
        return row.name().equals(name) || row.shipped().equals(name);
    }

    private boolean validate(Row row) throws IOException, InterruptedException {
        if (row.checks().stream().allMatch(this::lacksData)) {
            System.out.println(row.name() + ": " + skipped(row.checks().get(0)));
            return true;
        }
        RunFolder run = RunFolder.at(output.resolve(row.name()));
        if (!(reuse && isFinished(run)) && !execute(row, run)) {
            return !row.isJudged();
        }
        JsonObject summary = summary(run);
        System.out.printf(
                Locale.ROOT,
                "%s: %s unknowns, %s steps, %s linear iterations, %.0f s on %s rank(s)%n",
                row.name(),
                summary.get("unknowns"),
                summary.get("steps"),
                summary.get("linear_iterations"),
                summary.getAsJsonObject("timings").get("total").getAsDouble(),
                summary.get("ranks"));
        boolean met = true;
        for (Check check : row.checks()) {
            if (lacksData(check)) {
                System.out.println("  " + check.what() + ": " + skipped(check));
                continue;
            }
            double error = check.error().applyAsDouble(run, reference.resolve(check.data()));
            if (!check.isJudged()) {
                System.out.printf(Locale.ROOT, "       %-28s       %7.3f %%%n", check.what(), 100 * error);
                continue;
            }
            boolean within = check.exceeds() ? Math.abs(error) > check.limit() : Math.abs(error) <= check.limit();
            System.out.printf(
                    Locale.ROOT,
                    "  %-4s %-28s error %7.3f %%  %s %4.1f %%  %s%n",
                    within ? "ok" : "MISS",
                    check.what(),
                    100 * error,
                    check.exceeds() ? "above" : "limit",
                    100 * check.limit(),
                    check.data());
            met &= within;
        }
        return met;
    }

    private boolean lacksData(Check check) {
        return !check.data().isEmpty() && !Files.exists(reference.resolve(check.data()));
    }

    private String skipped(Check check) {
        return "skipped, since there is no " + reference.resolve(check.data());
    }

    private boolean execute(Row row, RunFolder run) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                ROOT.resolve("bin/subscale").toString(),
                "run",
                ROOT.resolve("cases/" + row.shipped() + ".toml").toString(),
                "--ranks=" + ranks,
                "--output=" + run.path(),
                "--overwrite"));
        row.overrides()
                .forEach(override -> command.add("--set="
                        + override.replace(OUTPUT, output.toAbsolutePath().toString())));
        Process process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        String errors = new String(process.getErrorStream().readAllBytes());
        if (process.waitFor() != 0) {
            System.out.print(row.name() + (row.isJudged() ? ": MISS, " : ": ") + "the run ended with status "
                    + process.exitValue() + "\n" + errors);
        }
        return process.exitValue() == 0;
    }

    private static boolean isFinished(RunFolder run) {
        return Files.exists(run.summary())
                && summary(run).get("status").getAsString().equals("finished");
    }

    private static JsonObject summary(RunFolder run) {
        return JsonParser.parseString(String.join("\n", lines(run.summary()))).getAsJsonObject();
    }

    private static Check bulkVelocity(double limit) {
        return new Check(
                "bulk velocity",
                "channel/chan395.means",
                limit,
                (run, file) -> statistic(run, "bulk_velocity_plus")
                                / ReferenceData.read(file).scalars().get("bulk_velocity_plus")
                        - 1);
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
        return new Row(
                name,
                "isotropic",
                List.of(overrides),
                boxChecks(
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
                                        / 100)));
    }

    /** Starts from the quadratic 32³ run, and gives the new scales one turnover time to fill. */
    private static Row refinedBox(String name, String override, int turnovers) {
        return isotropic(
                name,
                override,
                "constants.spin_up=turnover",
                "time.end=spin_up + " + turnovers + "*turnover",
                "initial={from='" + OUTPUT + "/isotropic-32-p2'}");
    }

    private static Check kolmogorovSlope() {
        return new Check(
                "slope against -5/3", "", 0.15, (run, none) -> statistic(run, "spectrum_slope") / (-5.0 / 3) - 1);
    }

    private static List<Check> boxChecks(Check... more) {
        return Stream.concat(STATIONARY_BOX.stream(), Stream.of(more)).toList();
    }

    /** Modirkhazeni and Trelles (2016), and the cases beyond theirs. */
    private static Stream<Row> transportRows() {
        Check hartmann = new Check("velocity, over its peak", "", 0.005, (run, none) -> hartmannError(run));
        double ahead = 1 / (1.4 * 4);
        return Stream.of(
                        bothTaus("cavity-transport", "Re", 1000, squareProfiles(NO_LIMIT)),
                        Stream.of(100, 400)
                                .flatMap(re -> bothTaus(
                                        "cavity-cube-transport",
                                        "Re",
                                        re,
                                        List.of(profile(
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
                                        squareProfiles(0.005)),
                                new Row("cavity-gas", "cavity-gas", List.of(), squareProfiles(0.01)),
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
                                                Validation::rampError))),
                                new Row(
                                        "oblique-shock",
                                        "oblique-shock",
                                        List.of(),
                                        List.of(
                                                new Check(
                                                        "angle against 39.31",
                                                        "",
                                                        0.01,
                                                        (run, none) ->
                                                                shockAngle(run, ahead * (1 + 1.7066) / 2) / 39.31 - 1),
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

    private static List<Check> squareProfiles(double limit) {
        return List.of(
                profile("vertical", "u", "cavity/botella_peyret1998_re1000_u.csv", "u", limit),
                profile("horizontal", "v", "cavity/botella_peyret1998_re1000_v.csv", "v", limit));
    }

    private static double hartmannError(RunFolder run) {
        double ha = CaseReader.read(run.path().resolve("case.toml"), List.of())
                .physics()
                .magneticField()
                .orElseThrow()
                .get(1)
                .value();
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

    /** To the stream, from where the pressure falls through a level on two lines 0.4 apart. */
    static double shockAngle(RunFolder run, double level) {
        double[] heights = Stream.of("early", "late")
                .map(name -> Table.readCsv(run.line(name)))
                .mapToDouble(line -> {
                    double[] y = line.column("y");
                    double[] p = line.column("p");
                    int i = IntStream.range(1, p.length)
                            .filter(k -> p[k] < level)
                            .findFirst()
                            .orElseThrow();
                    return y[i] - (y[i] - y[i - 1]) * (level - p[i]) / (p[i - 1] - p[i]);
                })
                .toArray();
        return Math.toDegrees(Math.atan((heights[1] - heights[0]) / 0.4)) + 10;
    }

    private static double onLine(RunFolder run, String name, String along, String field, double at) {
        Table line = Table.readCsv(run.line(name));
        return interpolate(line.column(along), line.column(field), at);
    }

    /** Hsu et al. (2010), section 2.3. They sample at 41 × 41 points, as the snapshots do. */
    private static Stream<Row> fronts(String tau) {
        // The oscillations of the transient τ are slow to settle.
        int end = tau.equals("transient") ? 8 : 2;
        return Stream.of(0.025, 0.00625, 0.003125)
                .map(step -> new Row(
                        "l-front-" + tau + "-" + step,
                        "l-front",
                        List.of(
                                "method.tau=" + tau,
                                "time.step=" + step,
                                "time.end=" + end,
                                "output.fields_every=0.25"),
                        List.of(
                                new Check("overshoot at t = 0.25", "", 0.05, (run, none) -> overshoot(run, 1)),
                                new Check(
                                        "steady overshoot",
                                        "",
                                        0.015,
                                        tau.equals("transient") && step < 0.025,
                                        (run, none) -> overshoot(run, 4 * end)))));
    }

    /** Hsu et al. (2010), section 3.3. */
    private static Stream<Row> squares(String tau) {
        String name = "laminar-square-" + tau;
        Row large = new Row(
                name + "-0.01",
                "laminar-square",
                List.of("method.tau=" + tau),
                List.of(new Check("pressure, in the L2 norm", "", 0.001, (run, none) -> summary(run)
                        .getAsJsonObject("error_l2")
                        .get("pressure")
                        .getAsDouble())));
        return Stream.of(
                large,
                new Row(
                        name + "-1e-6",
                        "laminar-square",
                        List.of(
                                "method.tau=" + tau,
                                "time.step=1e-6",
                                "time.end=2e-6",
                                "output.fields_every=1e-6",
                                "initial.from='" + OUTPUT + "/" + large.name() + "'"),
                        Stream.of(1, 2)
                                .map(step -> new Check(
                                        "pressure change, step " + step,
                                        "",
                                        0.001,
                                        tau.equals("transient"),
                                        (run, none) -> pressureChange(run, step)))
                                .toList()));
    }

    private static String channelName(String tau, int step) {
        return "channel-steps-" + tau + "-" + CHANNEL_STEPS.get(step);
    }

    /** Each run goes on from that at the next larger step, and the first from the transient τ. */
    private static Row channel(String tau, int step, double start, double end) {
        String source = step == 0 ? channelName("transient", 0) : channelName(tau, step - 1);
        return new Row(
                channelName(tau, step),
                "channel-steps",
                List.of(
                        "method.tau=" + tau,
                        "time.step=" + CHANNEL_STEPS.get(step),
                        "statistics.start=" + start,
                        "time.end=" + end,
                        "initial={from='" + OUTPUT + "/" + source + "'}"),
                channelChecks(tau, step));
    }

    private static List<Check> channelChecks(String tau, int step) {
        boolean judged = tau.equals("element-vector");
        boolean brief = step >= AVERAGED_STEPS;
        List<Check> checks = new ArrayList<>();
        // The first step meets a field that was made with another τ, and may need a loan of the transient term.
        checks.add(new Check(
                "failed steps beyond one",
                "",
                judged && brief ? 0 : NO_LIMIT,
                (run, none) -> Math.max(0, summary(run).get("failed_steps").getAsDouble() - 1)
                        / summary(run).get("steps").getAsDouble()));
        // The flow rate is held, so the limit is about the turbulence's whole share of the energy.
        checks.add(new Check("change of kinetic energy", "", judged && brief ? 0.01 : NO_LIMIT, (run, none) -> {
            double[] energy = Table.readCsv(run.history()).column("kinetic_energy");
            return largest(Arrays.stream(energy).map(later -> later / energy[0] - 1));
        }));
        for (int larger = 0; larger < step && !brief; larger++) {
            String name = channelName(tau, larger);
            UnaryOperator<RunFolder> other = run -> RunFolder.at(run.path().resolveSibling(name));
            String against = " against step " + CHANNEL_STEPS.get(larger);
            double limit = judged ? 0.02 : NO_LIMIT;
            checks.add(new Check("U+(y)" + against, "", limit, (run, none) -> {
                double[] ours = Table.readCsv(run.statisticsCsv()).column("u_plus");
                double[] theirs =
                        Table.readCsv(other.apply(run).statisticsCsv()).column("u_plus");
                // Row 0 is the wall.
                return largest(IntStream.range(1, ours.length).mapToDouble(i -> ours[i] / theirs[i] - 1));
            }));
            checks.add(new Check(
                    "bulk U+" + against,
                    "",
                    limit,
                    (run, none) ->
                            statistic(run, "bulk_velocity_plus") / statistic(other.apply(run), "bulk_velocity_plus")
                                    - 1));
        }
        return checks;
    }

    /** The one of largest size, with its sign; NaN if there is a NaN. */
    private static double largest(DoubleStream values) {
        return values.reduce(0, (a, b) -> Double.isNaN(a) || Math.abs(a) > Math.abs(b) ? a : b);
    }

    private static double[] sampled(RunFolder run, int snapshot, String field) {
        try (Hdf5Reader reader = Hdf5Reader.open(run.snapshots().get(snapshot), FieldSeries.SNAPSHOT_FORMAT)) {
            return reader.doubles("patch_0/" + field);
        }
    }

    private static double overshoot(RunFolder run, int snapshot) {
        return Arrays.stream(sampled(run, snapshot, "scalar")).max().orElseThrow() - 1;
    }

    /** The largest change from the first snapshot, with its sign, over the range of the pressure there. */
    private static double pressureChange(RunFolder run, int snapshot) {
        double[] first = sampled(run, 0, "pressure");
        double[] later = sampled(run, snapshot, "pressure");
        var range = Arrays.stream(first).summaryStatistics();
        return largest(IntStream.range(0, first.length).mapToDouble(i -> later[i] - first[i]))
                / (range.getMax() - range.getMin());
    }

    /** The largest difference between a field on a line and a column of data, whose first column is a coordinate. */
    private static Check profile(String line, String field, String data, String column, double limit) {
        return new Check(field + " on the " + line + " line", data, limit, (run, file) -> {
            List<String[]> rows = cells(file);
            int at = Arrays.asList(rows.get(0)).indexOf(column);
            Table samples = Table.readCsv(run.line(line));
            double[] along = samples.column(rows.get(0)[0]);
            return rows.stream()
                    .skip(1)
                    .filter(row -> !row[at].isBlank())
                    .mapToDouble(row -> Math.abs(interpolate(along, samples.column(field), Double.parseDouble(row[0]))
                            - Double.parseDouble(row[at])))
                    .max()
                    .orElseThrow();
        });
    }

    /** The relative error of a number against the last cell of the data's row that has a label among its cells. */
    static Check figure(String label, String data, double limit, ToDoubleFunction<RunFolder> measured) {
        return new Check(label, data, limit, (run, file) -> {
            String[] row = cells(file).stream()
                    .filter(cells -> Arrays.asList(cells).contains(label))
                    .findFirst()
                    .orElseThrow();
            return measured.applyAsDouble(run) / Double.parseDouble(row[row.length - 1]) - 1;
        });
    }

    private static double statistic(RunFolder run, String name) {
        return StatisticsFile.read(run.statisticsHdf5()).scalars().get(name);
    }

    private static double last(Path file, String column) {
        double[] values = Table.readCsv(file).column(column);
        return values[values.length - 1];
    }

    /** When the lift last rose through zero, or that many periods earlier. */
    private static double upCrossing(RunFolder run, int periodsBack) {
        Table history = Table.readCsv(run.history());
        double[] time = history.column("time");
        double[] lift = history.column(LIFT);
        double[] crossings = IntStream.range(1, time.length)
                .filter(n -> lift[n - 1] < 0 && lift[n] >= 0)
                .mapToDouble(n -> time[n] - (time[n] - time[n - 1]) * lift[n] / (lift[n] - lift[n - 1]))
                .toArray();
        return crossings[crossings.length - 1 - periodsBack];
    }

    /** The largest value in the last whole period of the lift. */
    private static double lastPeak(RunFolder run, String column) {
        Table history = Table.readCsv(run.history());
        double[] time = history.column("time");
        double[] values = history.column(column);
        double from = upCrossing(run, 1);
        double to = upCrossing(run, 0);
        return IntStream.range(0, time.length)
                .filter(n -> time[n] >= from && time[n] <= to)
                .mapToDouble(n -> values[n])
                .max()
                .orElseThrow();
    }

    private static double interpolate(double[] x, double[] y, double at) {
        int found = Arrays.binarySearch(x, at);
        int i = Math.max(1, Math.min(x.length - 1, found >= 0 ? found : -found - 1));
        return y[i - 1] + (y[i] - y[i - 1]) * (at - x[i - 1]) / (x[i] - x[i - 1]);
    }

    private static List<String[]> cells(Path file) {
        return lines(file).stream().map(line -> line.split(",", -1)).toList();
    }

    private static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
