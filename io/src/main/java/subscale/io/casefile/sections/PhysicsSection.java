package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.algebra.Vec;
import subscale.core.form.HeldMean;
import subscale.core.geometry.Triples;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.ModelType.Trait;
import subscale.parallel.operator.Forcing;

/** The {@code [physics]} section. Each model and each forcing adds its own keys to the shared ones here. */
public record PhysicsSection(String modelName, Function<ModelSettings, Model> model, List<Forcing> forcings) {
    public static final Key.Use FLOW = new Key.Use(
            "in the incompressible model, without a τ of transport systems", reading -> has(reading, Trait.LES));
    public static final Key.Use FLUID = new Key.Use("in the models of a fluid", reading -> has(reading, Trait.FLUID));
    public static final Key.Use INCOMPRESSIBLE =
            new Key.Use("in the models of an incompressible fluid", reading -> has(reading, Trait.INCOMPRESSIBLE));
    static final Key.Use SYSTEM = new Key.Use("to transport systems", reading -> has(reading, Trait.SYSTEM));
    static final Key.Use SCALAR = new Key.Use(
            FieldKeys.WITH_SCALAR,
            reading -> !Collections.disjoint(
                    model(reading).fields(reading), List.of(FieldKeys.SCALAR, FieldKeys.PASSIVE_SCALAR)));

    static final Key<ModelType> MODEL = Key.of(
            "model",
            Type.registered(),
            "incompressible",
            "The equations: a flow, a scalar alone in a given velocity, a flow as a transport system, an ideal gas, "
                    + "a conducting liquid, or a system of your own.");

    public static final Key<Double> VISCOSITY = Key.required(
                    "viscosity", Type.NOT_NEGATIVE, "The kinematic viscosity, or for a gas the dynamic one.")
            .only(FLUID);

    public static final Key<Double> DIFFUSIVITY = Key.optional(
                    "diffusivity",
                    Type.NOT_NEGATIVE,
                    "The scalar's diffusivity κ. Giving it makes an incompressible flow carry a scalar.")
            .documenting("none, and `0` in the advection-diffusion model")
            .only(new Key.Use("outside transport systems", reading -> !has(reading, Trait.SYSTEM)));

    public static final Key<List<Expr>> SOURCE = Key.optional(
                    "source",
                    Formulas.SOURCE,
                    "The scalar's source per unit volume and time. It may use `scalar`, "
                            + "and `u v w` of a computed flow.")
            .defaulting("zero", reading -> 0)
            .only(SCALAR);

    public static final Section SECTION = Section.of("physics", "The fluid and what drives it.", MODEL, VISCOSITY);

    /** The section with the keys of these models and forcings. A model's keys apply only to that model. */
    public static Section with(List<ModelType> models, List<ForcingType> forcings) {
        List<Key<?>> keys = new ArrayList<>(List.of(MODEL.among(models, ModelType::name)));
        forcings.forEach(forcing -> keys.addAll(forcing.keys()));

        for (ModelType model : models) {
            Key.Use own = new Key.Use("in the " + model.name() + " model", reading -> model(reading)
                    .equals(model));
            model.keys().forEach(key -> keys.add(key.use().isPresent() ? key : key.only(own)));
        }
        // Whether there is a scalar follows from the fields, which may depend on the model's keys.
        keys.addAll(List.of(DIFFUSIVITY, SOURCE));
        if (keys.stream().map(Key::name).distinct().count() < keys.size()) {
            throw new IllegalArgumentException("two models or forcings declare the same key of [physics]");
        }
        return SECTION.and(keys);
    }

    public static ModelType model(Reading reading) {
        return reading.values(SECTION).get(MODEL);
    }

    static boolean has(Reading reading, Trait trait) {
        return model(reading).traits().contains(trait);
    }

    /** The model's unknowns. A faulty model counts as a flow, so that the other sections are still checked. */
    public static List<FieldKeys> fields(Reading reading) {
        return AlreadyReported.attempt(() -> model(reading))
                .map(model -> model.fields(reading))
                .orElseGet(() -> fieldsOfFlow(reading));
    }

    public static List<FieldKeys> fieldsOfFlow(Reading reading) {
        return reading.values(SECTION).has(DIFFUSIVITY)
                ? List.of(FieldKeys.VELOCITY, FieldKeys.PRESSURE, FieldKeys.PASSIVE_SCALAR)
                : List.of(FieldKeys.VELOCITY, FieldKeys.PRESSURE);
    }

    /** Refuses a formula that is not finite somewhere in the domain during the run. */
    public static void requireFinite(Reading reading, Key<List<Expr>> key) {
        reading.check(() ->
                TrialPoints.inside(reading, TrialPoints.wholeRun(reading)).requireFinite(reading.values(SECTION), key));
    }

    /** Refuses a uniform vector across the axis of a sector, which would differ from one sector to the next. */
    public static void requireAxial(Reading reading, Key<?> key, List<Expr> vector) {
        if (!Set.<Symbol>of(Coordinate.T).containsAll(Expr.symbols(vector))) {
            return;
        }
        // At a time at which no common formula vanishes.
        double[] value = Arrays.copyOf(
                vector.stream()
                        .mapToDouble(entry -> entry.evaluate(time -> 0.737))
                        .toArray(),
                3);
        reading.check(() -> MeshSection.of(reading)
                .mesh()
                .sector()
                .filter(sector -> Double.isFinite(Triples.norm(value)) && !sector.keeps(value))
                .ifPresent(sector -> {
                    throw reading.values(SECTION)
                            .refuse(
                                    key,
                                    "the mesh is a sector of " + sector
                                            + ", so a uniform vector must lie along that axis");
                }));
    }

    public static PhysicsSection read(Reading reading, List<ForcingType> forcings) {
        Values values = reading.values(SECTION);
        requireFinite(reading, SOURCE);
        List<Forcing> used = forcings.stream()
                .flatMap(type -> type.read().apply(reading, values).stream())
                .toList();
        return new PhysicsSection(model(reading).name(), model(reading).read(reading, values), used);
    }

    /** The sum of the forcings, which may use the fields. */
    public Vec forceInFlow(int dimension) {
        return forcings.stream().map(Forcing::inFlow).reduce(Vec.of(dimension, i -> Expr.ZERO), Vec::plus);
    }

    /** The same on a fluid at rest. */
    public Vec force(int dimension) {
        return forcings.stream().map(Forcing::force).reduce(Vec.of(dimension, i -> Expr.ZERO), Vec::plus);
    }

    public List<HeldMean> heldMeans() {
        return forcings.stream()
                .flatMap(forcing -> forcing.heldMeans().stream())
                .toList();
    }
}
