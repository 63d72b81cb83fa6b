package subscale.report.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.analysis.Batches;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.report.reference.Differences.Row;

/** How the shell spectrum of a periodic box differs from a reference, in octaves: shells 1, 2, 3–4, 5–8 and so on. */
public final class SpectrumDifferences {
    /** Lower shells show how a flow is forced more than how well it is computed. */
    private static final int FIRST_JUDGED = 3;

    private final double[] k;
    private final double[] density;
    private final double[] error;
    private final double[] theirs;
    private final int cutoff;

    private SpectrumDifferences(Table ours, double cutoffWaveNumber, Table reference) {
        k = ours.column("k");
        density = ours.column(ReferenceData.DENSITY);
        error = ours.column(ReferenceData.DENSITY + Batches.ERROR);
        cutoff = k.length > 1 ? (int) Math.round(cutoffWaveNumber / k[1]) : 0;
        double[] theirK = reference.column("k");
        double[] logarithms = Arrays.stream(reference.column(ReferenceData.DENSITY))
                .map(value -> value > 0 ? Math.log(value) : Double.NaN)
                .toArray();
        theirs = IntStream.range(0, k.length)
                .mapToDouble(shell -> Math.exp(Differences.linearInLog(theirK, logarithms, k[shell])))
                .toArray();
    }

    /** Empty unless both sides have a shell spectrum. */
    public static Optional<SpectrumDifferences> of(StatisticsFile ours, ReferenceData reference) {
        Table spectrum = ours.tables().get(ReferenceData.SPECTRUM);
        Table given = reference.tables().get(ReferenceData.SPECTRUM);
        return spectrum == null || given == null || !given.names().contains(ReferenceData.DENSITY)
                ? Optional.empty()
                : Optional.of(new SpectrumDifferences(spectrum, ours.scalars().getOrDefault("cutoff", 0.0), given));
    }

    /** Every octave up to the cut-off, as far as the reference covers it. */
    List<Row> rows() {
        return octaves(1, cutoff);
    }

    /** The worst octave between the forced shells and half the cut-off, where a large-eddy simulation should hold. */
    public Optional<Row> worstResolved() {
        return octaves(FIRST_JUDGED, cutoff / 2).stream()
                .max(Comparator.comparingDouble(row -> Math.abs(row.percent())));
    }

    private List<Row> octaves(int first, int last) {
        List<Row> rows = new ArrayList<>();
        for (int from = first; from <= last; from = Math.max(2, 2 * from - 1)) {
            int[] shells = IntStream.rangeClosed(from, Math.min(last, Math.max(1, 2 * from - 2)))
                    .filter(shell -> Double.isFinite(theirs[shell]))
                    .toArray();
            if (shells.length > 0) {
                String range = name(shells[0]) + (shells.length > 1 ? " to " + name(shells[shells.length - 1]) : "");
                // Neighbouring shells rise and fall together, so their errors are added.
                rows.add(new Row(
                        "Energy at k = " + range, sum(density, shells), sum(error, shells), sum(theirs, shells)));
            }
        }
        return rows;
    }

    private String name(int shell) {
        return String.format(Locale.ROOT, "%.4g", k[shell]).replaceFirst("\\.0*$|(\\.\\d*[1-9])0+$", "$1");
    }

    private double sum(double[] values, int[] shells) {
        return k[1] * IntStream.of(shells).mapToDouble(shell -> values[shell]).sum();
    }
}
