package subscale.core.form;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;

/** Numbers that are the same everywhere but may change from one evaluation to the next. */
public enum Parameter implements Symbol {
    /** The time step as τ sees it: infinite for a steady τ. */
    DT,
    /** The length of the step; zero for a state that no step led to. */
    STEP,
    /** How far the rate at the stage is on its way to the new one: α_m. */
    RATE_SHARE,
    /** How much the state changes per change of the unknowns: α_f. */
    STATE_GAIN,
    /** How much the rate changes per change of the unknowns: α_m/(γ Δt). */
    RATE_GAIN,
    /** The mean of the scalar over the volume. Only the columns of the history are told it. */
    SCALAR_MEAN;

    public Expr expr() {
        return Expr.of(this);
    }
}
