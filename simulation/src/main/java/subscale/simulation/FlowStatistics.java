package subscale.simulation;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import subscale.core.physics.Homogeneity;
import subscale.core.physics.Symmetry;
import subscale.core.solve.Phases;
import subscale.core.space.PeriodicBox;
import subscale.core.space.RankShare;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.sections.StatisticsSection;
import subscale.io.casefile.sections.TimeSection;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.simulation.box.BoxStatistics;
import subscale.simulation.duct.DuctStatistics;
import subscale.simulation.forcing.ConstantPower;
import subscale.simulation.mean.Correlation;
import subscale.simulation.mean.MainStream;
import subscale.simulation.mean.MeanFields;
import subscale.simulation.mean.MeanLine;
import subscale.simulation.mean.MeanTotals;
import subscale.simulation.mean.MeanWall;
import subscale.simulation.mean.TimeSpectra;
import subscale.simulation.observe.Observer;
import subscale.simulation.observe.ObserverPlan;
import subscale.simulation.observe.RunContext;
import subscale.simulation.setup.DerivedQuantity;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.Averaging;
import subscale.simulation.statistics.LeadAveraging;
import subscale.simulation.statistics.Statistics;
import subscale.simulation.statistics.Tally;

/** What {@code [statistics]} gathers for a case: that of any flow, led by a channel's, a pipe's or a box's own. */
public record FlowStatistics(Homogeneity homogeneity, LeadAveraging lead, List<Averaging> others) {
    static ObserverPlan plan(Case input) {
        return input.statistics()
                .map(settings -> {
                    // Finding the sites of walls and rings takes a while, and the memory is asked for once for each
                    // rank.
                    IdentityHashMap<Setup, FlowStatistics> known = new IdentityHashMap<>();
                    Function<Setup, FlowStatistics> chosen =
                            setup -> known.computeIfAbsent(setup, some -> of(input, some, settings));
                    return new ObserverPlan(
                            Phases.Phase.STATISTICS,
                            run -> List.of(chosen.apply(run.setup()).start(run, settings, input.time())),
                            (setup, share) -> chosen.apply(setup).bytes(share));
                })
                .orElse(ObserverPlan.NONE);
    }

    private static FlowStatistics of(Case input, Setup setup, StatisticsSection settings) {
        Homogeneity homogeneity = settings.homogeneous().orElseGet(() -> Homogeneity.of(setup.mesh(), setup.problem()));
        if (homogeneity.azimuth().isPresent() && !input.sampling().lines().isEmpty()) {
            setup.derived().stream()
                    .map(DerivedQuantity::name)
                    .filter(name -> name.matches("u_(r|theta|r_u_theta|r_w|theta_w)(_mean|_rms)?(_error)?"))
                    .findFirst()
                    .ifPresent(name -> {
                        throw input.refusal(
                                "output.derived." + name,
                                "lines that are averaged over the azimuth already have a column of this name."
+ " Choose another.");
                    });
        }
        MainStream stream = MainStream.of(setup, input.scales(), homogeneity);
        Optional<LeadAveraging> own = input.time().steady() ? Optional.empty() : own(setup, settings, stream);
        MeanTotals totals = new MeanTotals(setup, homogeneity, input.scales(), stream, own.isEmpty());
        List<Averaging> others = new ArrayList<>(own.isPresent() ? List.of(totals) : List.of());
        others.add(new TimeSpectra(setup, input.sampling().probes().keySet(), input.scales(), stream));
        others.addAll(MeanWall.all(setup, homogeneity, input.scales(), stream));
        input.sampling()
                .lines()
                .forEach((name, line) -> others.add(MeanLine.ofStatistics(name, line, setup, homogeneity)));
        homogeneity.directions().stream()
                .filter(d -> setup.mesh().patch(0).axis(d).isPeriodic())
                .forEach(d -> others.add(new Correlation(setup, d)));
        if (settings.fields()) {
            others.add(
                    MeanFields.ofStatistics(setup, homogeneity, input.output().samplesPerElement()));
        }
        return new FlowStatistics(homogeneity, own.orElse(totals), others);
    }

    /** Wall units need a viscosity and, in convection, a stream, and shells a uniform box. */
    private static Optional<LeadAveraging> own(Setup setup, StatisticsSection settings, MainStream stream) {
        return setup.lesFlow().flatMap(flow -> {
            if (setup.symmetry().kind() == Symmetry.Kind.PERIODIC_BOX) {
                int forcedModes = setup.forcings().stream()
                        .flatMap(forcing ->
                                forcing instanceof ConstantPower power ? Stream.of(power.modes()) : Stream.empty())
                        .findAny()
                        .orElse(ConstantPower.DEFAULT_MODES);
                return PeriodicBox.of(setup.mesh()).map(box -> new BoxStatistics(box, flow, forcedModes));
            }
            boolean convects = stream.isNone()
                    && setup.model()
                            .scalar()
                            .filter(scalar -> !scalar.buoyancy().is(0))
                            .isPresent();
            boolean diffuses = flow.viscosity() > 0
                    && setup.model().scalar().stream().allMatch(scalar -> scalar.diffusivity() > 0);
            return setup.symmetry()
                    .duct()
                    .filter(duct -> diffuses && !convects && duct.direction(flow.force()) == duct.direction())
                    .map(duct -> new DuctStatistics(setup, settings));
        });
    }

    /** Averages the batches that a run has stored anew, up to an end, and returns the results. */
    public static Map<String, Object> reaverage(Case input, RunFolder folder, double end, Consumer<String> log) {
        StatisticsSection settings = input.statistics()
                .orElseThrow(() ->
                        new BadInputException(folder.path() + " holds no statistics: its case has no [statistics]."));
        new Housekeeping(folder).requireOwnStatistics(input);
        Setup setup = Setup.of(input);
        FlowStatistics statistics = of(input, setup, settings);
        return Tally.reaverage(statistics.lead, statistics.others, setup.mesh(), folder, settings.start(), end, log);
    }

    private Observer start(RunContext run, StatisticsSection settings, TimeSection time) {
        List<String> over = Stream.concat(
                        time.steady() ? Stream.empty() : Stream.of("time"), homogeneity.names().stream())
                .toList();
        if (!over.isEmpty()) {
            run.log().accept("The statistics are means over " + String.join(", ", over) + ".");
        }
        return new Statistics(run, settings, time, lead, others);
    }

    private double bytes(RankShare share) {
        return lead.bytes(share)
                + others.stream().mapToDouble(part -> part.bytes(share)).sum();
    }
}
