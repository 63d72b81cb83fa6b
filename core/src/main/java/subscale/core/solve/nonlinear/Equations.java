package subscale.core.solve.nonlinear;

import java.util.List;
import subscale.core.form.Inputs;
import subscale.core.solve.linear.Vectors;

/** Equations that are discrete in space. All ranks call every method together. */
public interface Equations {
    Vectors vectors();

    /** For each scalar field, whether it has a rate. */
    boolean[] evolving();

    /** The sets of scalar fields that the seam of a sector mixes, and that must so be treated alike. */
    default List<int[]> mixed() {
        return List.of();
    }

    /** Sets the fixed entries of a vector to their values at a time. */
    void impose(double[] x, double time);

    /** Whether a field without a rate has fixed entries that change with time. */
    default boolean movesRatelessFields() {
        return false;
    }

    /** Tells the time level that a step starts from, for terms that lag. */
    default void beginStep(Inputs last) {}

    /** Tells the stage of the step before, once nothing needs that step any more. */
    default void endStep(Inputs stage) {}

    /** Adds to some inputs what a residual would add before it starts. */
    default void complete(Inputs inputs) {}

    /** Tells that a step ends at these inputs, a correction away from the latest residual. */
    default void settle(Inputs inputs) {
        complete(inputs);
    }

    /** The residual, zero in the fixed entries. */
    void residual(Inputs inputs, double[] residual);

    /** The scales of a solve that starts from x, which has the residual r at these inputs. */
    default Scales scales(Inputs inputs, double[] x, double[] r) {
        return Scales.ofOne(vectors(), evolving().length);
    }

    /** Sets {@code out} to x with each entry's sign changed or not, by a rule that does not depend on the ranks. */
    void scrambleSigns(double[] x, double[] out);
}
