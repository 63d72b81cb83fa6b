package subscale.core.kernel;

import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/** One direction's basis at the points of a rule, on elements {@code from} to {@code to - 1}. */
public final class AxisTable {
    /** Values, first and second derivatives. */
    public static final int ORDERS = 3;

    private final Basis basis;
    private final Rule rule;
    private final int from;
    private final int to;
    private final double[][][][] values;

    public AxisTable(Basis basis, Rule rule, int from, int to) {
        this.basis = basis;
        this.rule = rule;
        this.from = from;
        this.to = to;
        values = new double[ORDERS][to - from][rule.size()][];
        for (int order = 0; order < ORDERS; order++) {
            for (int e = from; e < to; e++) {
                for (int q = 0; q < rule.size(); q++) {
                    values[order][e - from][q] = basis.evaluate(e, position(e, q), order);
                }
            }
        }
    }

    public Basis basis() {
        return basis;
    }

    public int from() {
        return from;
    }

    public int to() {
        return to;
    }

    /** Points per element. */
    public int points() {
        return rule.size();
    }

    /** Functions per element. */
    public int functions() {
        return basis.degree() + 1;
    }

    /** A derivative of the element's function a at its point q. */
    public double value(int order, int element, int q, int a) {
        return values[order][element - from][q][a];
    }

    public double weight(int element, int q) {
        return rule.weight(q, basis.width(element));
    }

    public double position(int element, int q) {
        return basis.position(element, rule.point(q));
    }

    /** The weight times a test derivative of function a times a trial derivative of function b. */
    public double product(int testOrder, int trialOrder, int element, int q, int a, int b) {
        return weight(element, q) * value(testOrder, element, q, a) * value(trialOrder, element, q, b);
    }

    /** The first of an element's functions that no earlier element of the table has. */
    int firstFresh(int element) {
        return element == from ? basis.first(element) : basis.end(element - 1);
    }

    /** One past the last of an element's functions that no later element of the table has. */
    int endOfFinished(int element) {
        return element == to - 1 ? basis.end(element) : basis.first(element + 1);
    }
}
