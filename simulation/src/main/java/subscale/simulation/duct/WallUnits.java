package subscale.simulation.duct;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import subscale.core.solve.linear.Vectors;
import subscale.simulation.statistics.Window;

/** The scales of a mean sample, and a place to collect what is computed from it under the name table/column. */
final class WallUnits {
    static final String MAIN = Window.MAIN;
    static final String STRESS = "stress_balance";
    static final String SCALARS = Window.SCALARS;

    final double[] mean;
    final double nu;
    final double h;
    /** The wall shear stress, with its sign. */
    final double shear;

    final double uTau;

    /** −1 if the flow runs against the axis, otherwise 1. Results in wall units take u along the flow. */
    final double sense;

    final Map<String, double[]> results = new LinkedHashMap<>();

    WallUnits(DuctLayout layout, double[] mean) {
        this.mean = mean;
        nu = layout.setup().flow().viscosity();
        h = layout.duct().halfWidth();
        shear = mean[DuctLayout.SHEAR];
        uTau = Math.sqrt(Math.abs(shear));
        sense = sense(mean);
        double bulk = mean[DuctLayout.BULK];
        scalar("re_tau", uTau * h / nu);
        scalar("u_tau", uTau);
        scalar("bulk_velocity", bulk);
        scalar("bulk_velocity_plus", sense * bulk / uTau);
        scalar("skin_friction", skinFriction(mean));
    }

    private static double sense(double[] mean) {
        return mean[DuctLayout.BULK] < 0 ? -1 : 1;
    }

    static double skinFriction(double[] mean) {
        return 2 * sense(mean) * mean[DuctLayout.SHEAR] / (mean[DuctLayout.BULK] * mean[DuctLayout.BULK]);
    }

    double[] column(String table, String name, int rows, IntToDoubleFunction value) {
        double[] column = IntStream.range(0, rows).mapToDouble(value).toArray();
        results.put(table + "/" + name, column);
        return column;
    }

    void scalar(String name, double value) {
        column(SCALARS, name, 1, row -> value);
    }

    void length(String name, double value) {
        scalar(name, value * uTau / nu);
    }

    /** Starts a table with the distances of its rows from the wall. */
    void heights(String table, int rows, IntToDoubleFunction distance) {
        double[] y = column(table, "y", rows, distance);
        column(table, "y_plus", rows, j -> y[j] * uTau / nu);
    }

    /**
 * Makes the stress balance from the parts of the shear stress, by name, at some distances from the wall.
 *
 * @param judgedFrom the distance from which those parts should add up
 */
void stressBalance(int rows, IntToDoubleFunction distance, Map<String, double[]> stresses, double judgedFrom) {
        heights(STRESS, rows, distance);
        double[] total = new double[rows];
        stresses.forEach((name, stress) -> Vectors.add(total, 1, column(STRESS, name, rows, j -> stress[j] / shear)));
        column(STRESS, "total_plus", rows, j -> total[j]);
        double[] expected = column(STRESS, "expected_plus", rows, j -> 1 - distance.applyAsDouble(j) / h);
        scalar(
                "stress_imbalance",
                IntStream.range(0, rows)
                        .filter(j -> j == rows - 1 || distance.applyAsDouble(j) >= judgedFrom).mapToDouble(j -> Math.abs(total[j] - expected[j]))
                        .max()
                        .orElseThrow());
    }
}
