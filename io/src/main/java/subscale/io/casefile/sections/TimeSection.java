package subscale.io.casefile.sections;

import java.util.List;
import java.util.OptionalDouble;
import subscale.core.solve.time.IntegratorType;
import subscale.core.solve.time.StepControl;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The {@code [time]} section. Unless it is steady, exactly one of {@code step} and {@code courant} is present. */
public record TimeSection(
        boolean steady,
        IntegratorType integrator,
        OptionalDouble step,
        OptionalDouble courant,
        OptionalDouble maxStep,
        double end,
        double rhoInfinity,
        long steps) {

    private static final double MAX_STEPS = 2e9;
    private static final double LES_COURANT = 0.8;

    static final Key<Boolean> STEADY = Key.of(
            "steady",
            Type.SWITCH,
            false,
            "Solves for the steady state, with formulas taken at t = 0. The other keys here are then not used.");
    static final Key<Double> STEP = Key.optional("step", Type.POSITIVE, "A fixed time step.");
    static final Key<Double> COURANT = Key.optional(
                    "courant", Type.POSITIVE, "The Courant number from which each step is chosen.")
            .excluding(STEP);
    static final Key<Double> MAX_STEP = Key.optional(
                    "max_step", Type.POSITIVE, "The largest step that `courant` may choose.")
            .needing(COURANT)
            .only(new Key.Use(
                    "together with courant, or with the LES preset and no step",
                    reading -> reading.values(TimeSection.SECTION).has(COURANT)
                            || (MethodSection.isLes(reading)
                                    && !reading.values(TimeSection.SECTION).has(STEP))));
    static final Key<Double> END = Key.optional("end", Type.NOT_NEGATIVE, "The time at which the run ends.");
    static final Key<Integer> STEPS =
            Key.optional("steps", Type.whole(1, 1_000_000_000), "Ends the run at this step, if that is before `end`.");

    static final Key<IntegratorType> INTEGRATOR =
            Key.of("integrator", Type.registered(), "generalized-alpha", "The method that takes the steps.");

    static final Key<Double> RHO_INFINITY = Key.of(
            "rho_infinity",
            Type.real("a number from 0 to 1", rho -> rho >= 0 && rho <= 1),
            0.5,
            "How much of the highest frequencies the generalized-α method keeps in a step. 1 is the midpoint rule.");

    static final Section SECTION = Section.of(
            "time",
            "The time steps. Give `end` with `step` or `courant`, or else `steady = true`.",
            STEADY,
            STEP,
            COURANT,
            MAX_STEP,
            END,
            STEPS,
            INTEGRATOR,
            RHO_INFINITY);

    public static Section with(List<IntegratorType> integrators) {
        return SECTION.and(List.of(INTEGRATOR.among(integrators, IntegratorType::name)));
    }

    public StepControl control() {
        double unlimited = Double.POSITIVE_INFINITY;
        return new StepControl(end, step.orElse(maxStep.orElse(unlimited)), courant.orElse(unlimited), 1);
    }

    public static boolean isSteady(Reading reading) {
        return reading.values(SECTION).get(STEADY);
    }

    static double end(Reading reading) {
        return isSteady(reading) ? 0 : reading.values(SECTION).find(END).orElseThrow(AlreadyReported::new);
    }

    private static TimeSection steady(Reading reading) {
        if (reading.has(Sampling.AVERAGES)) {
            reading.table(Sampling.AVERAGES).refuse("a steady solve has no time to average over. Use [lines.NAME].");
        }
        Values output = reading.values(OutputSection.SECTION);
        if (output.has(OutputSection.FIELDS_EVERY)) {
            throw output.refuse(OutputSection.FIELDS_EVERY, "a steady solve writes its fields only at the end");
        }
        OptionalDouble none = OptionalDouble.empty();
        return new TimeSection(true, reading.values(SECTION).get(INTEGRATOR), none, none, none, 0, 0, Long.MAX_VALUE);
    }

    public static TimeSection read(Reading reading) {
        if (isSteady(reading)) {
            return steady(reading);
        }
        Values values = reading.values(SECTION);
        if (!values.has(END)) {
            values.refuse(END, "missing. Give " + END.type().description() + ".");
        }
        if (MethodSection.isLes(reading) && !values.has(STEP)) {
            values.fillIn(COURANT, LES_COURANT);
        }
        if (values.find(STEP).isEmpty() && values.find(COURANT).isEmpty()) {
            throw values.refuse(STEP, "missing. Give a step, or a Courant number as courant, or steady = true.");
        }
        for (Key<Double> key : List.of(STEP, MAX_STEP)) {
            if (end(reading) / values.find(key).orElse(Double.POSITIVE_INFINITY) > MAX_STEPS) {
                throw values.refuse(key, "reaching time.end would take more than 2e9 steps");
            }
        }
        return new TimeSection(
                false,
                values.get(INTEGRATOR),
                values.findReal(STEP),
                values.findReal(COURANT),
                values.findReal(MAX_STEP),
                end(reading),
                values.get(RHO_INFINITY),
                values.find(STEPS).map(Integer::longValue).orElse(Long.MAX_VALUE));
    }
}
