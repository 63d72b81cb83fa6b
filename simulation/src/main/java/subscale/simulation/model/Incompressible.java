package subscale.simulation.model;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.flow.FlowModel;
import subscale.core.physics.scalar.CarryingModel;
import subscale.core.physics.scalar.ScalarModel;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.ModelType;
import subscale.io.casefile.sections.PhysicsSection;

/** Incompressible flow, with a passive scalar if it is given a diffusivity. */
public final class Incompressible implements ModelType {
    @Override
    public String name() {
        return "incompressible";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.FLUID, Trait.INCOMPRESSIBLE, Trait.LES);
    }

    @Override
    public List<FieldKeys> fields(Reading reading) {

        return PhysicsSection.fieldsOfFlow(reading);
    }

    @Override
    public Function<ModelSettings, Model> read(Reading reading, Values physics) {
        return settings -> carrying(new FlowModel(physics.get(PhysicsSection.VISCOSITY), settings), physics, settings);
    }

    static Model carrying(CarryingModel flow, Values physics, ModelSettings settings) {
        return physics.find(PhysicsSection.DIFFUSIVITY)
                .<Model>map(kappa -> new ScalarModel(
                        flow, kappa, physics.get(PhysicsSection.SOURCE).get(0), settings))
                .orElse(flow);
    }
}
