package subscale.core.kernel;

import org.ejml.data.DMatrixRMaj;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/** One direction's basis at the points of a rule, on elements {@code from} to {@code to - 1}. */
public final class AxisTable {
    /** Values, first and second derivatives: all that a field needs. */
    public static final int ORDERS = 3;

    /** The Piola map has the shape's derivative in it, so the shape needs one order more. */
    static final int SHAPE_ORDERS = ORDERS + 1;

    private final Basis basis;
    private final Rule rule;
    private final boolean lowered;
    /** The leading places of each element that are left out. */
    private final int skipped;

    private final int from;
    private final int to;
    private final double[][][][] values;

    public AxisTable(Basis basis, Rule rule, int from, int to) {
        this(basis, rule, from, to, false);
    }

    /** With {@code lowered}, the values are those of the {@link Basis#lower} basis. */
    public AxisTable(Basis basis, Rule rule, int from, int to, boolean lowered) {
        this(basis, rule, from, to, lowered, 0);
    }

    private AxisTable(Basis basis, Rule rule, int from, int to, boolean lowered, int skipped) {
        this.skipped = skipped;
        this.basis = basis;
        this.rule = rule;
        this.lowered = lowered;
        this.from = from;
        this.to = to;
        values = new double[SHAPE_ORDERS][to - from][rule.size()][];
        for (int order = 0; order < SHAPE_ORDERS; order++) {
            for (int e = from; e < to; e++) {
                for (int q = 0; q < rule.size(); q++) {
                    values[order][e - from][q] = basis.evaluate(e, position(e, q), order, lowered);
                }
            }
        }
    }

    /** The table of the lower basis. */
    public AxisTable lowered() {
        return basis.isRaised() ? new AxisTable(basis, rule, from, to, true) : this;
    }

    /** The same without the place that the lower basis leaves empty in each element. */
    AxisTable trimmed() {
        return basis.isRaised() ? new AxisTable(basis, rule, from, to, true, 1) : this;
    }

    public boolean isLowered() {
        return lowered;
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
        return basis.degree() + 1 - skipped;
    }

    /** A derivative of the element's function a at its point q. */
    public double value(int order, int element, int q, int a) {
        return values[order][element - from][q][a + skipped];
    }

    public double weight(int element, int q) {
        return rule.weight(q, basis.width(element));
    }

    /** The square of the parent element's length over this one's. */
    double metric(int element) {
        double h = basis.width(element);
        return 4 / (h * h);
    }

    public double position(int element, int q) {
        return basis.position(element, rule.point(q));
    }

    /** The weight times a test derivative of function a times a derivative of the trial table's function b. */
    public double product(AxisTable trial, int testOrder, int trialOrder, int element, int q, int a, int b) {
        return weight(element, q) * value(testOrder, element, q, a) * trial.value(trialOrder, element, q, b);
    }

    /** The integrals of those products, for all functions of the basis. */
    public DMatrixRMaj matrix(AxisTable trial, int testOrder, int trialOrder) {
        double[][] matrix = new double[basis.functions()][basis.functions()];
        for (int e = from; e < to; e++) {
            for (int pair = 0; pair < functions() * functions(); pair++) {
                int a = pair / functions();
                int b = pair % functions();
                for (int q = 0; q < points(); q++) {
                    matrix[basis.wrap(basis.first(e) + a)][basis.wrap(basis.first(e) + b)] +=
                            product(trial, testOrder, trialOrder, e, q, a, b);
                }
            }
        }
        return new DMatrixRMaj(matrix);
    }

    /** The number of an element's first function. */
    int first(int element) {
        return basis.first(element) + skipped;
    }

    /** The first of an element's functions that no earlier element of the table has. */
    int firstFresh(int element) {
        return element == from ? first(element) : basis.end(element - 1);
    }

    /** One past the last of an element's functions that no later element of the table has. */
    int endOfFinished(int element) {
        return element == to - 1 ? basis.end(element) : first(element + 1);
    }
}
