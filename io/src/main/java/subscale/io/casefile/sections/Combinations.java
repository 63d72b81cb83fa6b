package subscale.io.casefile.sections;

import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Regularity;
import subscale.core.physics.finescale.FineScaleModel;
import subscale.core.physics.finescale.FineScaleModel.Need;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.ModelType.Trait;

/** Refuses the methods that are not built for a case's mesh or physics. */
final class Combinations {
    private Combinations() {}

    static void refuseUnbuilt(Reading reading, Values method) {
        FineScaleModel formulation = method.get(MethodSection.FORMULATION);
        String name = TomlText.string(formulation.name());
        boolean conforming = method.get(MethodSection.SPACES) == MethodSection.Spaces.DIV_CONFORMING;
        if (PhysicsSection.has(reading, Trait.SYSTEM)
                != method.get(MethodSection.TAU).isOfSystems()) {
            throw method.refuse(
                    MethodSection.TAU,
                    PhysicsSection.has(reading, Trait.SYSTEM)
                            ? "this model is a transport system, which takes \"diagonal\" or \"transport-equivalent\""
                            : "this τ is for transport systems. Type the equations with model = \"transport\".");
        }
        if (PhysicsSection.has(reading, Trait.SYSTEM)
                && (!formulation.name().equals(MethodSection.DEFAULT_FORMULATION)
                        || conforming
                        || method.get(MethodSection.RECONSTRUCTION))) {
            throw method.refuse(
                    "transport systems have one formulation, on equal-order spaces and without reconstruction");
        }
        if (formulation.needs(Need.DIV_CONFORMING) && !conforming) {
            throw method.refuse(MethodSection.SPACES, name + " needs \"div-conforming\" spaces; leave this key out");
        }
        if (formulation.needs(Need.POINTWISE_TAU)) {
            if (!PhysicsSection.FLOW.applies().test(reading)) {
                throw method.refuse(MethodSection.FORMULATION, name + " applies only " + PhysicsSection.FLOW.cases());
            }
            if (method.get(MethodSection.TAU) == MethodSection.Tau.ELEMENT_VECTOR) {
                throw method.refuse(MethodSection.TAU, "\"element-vector\" is built only for \"rbvms\" and \"supg\"");
            }
        }
        if (formulation.needs(Need.TIME_STEPS) && TimeSection.isSteady(reading)) {
            throw method.refuse(
                    MethodSection.FORMULATION,
                    name
                            + " has fine scales that step in time, so it has no steady solve. Take time steps, "
                            + "or use \"rbvms\" "
                            + "or \"galerkin\".");
        }
        if (method.get(MethodSection.QUADRATURE) == MethodSection.Quadrature.REDUCED
                && !allowsReducedQuadrature(reading)) {
            throw method.refuse(
                    MethodSection.QUADRATURE,
                    "\"reduced\" needs equal-order spaces, static fine scales, and smooth splines of degree 2 or more");
        }
        if (conforming) {
            lack(reading, method).ifPresent(lack -> {
                throw method.refuse(
                        formulation.needs(Need.DIV_CONFORMING) ? MethodSection.FORMULATION : MethodSection.SPACES,
                        "div-conforming spaces are not built for " + lack);
            });
        }
    }

    static boolean allowsReducedQuadrature(Reading reading) {
        Values method = reading.values(MethodSection.SECTION);
        return method.get(MethodSection.SPACES) == MethodSection.Spaces.EQUAL_ORDER
                && !method.get(MethodSection.FORMULATION).needs(Need.TIME_STEPS)
                && isSmooth(MeshSection.of(reading).mesh());
    }

    /** Whether p Gauss points per element are at least as many as the functions, in every direction. */
    private static boolean isSmooth(Mesh mesh) {
        return mesh.highestDegree() > 1
                && mesh.patches().stream()
                        .flatMap(patch -> IntStream.range(0, mesh.dimension()).mapToObj(patch::axis))
                        .allMatch(axis -> axis.functions() <= mesh.highestDegree() * axis.elements());
    }

    private static Optional<String> lack(Reading reading, Values method) {
        Mesh mesh = MeshSection.of(reading).mesh();
        if (mesh.sector().isPresent()) {
            return Optional.of("a sector, whose sides are joined; use equal-order spaces");
        }
        if (mesh.patches().size() > 1 || !mesh.joints().isEmpty()) {
            return Optional.of("patches that are joined; use a box or a single curved patch");
        }
        if (mesh.patch(0).shape().filter(Regularity::hasSingularSide).isPresent()) {
            return Optional.of("a patch with a collapsed side or a flat corner, where the velocity would be unbounded");
        }
        if (mesh.patch(0).shape().filter(Regularity::hasKink).isPresent()) {
            return Optional.of("a patch whose map has a kink at an inner knot, where the velocity would jump");
        }
        if (reading.values(InitialSection.SECTION).find(InitialSection.MONOTONE).orElse(false)) {
            return Optional.of("initial.monotone");
        }
        if (method.get(MethodSection.RECONSTRUCTION)) {
            return Optional.of("reconstruction");
        }
        return Optional.empty();
    }
}
