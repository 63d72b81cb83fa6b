package subscale.simulation.observe;

import java.util.Optional;
import java.util.function.Consumer;
import subscale.io.output.RunFolder;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.simulation.setup.Setup;

/** What the observers of a run are made from. It has {@link Walls} whenever the model has a flow. */
public record RunContext(
        Setup setup, DistributedEquations equations, Optional<Walls> walls, RunFolder folder, Consumer<String> log) {
    public Domain domain() {
        return equations.domain();
    }
}
