package subscale.simulation.forcing;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.HeldMean;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Rotation;
import subscale.core.geometry.Triples;
import subscale.core.physics.Homogeneity;
import subscale.core.physics.RigidMotions;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.ForcingType;
import subscale.io.casefile.sections.MeshSection;
import subscale.io.casefile.sections.PhysicsSection;
import subscale.parallel.operator.Forcing;

/** The mean pressure gradient that holds the mean of the velocity along a periodic direction. */
public record BulkVelocity(HeldMean held, int dimension) implements Forcing {
    private static final Key<Double> BULK_VELOCITY = Key.optional(
                    "bulk_velocity",
                    Type.REAL,
                    "The mean velocity along `flow_direction` that a mean pressure gradient holds.")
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

    private static final int THETA = Homogeneity.NAMES.indexOf("theta");
    private static final Key<Integer> DIRECTION = Key.optional(
                    "flow_direction",
                    Type.word(Homogeneity.NAMES),
                    "The periodic direction of `bulk_velocity` or `flow_rate`; \"theta\" is around the axis"
                            + " of a [sector](meshes.md#sectors).")
            .documenting("the first of x, z, the axis of a sector and theta that is periodic")
            .only(PhysicsSection.INCOMPRESSIBLE);

    public static final ForcingType TYPE =
            new ForcingType(List.of(BULK_VELOCITY, FLOW_RATE, DIRECTION), (reading, physics) -> {
                Optional<Key<Double>> given = Stream.of(BULK_VELOCITY, FLOW_RATE)
                        .filter(key -> physics.find(key).isPresent())
                        .findFirst();
                if (given.isEmpty() && physics.has(DIRECTION)) {
                    throw physics.refuse(DIRECTION, "needs physics.bulk_velocity or physics.flow_rate");
                }
                return given.map(key -> read(MeshSection.of(reading), physics, key));
            });

    private static Forcing read(MeshSection mesh, Values physics, Key<Double> key) {
        List<Boolean> periodic = mesh.periodic();
        Optional<Rotation> sector = mesh.mesh().sector().filter(rotation -> rotation.advance() == 0);
        // Along y there are no statistics of a channel, so only the axis of a sector may lie that way.
        List<Integer> possible = Stream.of(0, 2, 1, THETA)
                .filter(d -> d == THETA
                        ? sector.isPresent()
                        : d < periodic.size()
                                && periodic.get(d)
                                && (d != 1 || mesh.mesh().sector().isPresent()))
                .toList();
        if (possible.isEmpty()) {
            throw physics.refuse(
                    key, "needs \"x\" in mesh.periodic, or \"z\", or a periodic pair along one of them, or a sector");
        }
        int along = physics.find(DIRECTION).orElse(possible.get(0));
        if (!possible.contains(along)) {
            throw physics.refuse(
                    DIRECTION,
                    "on this mesh a flow can be held only along "
                            + String.join(
                                    " or ",
                                    possible.stream()
                                            .map(Homogeneity.NAMES::get)
                                            .toList()));
        }
        if (along == THETA) {
            return around(mesh.mesh(), sector.orElseThrow(), physics, key);
        }
        double mean = physics.get(key) / (key.equals(FLOW_RATE) ? meanSection(mesh.mesh(), along) : 1);
        return new BulkVelocity(new HeldMean("driving_force", along, mean), periodic.size());
    }

    /**
     * A pressure that falls evenly with the angle θ gives a force along ∇θ. Every plane through the axis carries the
     * same
     * flux Q, so the integral of u·∇θ over a sector of angle α is Q α. That of 1/r is A α, with A the mean area of
     * those planes.
     */
    private static Forcing around(Mesh mesh, Rotation sector, Values physics, Key<Double> key) {
        if (mesh.touchesAxis()) {
            throw physics.refuse(
                    key,
                    "a flow around the axis of a sector cannot be held if the domain reaches"
                            + " that axis, where the force would be infinite. Give physics.force instead.");
        }
        double overRadius = Measure.integral(mesh, x -> 1 / Triples.norm(sector.around(x)));
        Vec arm = RigidMotions.arm(sector.centre());
        Vec around = Vec.of(mesh.dimension(), i -> arm.get((i + 2) % 3)
                .times(sector.axis().get((i + 1) % 3))
                .minus(arm.get((i + 1) % 3).times(sector.axis().get((i + 2) % 3))));
        Vec along = around.times(Expr.of(Measure.of(mesh) / overRadius).over(around.dot(around)));
        double mean = physics.get(key) / (key.equals(FLOW_RATE) ? overRadius / sector.angle() : 1);
        return new BulkVelocity(new HeldMean("driving_force", 0, mean, Optional.of(along)), mesh.dimension());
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
        return held.along()
                .map(along -> along.times(Expr.of(held)))
                .orElseGet(() -> Vec.of(dimension, i -> i == held.field() ? Expr.of(held) : Expr.ZERO));
    }

    @Override
    public List<HeldMean> heldMeans() {
        return List.of(held);
    }
}
