package subscale.io.casefile.sections;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.space.PeriodicBox;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The keys of {@code [initial]} that start turbulence in a periodic box. */
public final class Isotropic {

    private record WaveNumber() implements Symbol {}

    static final Key<Expr> SPECTRUM = Key.optional(
                    "spectrum",
                    new Type<>(
                            "a formula in k",
                            input -> Formulas.read(
                                    input,
                                    input.reading().constants().scope().with("k", Expr.of(new WaveNumber())),
                                    "a formula in k")),
                    "The energy spectrum E(k) of the isotropic start.")
            .documenting("von Kármán's, with its peak in the second shell");
    static final Key<Double> ENERGY = Key.optional(
                    "energy", Type.POSITIVE, "The kinetic energy that the isotropic start is scaled to.")
            .documenting("that of `spectrum`, or else 1");

    private Isotropic() {}

    /** The box that a key or a section needs. */
    public static PeriodicBox box(Reading reading, Function<String, AlreadyReported> refusal) {
        return PeriodicBox.of(MeshSection.of(reading).mesh())
                .orElseThrow(() -> refusal.apply("needs " + PeriodicBox.NEEDS));
    }

    /** The energy of each shell of the isotropic start, from shell 0 to the cut-off; empty for any other start. */
    static List<Double> start(Reading reading, Values initial) {
        if (initial.find(InitialSection.PRESET).orElse(null) != InitialSection.Preset.ISOTROPIC) {
            for (Key<?> key : List.of(SPECTRUM, ENERGY)) {
                if (initial.has(key)) {
                    throw initial.refuse(key, "applies only together with preset = \"isotropic\"");
                }
            }
            return List.of();
        }
        PeriodicBox box = box(reading, problem -> initial.refuse(InitialSection.PRESET, "\"isotropic\" " + problem));
        if (box.cutoffShell() == 0) {
            throw initial.refuse(InitialSection.PRESET, "\"isotropic\" needs at least 3 elements along a side");
        }
        double width = box.shellWidth();
        if (!initial.has(SPECTRUM)) {
            initial.fillIn(SPECTRUM, String.format(Locale.ROOT, "k^4 / (%.6g + k^2)^(17/6)", 5 * width * width / 3));
            initial.fillIn(ENERGY, 1);
        }
        double[] energies = new double[box.cutoffShell() + 1];
        for (int shell = 1; shell < energies.length; shell++) {
            double k = shell * width;
            double density = initial.get(SPECTRUM).evaluate(symbol -> k);
            if (!(density >= 0 && Double.isFinite(density))) {
                throw initial.refuse(SPECTRUM, "must be finite and 0 or more, but is " + density + " at k = " + k);
            }
            energies[shell] = density * width;
        }
        double total = Arrays.stream(energies).sum();
        if (total == 0) {
            throw initial.refuse(
                    SPECTRUM, "is zero in every shell, from k = " + width + " to " + box.cutoffShell() * width);
        }
        double scale = initial.find(ENERGY).orElse(total) / total;
        return Arrays.stream(energies).map(energy -> energy * scale).boxed().toList();
    }
}
