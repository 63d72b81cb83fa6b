package subscale.launcher.observe;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.analysis.TimeAverage;
import subscale.core.kernel.AxisTable;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Region;
import subscale.core.physics.IncompressibleFlow;
import subscale.core.solve.State;
import subscale.core.solve.Vectors;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;
import subscale.io.casefile.StatisticsSection;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.Domain;

/** Averages a channel over planes, both halves and time, and writes its profiles in wall units. */
public final class ChannelStatistics implements Observer {
    private static final String SCHEDULE = "channel.schedule";
    private static final int U = 0;
    private static final int W = 1;
    private static final int UU = 2;
    private static final int VV = 3;
    private static final int WW = 4;
    private static final int UV = 5;
    private static final int MOMENTS = 6;
    private static final List<String> STRESSES = List.of("viscous_plus", "reynolds_plus", "modelled_plus");

    private final Setup setup;
    private final Domain domain;
    private final StatisticsSection schedule;
    private final RunFolder folder;
    private final Consumer<String> log;
    private final AxisTable gauss;
    private final Integrals atKnots;
    private final Integrals atGaussPoints;
    private final TimeAverage moments;
    private final TimeAverage stresses;
    private final TimeAverage wallAndBulk = new TimeAverage(2);
    private long nextStep;
    private double firstTime;

    public ChannelStatistics(Setup setup, Domain domain, RunFolder folder, Consumer<String> log) {
        this.setup = setup;
        this.domain = domain;
        this.folder = folder;
        this.log = log;
        schedule = setup.input().statistics().orElseThrow();
        Basis y = setup.mesh().patch(0).axis(1);
        gauss = new AxisTable(y, Rule.gauss(setup.mesh().highestDegree() + 1), 0, y.elements());
        IncompressibleFlow flow = setup.flow();
        Vec velocity = flow.velocity().value();
        Expr u = velocity.get(0);
        Expr v = velocity.get(1);
        Expr w = velocity.size() == 3 ? velocity.get(2) : Expr.ZERO;
        List<Region> knots = Region.sampled(domain.space(), d -> d == 1 ? Rule.at(-1, 1) : Rule.at(-1));
        atKnots = new Integrals(
                domain.kernels(), knots, List.of(u, w, u.squared(), v.squared(), w.squared(), u.times(v)));
        atGaussPoints = new Integrals(
                domain.kernels(),
                domain.kernels().volume(),
                List.of(
                        flow.viscousStress().get(0, 1),
                        u.times(v).negate(),
                        flow.modelledStress().get(0, 1)));
        moments = new TimeAverage(2 * y.elements() * MOMENTS);
        stresses = new TimeAverage(gauss.points() * y.elements() * STRESSES.size());
    }

    @Override
    public void afterStep(Moment moment) {
        State state = moment.state();
        if (!moment.hasReached(schedule.start()) || state.step() < nextStep) {
            return;
        }
        firstTime = moments.samples() == 0 ? state.time() : firstTime;
        nextStep = state.step() + schedule.everySteps();
        // Weighting by the step keeps the mean a time mean when the step varies.
        double dt = state.step() > 0
                ? state.dt()
                : setup.stepControl()
                        .next(state, moment.measured().crossingRate())
                        .dt();
        double weight = dt > 0 ? dt : 1;
        int elements = gauss.basis().elements();
        moments.add(planeMeans(atKnots.planes(state.inputs(), 1, 2 * elements)), weight);
        stresses.add(planeMeans(atGaussPoints.planes(moment.stage(), 1, gauss.points() * elements)), weight);
        wallAndBulk.add(new double[] {moment.measured().wallShear(), domain.mean(state.values(), 0)}, weight);
    }

    private Map<String, TimeAverage> averages() {
        return Map.of("channel.moments", moments, "channel.stresses", stresses, "channel.wall_and_bulk", wallAndBulk);
    }

    @Override
    public void save(Map<String, double[]> parts) {
        parts.put(SCHEDULE, new double[] {(double) nextStep, firstTime});
        averages().forEach((name, average) -> parts.put(name, average.saved()));
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        double[] saved = parts.get(SCHEDULE);
        if (saved != null) {
            nextStep = (long) saved[0];
            firstTime = saved[1];
            averages().forEach((name, average) -> average.restore(Objects.requireNonNull(parts.get(name))));
        }
    }

    private double[] planeMeans(double[] integrals) {
        domain.ranks().sum(integrals);
        Vectors.scale(integrals, gauss.basis().length() / domain.volume());
        return integrals;
    }

