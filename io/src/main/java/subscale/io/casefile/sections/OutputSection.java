package subscale.io.casefile.sections;

import java.util.OptionalDouble;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The {@code [output]} section. */
public record OutputSection(
        boolean fields,
        OptionalDouble fieldsEvery,
        int samplesPerElement,
        boolean report,
        boolean energyBudget,
        boolean backscatter,
        boolean enstrophy,
        DerivedTable derived) {
    static final Key<Boolean> FIELDS = Key.of("fields", Type.SWITCH, true, "Whether to write field files at all.");
    static final Key<Double> FIELDS_EVERY = Key.optional(
            "fields_every",
            Type.POSITIVE,
            "The simulated time between field files. Without it they are written only at the end.");
    static final Key<Integer> SAMPLES_PER_ELEMENT = Key.of(
            "samples_per_element",
            Type.whole(1, 32),
            2,
            "The number of samples per element and direction in field files.");

    static final Key<Boolean> REPORT = Key.of(
            "report", Type.SWITCH, true, "Whether the run ends with" + " `report.html`, which takes a few seconds.");

    static final Key<Boolean> ENERGY_BUDGET = Key.optional(
                    "energy_budget",
                    Type.SWITCH,
                    "Adds the energy budget to the history. Div-conforming spaces and dynamic fine scales "
                            + "always have it.")
            .documenting("`false`")
            .only(PhysicsSection.FLOW);

    static final Key<Boolean> BACKSCATTER = Key.optional(
                    "backscatter",
                    Type.SWITCH,
                    "Adds to the field files the rate at which the fine scales feed the large ones.")
            .documenting("`false`")
            .only(PhysicsSection.FLOW);
    static final Key<Boolean> ENSTROPHY = Key.optional(
                    "enstrophy", Type.SWITCH, "Adds the volume mean of ½ ω·ω to the history.")
            .documenting("`false`")
            .only(PhysicsSection.FLUID);

    static final Key<DerivedTable> DERIVED = Key.optional(
            "derived",
            DerivedTable.TYPE,
            "Quantities of your own, each as `NAME = \"formula\"` in the fields and their gradients; see "
                    + "[Derived quantities](sampling.md#derived-quantities).");

    public static final Section SECTION = Section.of(
            "output",
            "The field files and the report.",
            FIELDS,
            FIELDS_EVERY,
            SAMPLES_PER_ELEMENT,
            REPORT,
            ENERGY_BUDGET,
            BACKSCATTER,
            ENSTROPHY,
            DERIVED);

    public static OutputSection read(Reading reading) {
        Values values = reading.values(SECTION);
        return new OutputSection(
                values.get(FIELDS),
                values.findReal(FIELDS_EVERY),
                values.get(SAMPLES_PER_ELEMENT),
                values.get(REPORT),
                values.find(ENERGY_BUDGET).orElse(false),
                values.find(BACKSCATTER).orElse(false),
                values.find(ENSTROPHY).orElse(false),
                values.find(DERIVED).orElse(DerivedTable.NONE));
    }
}
