package subscale.launcher.channel;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The scales of a mean sample, and a place to collect what is computed from it under the name table/column. */
final class WallUnits {
    static final String MAIN = "profiles";
    static final String SCALARS = "scalars";

    final SampleLayout layout;
    final double[] mean;
    final double nu;
    final double h;
    /** The wall shear stress, with its sign. */
    final double shear;

    final double uTau;
    final Map<String, double[]> results = new LinkedHashMap<>();

    WallUnits(SampleLayout layout, double[] mean) {
        this.layout = layout;
        this.mean = mean;
        nu = layout.setup().flow().viscosity();
        h = layout.setup().halfHeight();
        shear = mean[SampleLayout.SHEAR];
        uTau = Math.sqrt(Math.abs(shear));
    }

    double[] column(String table, String name, int rows, IntToDoubleFunction value) {
        double[] column = IntStream.range(0, rows).mapToDouble(value).toArray();
        results.put(table + "/" + name, column);
        return column;
    }

    void scalar(String name, double value) {
        column(SCALARS, name, 1, row -> value);
    }

    /** Starts a table with the distances of its rows from the wall. */
    void heights(String table, int rows, IntToDoubleFunction position) {
        double[] y = column(
                table, "y", rows, j -> position.applyAsDouble(j) - layout.y().breakAt(0));
        column(table, "y_plus", rows, j -> y[j] * uTau / nu);
    }
}