    @Override
    public void report(Moment moment, Map<String, Object> results) {
        if (moments.samples() == 0) {
            log.accept(
                    "The run has not reached statistics.start = " + schedule.start() + ", so there are no statistics.");
            return;
        }
        double shear = wallAndBulk.mean()[0];
        double bulk = wallAndBulk.mean()[1];
        double uTau = Math.sqrt(Math.abs(shear));
        Table balance = balance(shear);
        double[] total = balance.column("total_plus");
        double[] expected = balance.column("expected_plus");
        Map<String, Double> scalars = new LinkedHashMap<>();
        scalars.put("re_tau", uTau * setup.halfHeight() / setup.flow().viscosity());
        scalars.put("u_tau", uTau);
        scalars.put("bulk_velocity", bulk);
        scalars.put("bulk_velocity_plus", bulk / uTau);
        scalars.put("skin_friction", 2 * shear / (bulk * bulk));
        scalars.put(
                "stress_imbalance",
                IntStream.range(0, total.length)
                        .mapToDouble(j -> Math.abs(total[j] - expected[j]))
                        .max()
                        .orElseThrow());
        scalars.put("start", firstTime);
        scalars.put("end", moment.state().time());
        scalars.put("samples", (double) moments.samples());
        results.put("statistics", scalars);
        if (domain.ranks().isRoot()) {
            Table profiles = profiles(uTau);
            profiles.writeCsv(folder.statisticsCsv());
            new StatisticsFile(profiles, Map.of("stress_balance", balance), scalars).write(folder.statisticsHdf5());
        }
    }

    private Table profiles(double uTau) {
        Basis y = gauss.basis();
        double[] mean = moments.mean();
        List<String> names = List.of("y", "y_plus", "u_plus", "u_rms_plus", "v_rms_plus", "w_rms_plus", "uv_plus");
        double[][] columns = new double[names.size()][y.elements() / 2 + 1];
        for (int j = 0; j < columns[0].length; j++) {
            int lower = 2 * j * MOMENTS;
            int upper = mean.length - lower - MOMENTS;
            double[] m = new double[MOMENTS];
            Arrays.setAll(m, k -> (mean[lower + k] + (k == UV ? -1 : 1) * mean[upper + k]) / 2);
            columns[0][j] = y.breakAt(j) - y.breakAt(0);
            columns[1][j] = columns[0][j] * uTau / setup.flow().viscosity();
            columns[2][j] = m[U] / uTau;
            columns[3][j] = Math.sqrt(Math.max(0, m[UU] - m[U] * m[U])) / uTau;
            columns[4][j] = Math.sqrt(m[VV]) / uTau;
            columns[5][j] = Math.sqrt(Math.max(0, m[WW] - m[W] * m[W])) / uTau;
            columns[6][j] = m[UV] / (uTau * uTau);
        }
        return Table.of(names, columns);
    }

    /**
     * The weak form balances the shear stress not at points but in the mean under each H_j = Σ_(i>j) N_i′, a bump of
     * unit integral. Row j holds those means, at the bump's centroid.
     */
    private Table balance(double shear) {
        Basis y = gauss.basis();
        double[] mean = stresses.mean();
        int bumps = y.functions() - 1;
        double[] centroid = new double[bumps];
        double[][] means = new double[STRESSES.size()][bumps];
        for (int point = 0; point < y.elements() * gauss.points(); point++) {
            int e = point / gauss.points();
            int q = point % gauss.points();
            double bump = 0;
            for (int a = 0; a < y.degree(); a++) {
                bump -= gauss.weight(e, q) * gauss.value(1, e, q, a);
                centroid[y.first(e) + a] += bump * (gauss.position(e, q) - y.breakAt(0));
                for (int k = 0; k < means.length; k++) {
                    means[k][y.first(e) + a] += bump * mean[point * means.length + k];
                }
            }
        }
        double[] distance = Arrays.copyOf(centroid, (bumps + 1) / 2);
        double wallUnit = setup.flow().viscosity() / Math.sqrt(Math.abs(shear));
        Table table = Table.of("y", distance)
                .with("y_plus", Arrays.stream(distance).map(d -> d / wallUnit).toArray());
        double[] total = new double[distance.length];
        for (int k = 0; k < means.length; k++) {
            double[] stress = means[k];
            double[] folded = IntStream.range(0, total.length)
                    .mapToDouble(j -> (stress[j] - stress[bumps - 1 - j]) / (2 * shear))
                    .toArray();
            Vectors.add(total, 1, folded);
            table = table.with(STRESSES.get(k), folded);
        }
        return table.with("total_plus", total)
                .with(
                        "expected_plus",
                        Arrays.stream(distance)
                                .map(d -> 1 - d / setup.halfHeight())
                                .toArray());
    }
}
