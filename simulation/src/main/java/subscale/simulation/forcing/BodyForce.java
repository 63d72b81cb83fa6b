package subscale.simulation.forcing;

import java.util.Collections;
import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.sections.ForcingType;
import subscale.io.casefile.sections.PhysicsSection;
import subscale.parallel.operator.Forcing;

/** A force that the case gives as formulas. */
public record BodyForce(Vec inFlow) implements Forcing {
    static final Key<List<Expr>> FORCE = Key.optional(
                    "force",
                    Formulas.FORCE,
                    "The body force per unit mass. It may use `u v w` and `scalar`, unless a constant has that name."
                            + " Such a force can be combined with the keys that a plain force excludes.")
            .defaulting("zero", reading -> Collections.nCopies(reading.dimension(), 0))
            .excluding(ConstantPower.POWER)
            .only(PhysicsSection.FLUID);

    public static final ForcingType TYPE = new ForcingType(List.of(FORCE), (reading, physics) -> {
        PhysicsSection.requireFinite(reading, FORCE);
        physics.find(FORCE)
                .ifPresent(force -> PhysicsSection.requireAxial(
                        reading, FORCE, Field.atZero(new Vec(force)).entries()));
        return physics.find(FORCE).map(force -> new BodyForce(new Vec(force)));
    });

    @Override
    public Vec force() {
        return Field.atZero(inFlow);
    }
}
