package subscale.simulation.observe;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import subscale.core.solve.Phases;
import subscale.core.space.RankShare;
import subscale.simulation.setup.Setup;

/**
 * The observers of one feature before anything is allocated.
 *
 * @param phase what their time counts under
 * @param start makes them, or none if the case does not want them; collective
 * @param bytes the memory that they will take on a rank
 */
public record ObserverPlan(
        Phases.Phase phase, Function<RunContext, List<Observer>> start, ToDoubleBiFunction<Setup, RankShare> bytes) {
    public static final ObserverPlan NONE = new ObserverPlan(Phases.Phase.OUTPUT, run -> List.of());

    public ObserverPlan(Phases.Phase phase, Function<RunContext, List<Observer>> start) {
        this(phase, start, (setup, share) -> 0);
    }
}
