package subscale.simulation.duct;

import java.util.Map;
import java.util.Objects;

/**
 * Rotation or buoyancy makes the halves of a channel differ. Moments of the folded channel would count that difference
 * as fluctuation, so each half is taken about its own mean flow.
 */
final class UnequalHalves {
    /** The stress balance is linear in the samples, and the spectra have no mean, so those stay as they are. */
    private static final Map<String, String> PREFIXES = Map.of(WallUnits.MAIN, "", Balances.BUDGET, "budget_");

    private UnequalHalves() {}

    /** Makes the folded results the means of the halves', and adds tables of those. */
    static void replace(WallUnits both, WallUnits lower, WallUnits upper) {
        lower.results.forEach((path, below) -> {
            double[] above = Objects.requireNonNull(upper.results.get(path));
            String table = path.substring(0, path.indexOf('/'));
            String name = path.substring(table.length() + 1);
            String prefix = PREFIXES.get(table);
            if (prefix != null || name.equals(Balances.MODELLED_SHARE)) {
                both.column(table, name, below.length, j -> (below[j] + above[j]) / 2);
            }
            if (prefix != null) {
                both.column(prefix + "lower", name, below.length, j -> below[j]);
                both.column(prefix + "upper", name, above.length, j -> above[j]);
            }
        });
    }
}
