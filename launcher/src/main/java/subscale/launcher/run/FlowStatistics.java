package subscale.launcher.run;

import subscale.core.space.PeriodicBox;
import subscale.io.casefile.Isotropic;
import subscale.launcher.box.BoxStatistics;
import subscale.launcher.duct.DuctStatistics;
import subscale.launcher.setup.Setup;
import subscale.launcher.statistics.Averaging;

/** Chooses what {@code [statistics]} gathers. */
public final class FlowStatistics {
    private FlowStatistics() {}

    public static Averaging of(Setup setup) {
        int forcedModes =
                setup.input().physics().forcing().map(Isotropic.Forcing::modes).orElse(Isotropic.DEFAULT_MODES);
        return PeriodicBox.of(setup.mesh())
                .<Averaging>map(box -> new BoxStatistics(box, setup.flow(), forcedModes))
                .orElseGet(() -> new DuctStatistics(setup));
    }
}
