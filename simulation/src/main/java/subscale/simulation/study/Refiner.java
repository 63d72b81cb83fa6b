package subscale.simulation.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.sections.TimeSection;

/** The overrides that refine a case by a factor. A factor below 1 coarsens it. */
public enum Refiner {
    MESH,
    STEP,
    /** Keeps the Courant number. */
    BOTH;

    private static final Pattern COUNTS = Pattern.compile("(?:^|[{,] )elements = (\\d+|\\[[\\d, ]+])");
    private static final Pattern COUNT = Pattern.compile("\\d+");
    private static final Pattern HEIGHT = Pattern.compile("(?<= = )\\d[\\d.e+-]*(?=,| })");
    private static final Pattern FINEST = Pattern.compile("finest = ([\\d.e+-]+)");

    public List<String> overrides(Case input, double factor) {
        List<String> overrides = new ArrayList<>();
        if (this != STEP) {
            overrides.addAll(elements(input, factor));
            Optional.ofNullable(input.settings().get("mesh.first_height"))
                    .map(heights -> HEIGHT.matcher(heights)
                            .replaceAll(height -> Double.toString(Double.parseDouble(height.group()) / factor)))
                    .ifPresent(heights -> overrides.add("mesh.first_height=" + heights));
            FINEST.matcher(input.settings().getOrDefault("mesh.step", ""))
                    .results()
                    .forEach(height ->
                            overrides.add("mesh.step.finest=" + Double.parseDouble(height.group(1)) / factor));
        }
        if (this != MESH) {
            TimeSection time = input.time();
            if (time.steady()) {
                throw new BadInputException("A steady solve has no time step to refine. Use --refine mesh.");
            }
            time.step().ifPresent(step -> overrides.add("time.step=" + step / factor));
            time.maxStep().ifPresent(step -> overrides.add("time.max_step=" + step / factor));
            if (this == STEP) {
                time.courant().ifPresent(courant -> overrides.add("time.courant=" + courant / factor));
            }
        }
        return overrides;
    }

    /** Halves every element of any mesh some more times. */
    public static String halved(Case input, int times) {
        return "mesh.refine=" + (halvings(input) + times);
    }

    private static int halvings(Case input) {
        return (int) Double.parseDouble(input.settings().getOrDefault("mesh.refine", "0"));
    }

    /** Counts are multiplied where the case has them, since that takes any factor and improves a fitted shape too. */
    private static List<String> elements(Case input, double factor) {
        Map<String, String> settings = input.settings();
        boolean ownKnots = settings.containsKey("mesh.file") || settings.containsKey("mesh.patches");
        List<String> overrides = new ArrayList<>();
        for (var setting : settings.entrySet()) {
            boolean box = setting.getKey().equals("mesh.elements");
            List<String> counts = COUNTS.matcher((box ? "elements = " : "") + setting.getValue())
                    .results()
                    .map(found -> found.group(1))
                    .toList();
            if (setting.getKey().startsWith("mesh.") && !counts.isEmpty()) {
                // The legs of a sweep may have counts of their own.
                ownKnots |= counts.size() > 1;
                overrides.add(setting.getKey()
                        + (box ? "=" : ".elements=")
                        + COUNT.matcher(counts.get(0))
                                .replaceAll(count -> Long.toString(
                                        Math.max(1, Math.round(factor * Long.parseLong(count.group()))))));
            }
        }
        if (!ownKnots && !overrides.isEmpty()) {
            return overrides;
        }
        int times = Math.getExponent(factor);
        if (factor != Math.scalb(1.0, times) || halvings(input) + times < 0) {
            throw new BadInputException("This mesh can only be refined by halving its elements, so each factor must be"
                    + " a power of 2 from " + TomlText.number(Math.scalb(1.0, -halvings(input))) + " up.");
        }
        return List.of(halved(input, times));
    }
}
