package subscale.io.casefile;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.space.PeriodicBox;

/** The keys of {@code [physics]} and {@code [initial]} that force and start turbulence in a periodic box. */
public final class Isotropic {
    /** Feeds a power into the modes with fewer than {@code modes} waves along each side. */
    public record Forcing(double power, int modes) {}

    private record WaveNumber() implements Symbol {}

    public static final int DEFAULT_MODES = 3;

    static final Key<Double> POWER = Key.optional(
            "power",
            Type.POSITIVE,
            "The power per unit mass that a force feeds into the lowest modes of a fully periodic box.");
    static final Key<Integer> FORCED_MODES = Key.of(
                    "forced_modes",
                    Type.whole(2, 16),
                    DEFAULT_MODES,
                    "The force acts on the modes with fewer waves than this along every side.")
            .needing(POWER);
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
    static PeriodicBox box(Reading reading, Function<String, AlreadyReported> refusal) {
        return PeriodicBox.of(reading.mesh().mesh()).orElseThrow(() -> refusal.apply("needs " + PeriodicBox.NEEDS));
    }

    static Optional<Forcing> forcing(Reading reading, Values physics) {
        return physics.find(POWER).map(power -> {
            box(reading, problem -> physics.refuse(POWER, problem));
            if (reading.values(TimeSection.SECTION).get(TimeSection.STEADY)) {
                throw physics.refuse(POWER, "cannot be used with time.steady");
            }
            Values initial = reading.values(InitialSection.SECTION);
            List<Expr> velocity = initial.fields().getOrDefault(Field.VELOCITY.name(), List.of());
            if (!initial.has(InitialSection.PRESET)
                    && !initial.has(InitialSection.FROM)
                    && velocity.stream().allMatch(Expr::isConstant)) {
                throw physics.refuse(
                        POWER,
                        "the force amplifies the lowest modes, and a uniform start leaves them no energy. Set"
                                + " initial.preset = \"isotropic\", or give an initial.velocity that varies.");
            }
            return new Forcing(power, physics.get(FORCED_MODES));
        });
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
