package subscale.core.spline;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Carries spline coefficients from one basis to another, with the two intervals laid onto each other. Each new
 * coefficient comes from a least-squares fit on its function's support, so no system couples the ranks, and a spline
 * that the new basis holds is kept exactly.
 */
public record Transfer(Basis from, Basis to) {
    private static final int MOST_POINTS = 48;

    /** The weight of each old coefficient in a new one. */
    public SortedMap<Integer, Double> weights(int function) {
        int n = to.elements();
        int p = to.degree();
        int home = to.home(function);
        // On a periodic basis the support may lie across the seam, so elements are counted on past both ends.
        int own = first(home) > function
                ? function + to.functions()
                : first(home) + p < function ? function - to.functions() : function;
        int[] support = IntStream.rangeClosed(home - p, home + p)
                .filter(e -> (to.isPeriodic() || (e >= 0 && e < n)) && first(e) <= own && own <= first(e) + p)
                .toArray();
        int lowest = first(support[0]);
        int size = first(support[support.length - 1]) + p + 1 - lowest;
        Rule rule = Rule.gauss(Math.min(MOST_POINTS, Math.max(p, from.degree()) + 1 + 2 * (from.elements() / n)));
        // Scaled by the roots of the weights of the reference element, which keeps thin elements from being ignored.
        DMatrixRMaj values = new DMatrixRMaj(support.length * rule.size(), size);
        double[] positions = new double[values.numRows];
        for (int row = 0; row < values.numRows; row++) {
            int e = support[row / rule.size()];
            int element = Math.floorMod(e, n);
            positions[row] = to.position(element, rule.point(row % rule.size()));
            double[] functions = to.evaluate(element, positions[row], 0);
            for (int a = 0; a <= p; a++) {
                values.set(row, first(e) + a - lowest, functions[a] * Math.sqrt(rule.weight(row % rule.size(), 1)));
            }
        }
        DMatrixRMaj fit = new DMatrixRMaj(size, values.numRows);
        CommonOps_DDRM.pinv(values, fit);
        SortedMap<Integer, Double> weights = new TreeMap<>();
        for (int row = 0; row < values.numRows; row++) {
            double x = from.breakAt(0) + (positions[row] - to.breakAt(0)) / to.length() * from.length();
            int element = from.elementAt(x);
            double[] functions = from.evaluate(element, x, 0);
            double share = fit.get(own - lowest, row) * Math.sqrt(rule.weight(row % rule.size(), 1));
            for (int a = 0; a < functions.length; a++) {
                weights.merge(from.wrap(from.first(element) + a), share * functions[a], Double::sum);
            }
        }
        return weights;
    }

    private int first(int element) {
        return to.first(Math.floorMod(element, to.elements())) + Math.floorDiv(element, to.elements()) * to.functions();
    }
}
