package subscale.io.casefile;

import java.util.List;
import java.util.OptionalDouble;

/** The {@code [time]} section. Exactly one of {@code step} and {@code courant} is present. */
public record TimeSection(
        OptionalDouble step, OptionalDouble courant, OptionalDouble maxStep, double end, double rhoInfinity) {

    private static final double MAX_STEPS = 2e9;

    static final Key<Double> STEP = Key.optional("step", Type.POSITIVE, "A fixed time step.");
    static final Key<Double> COURANT = Key.optional(
                    "courant", Type.POSITIVE, "The Courant number from which each step is chosen.")
            .excluding(STEP);
    static final Key<Double> MAX_STEP = Key.optional("max_step", Type.POSITIVE, "The largest step to choose.")
            .needing(COURANT);
    static final Key<Double> END = Key.required("end", Type.NOT_NEGATIVE, "The time at which the run ends.");
    static final Key<Double> RHO_INFINITY = Key.of(
            "rho_infinity",
            Type.real("a number from 0 to 1", rho -> rho >= 0 && rho <= 1),
            0.5,
            "How much of the highest frequencies the generalized-α method keeps in a step. 1 is the midpoint rule.");

    static final Section SECTION =
            Section.of("time", "The time steps. Give `step` or `courant`.", STEP, COURANT, MAX_STEP, END, RHO_INFINITY);

    static double end(Reading reading) {
        return reading.values(SECTION).get(END);
    }

    static TimeSection read(Reading reading) {
        Values values = reading.values(SECTION);
        if (values.find(STEP).isEmpty() && values.find(COURANT).isEmpty()) {
            throw values.refuse(STEP, "missing. Give a step, or a Courant number as courant.");
        }
        for (Key<Double> key : List.of(STEP, MAX_STEP)) {
            if (values.get(END) / values.find(key).orElse(Double.POSITIVE_INFINITY) > MAX_STEPS) {
                throw values.refuse(key, "reaching time.end would take more than 2e9 steps");
            }
        }
        return new TimeSection(
                values.findReal(STEP),
                values.findReal(COURANT),
                values.findReal(MAX_STEP),
                values.get(END),
                values.get(RHO_INFINITY));
    }
}
