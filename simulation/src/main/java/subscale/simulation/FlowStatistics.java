package subscale.simulation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.core.physics.Duct;
import subscale.core.physics.Symmetry;
import subscale.core.solve.Phases;
import subscale.core.space.PeriodicBox;
import subscale.io.BadInputException;
import subscale.io.casefile.sections.StatisticsSection;
import subscale.io.casefile.sections.TimeSection;
import subscale.simulation.box.BoxStatistics;
import subscale.simulation.duct.DuctStatistics;
import subscale.simulation.forcing.ConstantPower;
import subscale.simulation.observe.ObserverPlan;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.Averaging;
import subscale.simulation.statistics.Statistics;

/** Chooses what {@code [statistics]} gathers. */
public final class FlowStatistics {
    private FlowStatistics() {}

    static ObserverPlan plan(Optional<StatisticsSection> statistics, TimeSection time) {
        return statistics
                .map(settings -> new ObserverPlan(
                        Phases.Phase.STATISTICS,
                        run -> List.of(new Statistics(run, settings, of(run.setup(), settings), time.control())),
                        (setup, share) -> of(setup, settings).bytes(share)))
                .orElse(ObserverPlan.NONE);
    }

    public static Averaging of(Setup setup, StatisticsSection settings) {
        if (setup.symmetry().kind() != Symmetry.Kind.PERIODIC_BOX) {
            Duct duct = setup.symmetry().duct().orElseThrow();
            if (duct.direction(setup.flow().force()) != duct.direction()) {
                throw new BadInputException("statistics: channel statistics need a force along x, not along z alone");
            }
            return new DuctStatistics(setup, settings);
        }
        int forcedModes = setup.forcings().stream()
                .flatMap(forcing -> forcing instanceof ConstantPower power ? Stream.of(power.modes()) : Stream.empty())
                .findAny()
                .orElse(ConstantPower.DEFAULT_MODES);
        return new BoxStatistics(PeriodicBox.of(setup.mesh()).orElseThrow(), setup.flow(), forcedModes);
    }
}
