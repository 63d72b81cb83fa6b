package subscale.report.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import subscale.io.output.Table;

/** What published tables call our quantities. */
final class Synonyms {
    private static final Map<String, String> VARIANCES = Map.of("uu", "u_rms", "vv", "v_rms", "ww", "w_rms");

    /** A stress on the wall is taken to be in units of ρU², which is half a coefficient. */
    private static final Map<String, String> STRESSES = Map.of("tau_w", "cf", "p_w", "cp");

    private Synonyms() {}

    /** The names of a header, in lower case, as we spell them. The meaning of some depends on the others. */
    static List<String> renamed(List<String> names) {
        boolean placed = names.stream().anyMatch(name -> name.matches("[xyzk]|distance|y_plus|time"));
        boolean spectrum = names.contains("k") && !names.contains("time");
        return names.stream()
                .map(name -> {
                    String ours =
                            switch (name) {
                                case "e", "ek", "e_k", "energy" -> spectrum ? ReferenceData.DENSITY : name;
                                case "t" -> placed ? name : "time";
                                case "p" -> names.contains("tau_w") ? "p_w" : name;
                                case "theta_deg", "angle_deg" -> "angle";
                                case "c_f", "c_p", "c_d", "c_l" -> name.replace("_", "");
                                default -> name.replaceFirst("^torque_(?![xyz]_)", "torque_z_");
                            };
                    return names.contains(ours) ? name : ours;
                })
                .toList();
    }

    /** With variances as rms values, stresses on a wall as coefficients, and −uv as uv. */
    static Table converted(Table table) {
        List<String> names = new ArrayList<>(table.names());
        double[][] columns = names.stream().map(table::column).toArray(double[][]::new);
        for (int c = 0; c < columns.length; c++) {
            String theirs = names.get(c);
            String ours = VARIANCES.getOrDefault(
                    theirs, STRESSES.getOrDefault(theirs, theirs.equals("minus_uv") ? "uv" : theirs));
            if (!names.contains(ours)) {
                names.set(c, ours);
                columns[c] = Arrays.stream(columns[c])
                        .map(value -> VARIANCES.containsKey(theirs)
                                ? Math.sqrt(Math.max(0, value))
                                : STRESSES.containsKey(theirs) ? 2 * value : -value)
                        .toArray();
            }
        }
        return Table.of(names, columns);
    }
}
