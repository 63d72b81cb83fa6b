package subscale.simulation.observe;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.form.Derivative;
import subscale.core.form.Slot;
import subscale.core.kernel.PointFormulas;
import subscale.core.solve.time.State;
import subscale.core.space.BlockPoints;
import subscale.parallel.operator.Domain;
import subscale.simulation.setup.DerivedQuantity;
import subscale.simulation.setup.Setup;

/** Expressions at this rank's share of some points. A pressure that no boundary fixes enters with zero mean. */
public final class FormulaValues {
    /** The volume mean of a scalar field. */
    private record Shift(int field) implements Symbol {}

    private final Domain domain;
    private final PointFormulas formulas;
    private final int[] shifted;
    private final double[] shifts;
    private final double[][] values;

    public FormulaValues(RunContext run, List<Expr> outputs, List<? extends BlockPoints> points) {
        Setup setup = run.setup();
        domain = run.domain();
        List<Expr> levelled = Expr.substitute(
                outputs,
                symbol -> symbol instanceof Slot slot
                                && slot.derivative().equals(Derivative.VALUE)
                                && setup.floating().contains(slot.field())
                        ? Expr.of(slot).minus(Expr.of(new Shift(slot.field())))
                        : Expr.of(symbol));
        shifted = Expr.symbols(levelled).stream()
                .filter(Shift.class::isInstance)
                .mapToInt(shift -> ((Shift) shift).field)
                .toArray();
        shifts = new double[setup.fields()];
        formulas = new PointFormulas(levelled, outputs.isEmpty() ? List.of() : points, setup.fields(), setup.backend());
        values = new double[outputs.size()][formulas.size()];
    }

    /** The quantities of {@code [output.derived]}. */
    static FormulaValues ofDerived(RunContext run, List<? extends BlockPoints> points) {
        return new FormulaValues(
                run, run.setup().derived().stream().map(DerivedQuantity::value).toList(), points);
    }

    /** The values as [output][point], which the next call overwrites. Collective. */
    public double[][] at(State state) {
        for (int field : shifted) {
            shifts[field] = domain.mean(state.values(), field);
        }
        formulas.evaluate(
                state.values(), symbol -> symbol instanceof Shift shift ? shifts[shift.field] : state.time(), values);
        return values;
    }
}
