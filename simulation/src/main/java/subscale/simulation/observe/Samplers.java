package subscale.simulation.observe;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import subscale.core.solve.Phases;
import subscale.io.casefile.sections.OutputSection;
import subscale.io.casefile.sections.Sampling;

/** The observers of a case's probes, lines and mean fields. */
public final class Samplers {
    private Samplers() {}

    public static ObserverPlan plan(Sampling sampling, OutputSection output) {
        int perElement = output.samplesPerElement();
        boolean meanFields =
                sampling.averages().filter(Sampling.Averages::fields).isPresent();
        return new ObserverPlan(
                Phases.Phase.STATISTICS,
                run -> start(run, sampling, perElement),
                (setup, share) -> meanFields ? MeanFields.bytes(setup, share, perElement) : 0);
    }

    private static List<Observer> start(RunContext run, Sampling sampling, int perElement) {
        List<Observer> observers = new ArrayList<>();
        if (!sampling.probes().isEmpty()) {
            observers.add(new Probes(run, sampling.probes()));
        }
        Optional<AveragingWindow> window =
                sampling.averages().map(averages -> new AveragingWindow(averages.start(), run.log()));
        window.ifPresent(observers::add);
        sampling.lines().forEach((name, line) -> observers.add(new LineSamples(run, name, line, window)));
        if (sampling.averages().filter(Sampling.Averages::fields).isPresent()) {
            observers.add(new MeanFields(run, perElement, window.orElseThrow()));
        }
        return observers;
    }
}
