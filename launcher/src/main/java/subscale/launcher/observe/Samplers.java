package subscale.launcher.observe;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import subscale.io.casefile.Sampling;
import subscale.io.output.RunFolder;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.Domain;

/** The observers of a case's probes, lines and mean fields. */
public final class Samplers {
    private Samplers() {}

    public static List<Observer> of(Setup setup, Domain domain, RunFolder folder, Consumer<String> log) {
        Sampling sampling = setup.input().sampling();
        List<Observer> observers = new ArrayList<>();
        if (!sampling.probes().isEmpty()) {
            observers.add(new Probes(setup, domain, folder));
        }
        Optional<AveragingWindow> window =
                sampling.averages().map(averages -> new AveragingWindow(averages.start(), log));
        window.ifPresent(observers::add);
        sampling.lines()
                .forEach((name, line) -> observers.add(new LineSamples(setup, domain, folder, name, line, window)));
        if (sampling.averages().filter(Sampling.Averages::fields).isPresent()) {
            observers.add(new MeanFields(setup, domain, folder, window.orElseThrow()));
        }
        return observers;
    }
}
