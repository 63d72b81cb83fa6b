package subscale.core.form;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import subscale.core.algebra.Derivatives;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.space.Index;

/**
 * Dimensional analysis of a problem: how large the terms in the equation of each field are, per unit of each field,
 * when the fields are uniform and a derivative counts as one over a length.
 */
public final class Couplings {
    /** The factor of one derivative of a field in one equation. */
    private record Term(int row, int column, Slot slot, Expr factor) {}

    private final int count;
    private final List<Term> terms = new ArrayList<>();

    public Couplings(Problem problem) {
        count = problem.fields().size();
        int[] owner = Field.owners(problem.fields());
        for (Symbol symbol : Expr.symbols(problem.pointwise())) {
            if (symbol instanceof Slot slot && (slot.level() == Level.STATE || slot.level() == Level.RATE)) {
                // What a gradient multiplies is left out at once, which leaves little to evaluate.
                List<Expr> factors =
                        Expr.substitute(Derivatives.partial(problem.pointwise(), slot), Couplings::uniform);
                for (int v = 0; v < factors.size(); v++) {
                    if (!factors.get(v).is(0)) {
                        terms.add(new Term(owner[v], owner[slot.field()], slot, factors.get(v)));
                    }
                }
            }
        }
    }

    private static Expr uniform(Symbol symbol) {
        return symbol instanceof Slot slot
                        && !(slot.level() == Level.STATE && slot.derivative().equals(Derivative.VALUE))
                ? Expr.ZERO
                : Expr.of(symbol);
    }

    /**
     * The largest term, as [equation][field].
     *
     * @param places each gives the fields and the coordinates at a typical point
     * @param frequency what a rate counts as
     */
    public double[][] at(List<ToDoubleFunction<Symbol>> places, double length, double frequency) {
        double[][] largest = new double[count][count];
        for (Term term : terms) {
            Index order = term.slot.derivative().terms().get(0);
            double derivative = (term.slot.level() == Level.RATE ? frequency : 1)
                    / Math.pow(length, order.x() + order.y() + order.z());
            for (ToDoubleFunction<Symbol> place : places) {
                double size = derivative
                        * Math.abs(term.factor.isConstant() ? term.factor.value() : term.factor.evaluate(place));
                if (Double.isFinite(size)) {
                    largest[term.row][term.column] = Math.max(largest[term.row][term.column], size);
                }
            }
        }
        return largest;
    }
}
