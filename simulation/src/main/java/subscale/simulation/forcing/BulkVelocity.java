package subscale.simulation.forcing;

import java.util.List;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.HeldMean;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Mesh;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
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

    private static final Key<Double> FLOW_RATE = Key.optional(
                    "flow_rate",
                    Type.REAL,
                    "The volume flux through every section, held constant by a uniform force, per unit depth in 2D. "
                            + "It suits a section that varies, whose bulk velocity is not the volume mean.")
            .excluding(BULK_VELOCITY)
            .excluding(BodyForce.FORCE)
            .excluding(ConstantPower.POWER)
            .only(PhysicsSection.INCOMPRESSIBLE);

    public static final ForcingType TYPE =
            new ForcingType(List.of(BULK_VELOCITY, FLOW_RATE), (reading, physics) -> Stream.of(BULK_VELOCITY, FLOW_RATE)
                    .filter(key -> physics.find(key).isPresent())
                    .findFirst()
                    .map(key -> read(MeshSection.of(reading), physics, key)));

    private static Forcing read(MeshSection mesh, Values physics, Key<Double> key) {
        List<Boolean> periodic = mesh.periodic();
        if (!periodic.get(0) && !(periodic.size() == 3 && periodic.get(2))) {
            throw physics.refuse(key, "needs \"x\" in mesh.periodic, or \"z\", or a periodic pair along one of them");
        }
        int along = periodic.get(0) ? 0 : 2;
        double mean = physics.get(key) / (key.equals(FLOW_RATE) ? meanSection(mesh.mesh(), along) : 1);
        return new BulkVelocity(new HeldMean("driving_force", along, mean), periodic.size());
    }

    /** Every section carries the same flux Q, so the integral of the velocity over a period of length L is Q L. */
    private static double meanSection(Mesh mesh, int along) {
        return Measure.of(mesh)
                / mesh.periods().stream()
                        .mapToDouble(period -> Math.abs(period[along]))
                        .max()
                        .orElseThrow();
    }

    @Override
    public Vec force() {
        return Vec.of(dimension, i -> i == held.field() ? Expr.of(held) : Expr.ZERO);
    }

    @Override
    public List<HeldMean> heldMeans() {
        return List.of(held);
    }
}
