package subscale.core.spline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Interpolation by the splines of a basis. The matrix is banded, with two corners if the basis is periodic, and
 * B-splines
 * make it safe to eliminate without pivoting.
 */
public final class Collocation {
    private final double[] sites;

    /** The rows of both factors in one. */
    private final List<TreeMap<Integer, Double>> rows = new ArrayList<>();

    /** At the Greville points. An open basis then takes the values at its ends exactly. */
    public Collocation(Basis basis) {
        this(
                basis,
                IntStream.range(0, basis.functions())
                        .mapToDouble(i -> site(basis, i))
                        .toArray());
    }

    /** Each function must have its site within its support. */
    public Collocation(Basis basis, double[] sites) {
        this.sites = sites.clone();
        for (int i = 0; i < sites.length; i++) {
            TreeMap<Integer, Double> row = new TreeMap<>();
            int element = basis.elementAt(sites[i]);
            double[] values = basis.evaluate(element, sites[i], 0);
            for (int a = 0; a < values.length; a++) {
                row.merge(basis.wrap(basis.first(element) + a), values[a], Double::sum);
            }
            for (Integer k = row.firstKey(); k != null && k < i; k = row.higherKey(k)) {
                double factor = row.getOrDefault(k, 0.0) / pivot(k);
                row.put(k, factor);
                rows.get(k).tailMap(k, false).forEach((j, entry) -> row.merge(j, -factor * entry, Double::sum));
            }
            rows.add(row);
        }
    }

    private static double site(Basis basis, int function) {
        double from = basis.breakAt(0);
        double at = basis.greville(function);
        if (basis.isPeriodic()) {
            return at - basis.length() * Math.floor((at - from) / basis.length());
        }
        return function == 0 ? from : function == basis.functions() - 1 ? basis.breakAt(basis.elements()) : at;
    }

    private double pivot(int row) {
        return rows.get(row).getOrDefault(row, 0.0);
    }

    public double[] sites() {
        return sites.clone();
    }

    /** The coefficients of the spline that has these values at the sites. */
    public double[] solve(double[] values) {
        double[] x = values.clone();
        for (int i = 0; i < x.length; i++) {
            x[i] -= product(rows.get(i).headMap(i, false), x);
        }
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] = (x[i] - product(rows.get(i).tailMap(i, false), x)) / pivot(i);
        }
        return x;
    }

    private static double product(Map<Integer, Double> row, double[] x) {
        double sum = 0;
        for (Map.Entry<Integer, Double> entry : row.entrySet()) {
            sum += entry.getValue() * x[entry.getKey()];
        }
        return sum;
    }
}
