package subscale.simulation.model;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.system.Fluids;
import subscale.core.physics.system.SystemModel;
import subscale.core.physics.system.TransportMethod;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.MethodSection;
import subscale.io.casefile.sections.ModelType;
import subscale.io.casefile.sections.ModelType.Trait;
import subscale.io.casefile.sections.PhysicsSection;

/** Incompressible flow, solved as a transport system. */
public final class IncompressibleTransport implements ModelType {
    @Override
    public String name() {
        return "incompressible-transport";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.FLUID, Trait.INCOMPRESSIBLE, Trait.SYSTEM);
    }

    @Override
    public List<FieldKeys> fields(Reading reading) {
        return List.of(FieldKeys.SYSTEM_VELOCITY, FieldKeys.PRESSURE);
    }

    @Override
    public Function<ModelSettings, Model> read(Reading reading, Values physics) {
        TransportMethod method = MethodSection.transport(reading);
        return settings -> new SystemModel(
                Fluids.incompressible(physics.get(PhysicsSection.VISCOSITY), settings.force()),
                method,
                Optional.empty(),
                settings);
    }
}
