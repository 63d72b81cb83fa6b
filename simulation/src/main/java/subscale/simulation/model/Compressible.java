package subscale.simulation.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.system.Fluids;
import subscale.core.physics.system.SystemModel;
import subscale.core.physics.system.TransportMethod;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.MethodSection;
import subscale.io.casefile.sections.ModelType;
import subscale.io.casefile.sections.ModelType.Trait;
import subscale.io.casefile.sections.PhysicsSection;
import subscale.io.casefile.sections.TrialPoints;

/** An ideal gas. */
public final class Compressible implements ModelType {
    private static final Key<Double> GAS_CONSTANT = Key.required("gas_constant", Type.POSITIVE, "R in p = ρRT.");

    private static final Key<Double> GAMMA =
            Key.of("gamma", Type.real("a number above 1", gamma -> gamma > 1), 1.4, "The ratio of the specific heats.");

    private static final Key<Double> PRANDTL = Key.of("prandtl", Type.POSITIVE, 0.72, "The Prandtl number.");

    private static final Key<List<Double>> SUTHERLAND = Key.optional(
            "sutherland",
            Type.POSITIVE.tuple(2),
            "The temperature at which `viscosity` holds, and the constant S of Sutherland's law.");

    private static final Key<Double> REFERENCE_PRESSURE = Key.of(
            "reference_pressure",
            Type.NOT_NEGATIVE,
            0,
            "The absolute pressure at which `pressure` is zero. In a steady solve in a closed domain it is the mean"
                    + " pressure.");

    @Override
    public String name() {
        return "compressible";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.FLUID, Trait.SYSTEM);
    }

    @Override
    public List<Key<?>> keys() {
        return List.of(GAS_CONSTANT, GAMMA, PRANDTL, SUTHERLAND, REFERENCE_PRESSURE);
    }

    @Override
    public List<FieldKeys> fields(Reading reading) {
        return List.of(FieldKeys.SYSTEM_VELOCITY, FieldKeys.PRESSURE, FieldKeys.ofSystem(Fluids.TEMPERATURE, false));
    }

    /** The absolute pressure and temperature must be positive. */
    @Override
    public void checkValues(Reading reading, Values fields, TrialPoints points) {
        Map<String, Double> zeros = Map.of(
                Fluids.PRESSURE,
                reading.values(PhysicsSection.SECTION).get(REFERENCE_PRESSURE),
                Fluids.TEMPERATURE,
                0.0);
        for (Key<List<Expr>> key : fields.fieldKeys()) {
            Double zero = zeros.get(key.name());
            if (zero != null
                    && fields.find(key)
                            .filter(given -> points.of(given.get(0)).anyMatch(value -> value + zero <= 0))
                            .isPresent()) {
                fields.refuse(
                        key,
                        "a gas needs an absolute " + key.name() + " above 0"
                                + (key.name().equals(Fluids.PRESSURE)
                                        ? ", which is this plus physics.reference_pressure"
                                        : ""));
            }
        }
    }

    @Override
    public Function<ModelSettings, Model> read(Reading reading, Values physics) {
        TransportMethod method = MethodSection.transport(reading);
        Fluids.Gas gas = new Fluids.Gas(
                physics.get(GAS_CONSTANT),
                physics.get(GAMMA),
                physics.get(PRANDTL),
                temperature -> physics.find(SUTHERLAND)
                        .map(law -> Fluids.sutherland(temperature, law.get(0), law.get(1)))
                        .orElse(Expr.ONE)
                        .times(physics.get(PhysicsSection.VISCOSITY)),
                physics.get(REFERENCE_PRESSURE));
        return settings ->
                new SystemModel(Fluids.compressible(gas, settings.force()), method, Optional.empty(), settings);
    }
}
