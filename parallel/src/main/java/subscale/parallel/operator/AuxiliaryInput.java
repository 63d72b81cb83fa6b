package subscale.parallel.operator;

import subscale.core.form.Inputs;
import subscale.core.solve.Checkpointed;

/** Supplies something that a weak form needs and that no single point can work out. Methods are collective. */
public interface AuxiliaryInput extends Checkpointed {
    /** Adds it to the inputs of a residual. */
    void addTo(Inputs inputs);

    /** Tells the time level that a step starts from. A steady solve never does. */
    default void beginStep(Inputs last) {}

    /** Changes the values that boundary conditions have just given to some entries of a vector. */
    default void impose(double[] x, double time) {}
}
