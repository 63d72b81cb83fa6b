package subscale.simulation.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.system.Fluids;
import subscale.core.physics.system.SystemModel;
import subscale.core.physics.system.TransportMethod;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.MethodSection;
import subscale.io.casefile.sections.ModelType;
import subscale.io.casefile.sections.ModelType.Trait;
import subscale.io.casefile.sections.PhysicsSection;

/** A conducting liquid in an applied magnetic field. */
public final class Magnetohydrodynamic implements ModelType {
    private static final Key<Double> CONDUCTIVITY =
            Key.required("conductivity", Type.POSITIVE, "The electrical conductivity σ, per unit density.");

    private static final Key<Double> PERMEABILITY =
            Key.of("permeability", Type.POSITIVE, 1, "The permeability μ₀, times the density.");

    private static final Key<List<Expr>> MAGNETIC_FIELD =
            Key.required("magnetic_field", Formulas.VECTOR, "The applied field B₀.");

    @Override
    public String name() {
        return "mhd";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.FLUID, Trait.INCOMPRESSIBLE, Trait.SYSTEM);
    }

    @Override
    public List<Key<?>> keys() {
        return List.of(CONDUCTIVITY, PERMEABILITY, MAGNETIC_FIELD);
    }

    @Override
    public List<FieldKeys> fields(Reading reading) {
        boolean inSpace = AlreadyReported.attempt(reading::dimension).orElse(3) == 3;
        List<FieldKeys> fields = new ArrayList<>(List.of(FieldKeys.SYSTEM_VELOCITY, FieldKeys.PRESSURE));
        if (inSpace) {
            fields.add(FieldKeys.ofSystem(Fluids.ELECTRIC_POTENTIAL, false));
        }
        fields.add(FieldKeys.ofSystem(Fluids.MAGNETIC_POTENTIAL, inSpace));
        return fields;
    }

    @Override
    public Function<ModelSettings, Model> read(Reading reading, Values physics) {
        TransportMethod method = MethodSection.transport(reading);
        List<Expr> b = physics.get(MAGNETIC_FIELD);
        PhysicsSection.requireAxial(reading, MAGNETIC_FIELD, b);
        Vec applied = Vec.of(3, i -> i < b.size() ? b.get(i) : Expr.ZERO);
        Fluids.Conductor conductor =
                new Fluids.Conductor(physics.get(CONDUCTIVITY), physics.get(PERMEABILITY), applied);
        return settings -> new SystemModel(
                Fluids.conducting(physics.get(PhysicsSection.VISCOSITY), settings.force(), conductor),
                method,
                Optional.of(applied),
                settings);
    }
}
