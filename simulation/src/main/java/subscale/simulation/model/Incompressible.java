package subscale.simulation.model;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.geometry.Mesh;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.flow.Buoyancy;
import subscale.core.physics.flow.FlowModel;
import subscale.core.physics.flow.Stratification;
import subscale.core.physics.scalar.CarryingModel;
import subscale.core.physics.scalar.ScalarModel;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.InitialSection;
import subscale.io.casefile.sections.MeshSection;
import subscale.io.casefile.sections.ModelType;
import subscale.io.casefile.sections.PhysicsSection;

/** Incompressible flow, with a scalar if it is given a diffusivity. */
public final class Incompressible implements ModelType {
    private static final Key<List<Expr>> BUOYANCY = Key.optional(
            "buoyancy",
            Formulas.VECTOR,
            "The force per unit mass and per unit of the scalar, which `diffusivity` adds.");

    private static final Key<Expr> STRATIFICATION = Key.optional(
                    "stratification",
                    new Type<>("a formula", Formulas::inSpace),
                    "The background profile of the scalar, in which the fluid stays exactly at rest. It may vary "
                            + "only along a constant `buoyancy`.")
            .documenting("the terms of `initial.scalar` that vary only along `buoyancy`");

    @Override
    public String name() {
        return "incompressible";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.FLUID, Trait.INCOMPRESSIBLE, Trait.LES);
    }

    @Override
    public List<Key<?>> keys() {
        return List.of(BUOYANCY, STRATIFICATION);
    }

    @Override
    public List<FieldKeys> fields(Reading reading) {
        return PhysicsSection.fieldsOfFlow(reading);
    }

    @Override
    public Function<ModelSettings, Model> read(Reading reading, Values physics) {
        Optional<Buoyancy> buoyancy = buoyancy(reading, physics);
        return settings ->
                carrying(new FlowModel(physics.get(PhysicsSection.VISCOSITY), settings, buoyancy), physics, settings);
    }

    private static Optional<Buoyancy> buoyancy(Reading reading, Values physics) {
        if (physics.has(STRATIFICATION) && !physics.has(BUOYANCY)) {
            throw physics.refuse(STRATIFICATION, "needs physics.buoyancy");
        }
        if (!physics.has(PhysicsSection.DIFFUSIVITY)) {
            if (physics.has(BUOYANCY)) {
                throw physics.refuse(BUOYANCY, "applies only " + FieldKeys.WITH_SCALAR);
            }
            return Optional.empty();
        }
        if (!physics.has(BUOYANCY)) {
            return Optional.of(Buoyancy.none(reading.dimension()));
        }
        PhysicsSection.requireFinite(reading, BUOYANCY);
        PhysicsSection.requireAxial(reading, BUOYANCY, physics.get(BUOYANCY));
        Vec b = new Vec(physics.get(BUOYANCY));
        Mesh mesh = MeshSection.of(reading).mesh();
        Optional<Expr> given = physics.find(STRATIFICATION);
        if (given.filter(formula -> !formula.is(0)).isPresent()) {
            if (!Stratification.isPossible(b, mesh)) {
                throw physics.refuse(
                        STRATIFICATION, "needs a constant buoyancy that is normal to every periodic direction");
            }
            if (!Stratification.isLevel(given.orElseThrow(), b)) {
                throw physics.refuse(
                        STRATIFICATION, "may vary only along physics.buoyancy, or no pressure could balance it");
            }
        }
        Values initial = reading.values(InitialSection.SECTION);
        Expr first = initial.fields()
                .getOrDefault(FieldKeys.SCALAR.name(), List.of(Expr.ZERO))
                .get(0);
        Optional<Stratification> rest = Stratification.within(given.orElse(first), b, mesh);
        Optional<Expr> ambient = rest.map(Stratification::scalar)
                .or(() -> initial.has(InitialSection.FROM) ? given : Optional.of(first));
        return Optional.of(new Buoyancy(
                b, rest, ambient, initial.find(InitialSection.MONOTONE).orElse(false)));
    }

    static Model carrying(CarryingModel flow, Values physics, ModelSettings settings) {
        return physics.find(PhysicsSection.DIFFUSIVITY)
                .<Model>map(kappa -> new ScalarModel(
                        flow, kappa, physics.get(PhysicsSection.SOURCE).get(0), settings))
                .orElse(flow);
    }
}
