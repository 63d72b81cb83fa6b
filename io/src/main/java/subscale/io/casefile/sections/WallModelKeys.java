package subscale.io.casefile.sections;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.physics.WallModel;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Node;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The key {@code wall_model} of a boundary: a switch, or a table of settings. */
final class WallModelKeys {
    private record Settings(OptionalDouble height, double roughness) {}

    private static final Key<Double> HEIGHT = Key.optional(
                    "height", Type.POSITIVE, "The distance from the wall at which the velocity is taken.")
            .documenting(WallModel.ELEMENTS + " elements");
    private static final Key<Double> ROUGHNESS =
            Key.of("roughness", Type.NOT_NEGATIVE, 0, "The equivalent sand-grain height k_s.");

    static final Section SECTION = Section.of(
            "boundary.NAME.wall_model", "The settings of a [modelled wall](wall-models.md).", HEIGHT, ROUGHNESS);

    private static final Type<Optional<Settings>> TABLE =
            Type.table(SECTION, values -> Optional.of(new Settings(values.findReal(HEIGHT), values.get(ROUGHNESS))));

    static final Key<Optional<Settings>> KEY = Key.optional(
                    "wall_model",
                    new Type<>(
                            "true, false or a table",
                            input -> input.node() instanceof Node.Table
                                    ? TABLE.read(input)
                                    : Type.SWITCH.read(input).map(on -> Optional.of(
                                                    new Settings(OptionalDouble.empty(), 0))
                                            .filter(settings -> on))),
                    "Takes a wall's shear stress and scalar flux from [the law of the wall](wall-models.md), "
                            + "with the flow at a distance from it.")
            .documenting("`false`")
            .only(PhysicsSection.FLOW);

    private WallModelKeys() {}

    static Optional<WallModel> read(Values values, Reading reading, Optional<Expr> scalar, Supplier<List<Face>> faces) {
        return values.find(KEY).flatMap(Function.identity()).map(settings -> {
            if (values.find(BoundaryKeys.WEAK).orElse(false)) {
                throw values.refuse(KEY, "a modelled wall is not a weak one; leave out weak and wall_law");
            }
            Values physics = reading.values(PhysicsSection.SECTION);
            boolean inviscid = physics.get(PhysicsSection.VISCOSITY) == 0;
            if (inviscid && settings.roughness == 0) {
                throw values.refuse(
                        KEY, "the law of a smooth wall needs a viscosity above 0. Give the wall a roughness.");
            }
            if (scalar.isPresent() && (inviscid || physics.get(PhysicsSection.DIFFUSIVITY) == 0)) {
                throw values.refuse(KEY, "the law for the scalar needs a viscosity and a diffusivity above 0");
            }
            Mesh mesh = MeshSection.of(reading).mesh();
            settings.height.ifPresent(height -> faces.get().stream()
                    .mapToDouble(mesh::depthAt)
                    .filter(depth -> depth < height)
                    .findAny()
                    .ifPresent(depth -> {
                        throw values.refuse(
                                KEY,
                                String.format(
                                        Locale.ROOT,
                                        "the height must lie in the patch on the wall, which is only %.4g deep",
                                        depth));
                    }));
            return WallModel.of(
                    settings.height,
                    settings.roughness,
                    scalar,
                    mesh.dimension(),
                    reading.values(MethodSection.SECTION).get(MethodSection.SPACES)
                            == MethodSection.Spaces.DIV_CONFORMING);
        });
    }
}
