package subscale.simulation.forcing;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.HeldMean;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.sections.ForcingType;
import subscale.io.casefile.sections.MeshSection;
import subscale.io.casefile.sections.PhysicsSection;
import subscale.parallel.operator.Forcing;

/** The uniform force that holds the mean of one component of the velocity. */
public record BulkVelocity(HeldMean held, int dimension) implements Forcing {
    private static final Key<Double> BULK_VELOCITY = Key.optional(
                    "bulk_velocity",
                    Type.REAL,
                    "The mean velocity held by a uniform force: along x if that is periodic, "
                            + "or else along a periodic z.")
            .excluding(BodyForce.FORCE)
            .excluding(ConstantPower.POWER)
            .only(PhysicsSection.INCOMPRESSIBLE);

    public static final ForcingType TYPE = new ForcingType(
            List.of(BULK_VELOCITY),
            (reading, physics) -> physics.find(BULK_VELOCITY).map(bulk -> {
                List<Boolean> periodic = MeshSection.of(reading).periodic();
                if (!periodic.get(0) && !(periodic.size() == 3 && periodic.get(2))) {
                    throw physics.refuse(
                            BULK_VELOCITY,
                            "needs \"x\" in mesh.periodic, or \"z\", or a periodic pair along one of them");
                }
                return new BulkVelocity(new HeldMean("driving_force", periodic.get(0) ? 0 : 2, bulk), periodic.size());
            }));

    @Override
    public Vec force() {
        return Vec.of(dimension, i -> i == held.field() ? Expr.of(held) : Expr.ZERO);
    }

    @Override
    public List<HeldMean> heldMeans() {
        return List.of(held);
    }
}
