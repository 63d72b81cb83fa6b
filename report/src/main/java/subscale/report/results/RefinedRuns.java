package subscale.report.results;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.report.figure.Numbers;

/**
 * Runs of one flow from the coarsest to the finest, or else as they were given.
 *
 * @param sizes the size of the elements, or the time step, over that of the first run; empty if the runs are no
 *     refinement
 * @param ofMesh whether those are sizes of elements
 * @param note what the sizes are, or why runs that differ in mesh or step have none, as markup; or nothing
 */
public record RefinedRuns(List<Run> runs, List<Double> sizes, boolean ofMesh, String note) {
    /**
     * Sorts the runs, if they are a refinement.
     *
     * @param otherChange a key besides those of the mesh's size and the step in which the cases are known to differ
     */
    public static RefinedRuns of(List<Run> given, Optional<String> otherChange) {
        boolean ofMesh = differ(given, run -> Arrays.toString(elements(run)));
        if (!ofMesh && !differ(given, RefinedRuns::stepKeys) && !(otherChange.isEmpty() && differInFixedStep(given))) {
            return new RefinedRuns(given, List.of(), false, "");
        }
        ToDoubleFunction<Run> fineness =
                run -> ofMesh ? Arrays.stream(elements(run)).reduce(1, (a, b) -> a * b) : 1 / step(run);
        Optional<String> obstacle = otherChange
                .or(() -> difference(given))
                .map(what -> "the runs differ in " + what)
                .or(() -> Optional.of("two of the runs have " + (ofMesh ? "equally many elements" : "the same step"))
                        .filter(text ->
                                given.stream().mapToDouble(fineness).distinct().count() < given.size()));
        if (obstacle.isPresent()) {
            return new RefinedRuns(
                    given, List.of(), ofMesh, "No order of convergence is given, since " + obstacle.get() + ".");
        }
        List<Run> runs =
                given.stream().sorted(Comparator.comparingDouble(fineness)).toList();
        return ofMesh ? ofMeshes(runs) : ofSteps(runs);
    }

    /** In a flow that starts from rest, the longest step is not in proportion to the Courant number. */
    private static RefinedRuns ofSteps(List<Run> runs) {
        boolean byCourant = IntStream.range(1, runs.size()).allMatch(i -> courant(runs.get(i)) < courant(runs.get(i - 1)));
        ToDoubleFunction<Run> size = byCourant ? RefinedRuns::courant : RefinedRuns::step;
        return new RefinedRuns(
                runs,
                runs.stream()
                        .map(run -> size.applyAsDouble(run) / size.applyAsDouble(runs.get(0)))
                        .toList(),
                false,
                (byCourant ? "Δ*t* is in proportion to the Courant number." : "Δ*t* is the longest step of a run.")
                        + " The error of the mesh, which all runs share, remains in the extrapolated values, and ends"
                        + " the fall of an error.");
    }

    /** NaN unless the case gives it as a number. */
    private static double courant(Run run) {
        String text = run.input().value("time", "courant");
        return text.matches("\\d+(\\.\\d+)?([eE][-+]?\\d+)?") ? Double.parseDouble(text) : Double.NaN;
    }

    private static RefinedRuns ofMeshes(List<Run> runs) {
        double[] first = elements(runs.get(0));
        int[] refined = IntStream.range(0, first.length)
                .filter(d -> differ(runs, run -> elements(run)[d]))
                .toArray();
        List<Double> sizes = runs.stream()
                .map(run -> Math.exp(IntStream.of(refined)
                        .mapToDouble(d -> Math.log(first[d] / elements(run)[d]))
                        .average()
                        .orElseThrow()))
                .toList();
        String step = runs.get(0).isSteady()
                ? ""
                : differ(runs, RefinedRuns::step)
                        ? " The time step differs too, so the orders are those of both errors together."
                        : " The error of the time step, which all runs share, remains in the extrapolated values, and"
                                + " ends the fall of an error.";
        return new RefinedRuns(
                runs,
                sizes,
                true,
                "*h* is the geometric mean of the element size over the "
                        + (refined.length == 1 ? "direction" : refined.length + " directions")
                        + " in which the meshes differ." + step);
    }

    private static boolean differ(List<Run> runs, Function<Run, Object> property) {
        return runs.stream().map(property).distinct().count() > 1;
    }

    private static double[] elements(Run run) {
        return run.summary().list("elements");
    }

    /** The longest, without the round-off of landing on the end. */
    private static double step(Run run) {
        return new BigDecimal(run.largest("dt")).round(new MathContext(9)).doubleValue();
    }

    private static List<String> stepKeys(Run run) {
        return Stream.of("step", "courant", "max_step")
                .map(key -> run.isSteady() ? "" : run.input().value("time", key))
                .toList();
    }

    /** The step may be a formula in a constant. */
    private static boolean differInFixedStep(List<Run> runs) {
        return runs.stream().noneMatch(run -> stepKeys(run).get(0).isEmpty()) && differ(runs, RefinedRuns::step);
    }

    /** What keeps the runs from being of one flow. */
    private static Optional<String> difference(List<Run> runs) {
        Map<String, Function<Run, Object>> shared = new LinkedHashMap<>();
        shared.put("their dimension, or one of them is too old to give its elements", run -> elements(run).length);
        shared.put("mesh.degree", run -> run.input().value("mesh", "degree"));
        Stream.of("physics", "boundary", "method", "scales")
                .forEach(name -> shared.put("[" + name + "]", run -> run.input().section(name)));
        shared.put("whether they have statistics", Run::hasAverages);
        shared.put(
                "how far they got",
                run -> run.text("status")
                        + (run.isSteady() || run.hasAverages() ? "" : Numbers.of(run.last("time"), 6)));
        return shared.entrySet().stream()
                .filter(entry -> differ(runs, entry.getValue()))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    public boolean hasSizes() {
        return !sizes.isEmpty();
    }

    /** Empty without sizes, or with too few runs up to that one. */
    public Optional<Trend> trendAt(int run, QuantitySeries series) {
        return hasSizes() ? series.trendAt(run, sizes) : Optional.empty();
    }
}
