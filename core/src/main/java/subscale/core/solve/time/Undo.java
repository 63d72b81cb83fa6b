package subscale.core.solve.time;

import java.util.IdentityHashMap;
import java.util.stream.Stream;
import subscale.core.solve.linear.Vectors;

/** Takes a step back: keeps a copy of the state, and of the vectors that its integrator carries. */
public final class Undo {
    private final Integrator integrator;
    private final IdentityHashMap<double[], double[]> copies = new IdentityHashMap<>();
    private long step;
    private double time;
    private double dt;

    public Undo(Integrator integrator) {
        this.integrator = integrator;
    }

    public void mark(State state) {
        Stream.concat(Stream.of(state.values(), state.rates()), integrator.savedVectors().values().stream())
                .forEach(vector -> Vectors.copy(vector, copies.computeIfAbsent(vector, double[]::clone)));
        step = state.step();
        time = state.time();
        dt = state.dt();
    }

    public void revert(State state) {
        copies.forEach((vector, copy) -> Vectors.copy(copy, vector));
        state.moveTo(step, time, dt);
        integrator.takeBack();
    }
}
