package subscale.simulation.model;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.scalar.GivenFlow;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.ModelType;
import subscale.io.casefile.sections.PhysicsSection;

/** A scalar alone, in a velocity that the case gives. */
public final class AdvectionDiffusion implements ModelType {
    private static final Key<List<Expr>> VELOCITY = Key.optional(
                    "velocity", Formulas.VECTOR, "The velocity that carries the scalar.")
            .defaulting("zero", reading -> Collections.nCopies(reading.dimension(), 0));

    @Override
    public String name() {
        return "advection-diffusion";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of();
    }

    @Override
    public List<Key<?>> keys() {
        return List.of(VELOCITY);
    }

    @Override
    public List<FieldKeys> fields(Reading reading) {
        return List.of(FieldKeys.SCALAR);
    }

    @Override
    public Function<ModelSettings, Model> read(Reading reading, Values physics) {
        PhysicsSection.requireFinite(reading, VELOCITY);
        physics.fillIn(PhysicsSection.DIFFUSIVITY, 0);
        return settings -> Incompressible.carrying(new GivenFlow(new Vec(physics.get(VELOCITY))), physics, settings);
    }
}
