package subscale.simulation.forcing;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.sections.ForcingType;
import subscale.io.casefile.sections.PhysicsSection;
import subscale.parallel.operator.Forcing;

/** The force −2Ω×u of a frame that rotates at the angular velocity Ω. The pressure takes up the centrifugal one. */
public record Coriolis(List<Double> rotation, int dimension) implements Forcing {
    private static final Key<List<Double>> ROTATION = Key.optional(
                    "rotation",
                    Type.REAL.tuple(3),
                    "The angular velocity Ω of the frame, which adds the force −2Ω×u. In 2D it is `[0, 0, Ω]`.")
            .only(PhysicsSection.INCOMPRESSIBLE);

    public static final ForcingType TYPE = new ForcingType(
            List.of(ROTATION), (reading, physics) -> physics.find(ROTATION).map(rotation -> {
                if (reading.dimension() == 2 && (rotation.get(0) != 0 || rotation.get(1) != 0)) {
                    throw physics.refuse(
                            ROTATION, "a 2D case can rotate only about z, so the first two entries must be 0");
                }
                PhysicsSection.requireAxial(
                        reading,
                        ROTATION,
                        rotation.stream()
                                .map(rate -> Expr.of(rate.doubleValue()))
                                .toList());
                return new Coriolis(rotation, reading.dimension());
            }));

    @Override
    public Vec force() {
        return Vec.of(dimension, i -> Expr.ZERO);
    }

    @Override
    public Vec inFlow() {
        Vec u = new Field("velocity", 0, dimension, dimension, true).value();
        return Mat.of(dimension, (i, j) -> Expr.of(i == j ? 0 : (j == (i + 1) % 3 ? 2 : -2) * rotation.get(3 - i - j)))
                .times(u);
    }
}
