package subscale.launcher.setup;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Normal;
import subscale.core.form.Prescribed;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.physics.FlowBoundaries;
import subscale.core.physics.IncompressibleFlow;
import subscale.io.casefile.Boundary;
import subscale.io.casefile.Case;
import subscale.io.casefile.MethodSection;

/** Turns a case's boundaries into the conditions of an incompressible flow. */
final class FlowConditions {
    private FlowConditions() {}

    static Conditions of(Case input, Mesh mesh, IncompressibleFlow flow) {
        List<Prescribed> prescribed = new ArrayList<>();
        List<Surface> surfaces = new ArrayList<>();
        FlowBoundaries forms = new FlowBoundaries(flow);
        boolean conforming = input.method().spaces() == MethodSection.Spaces.DIV_CONFORMING;
        int degree = mesh.highestDegree();
        input.boundaries().forEach((name, boundary) -> {
            List<Face> faces = mesh.boundary(name);

            Vec zero = Vec.of(mesh.dimension(), c -> Expr.ZERO);
            Vec g = Optional.ofNullable(boundary.fields().get(flow.velocity().name()))
                    .map(Vec::new)
                    .orElse(zero);
            boolean slip = boundary.type() == Boundary.Kind.SLIP;
            if (boundary.type() == Boundary.Kind.OUTFLOW) {
                surfaces.add(new Surface(faces, forms.outflow(boundary.backflow())));
            } else if (boundary.type() == Boundary.Kind.TRACTION) {
                surfaces.add(new Surface(faces, forms.traction(new Vec(boundary.traction()), boundary.backflow())));
            } else if (conforming) {
                faces.forEach(face -> {
                    OptionalInt normal = mesh.patch(face.patch()).axisNormalTo(face.side());
                    Expr through =
                            normal.isPresent() && g.get(normal.getAsInt()).is(0)
                                    ? Expr.ZERO
                                    : g.dot(Vec.of(g.size(), j -> Expr.of(new Normal(j))));
                    int across = flow.velocity().first() + face.side().direction();
                    prescribed.add(
                            through.is(0)
                                    ? Prescribed.zero(List.of(face), across)
                                    : new Prescribed(List.of(face), across, through, Prescribed.Fit.NORMAL));
                    if (!slip) {
                        surfaces.add(weak(
                                List.of(face),
                                g,
                                through.is(0)
                                        ? FlowBoundaries.Part.TANGENTIAL
                                        : FlowBoundaries.Part.TANGENTIAL_OF_CROSSING,
                                boundary,
                                degree,
                                flow));
                    }
                });
            } else if (!slip && !boundary.weak() && !boundary.wallLaw()) {
                for (int c = 0; c < g.size(); c++) {
                    prescribed.add(
                            new Prescribed(faces, flow.velocity().first() + c, g.get(c), boundary.isWallAtRest()));
                }
            } else {
                byNormal(mesh, faces).forEach((normal, some) -> {
                    // No flow through a flat side along an axis is one component, which can be held strongly.
                    boolean strong =
                            normal.isPresent() && g.get(normal.getAsInt()).is(0);
                    if (strong) {
                        prescribed.add(Prescribed.zero(some, flow.velocity().first() + normal.getAsInt()));
                    }
                    FlowBoundaries.Part part = strong
                            ? FlowBoundaries.Part.TANGENTIAL
                            : slip ? FlowBoundaries.Part.NORMAL : FlowBoundaries.Part.WHOLE;
                    if (!(strong && slip)) {
                        surfaces.add(weak(some, g, part, boundary, degree, flow));
                    }
                });
            }
        });
        boolean open = input.boundaries().values().stream()
                .anyMatch(boundary ->
                        boundary.type() == Boundary.Kind.OUTFLOW || boundary.type() == Boundary.Kind.TRACTION);
        return new Conditions(
                prescribed,
                surfaces,
                open ? OptionalInt.empty() : OptionalInt.of(flow.pressure().first()));
    }

    private static Surface weak(
            List<Face> faces, Vec g, FlowBoundaries.Part part, Boundary boundary, int degree, IncompressibleFlow flow) {
        double penalty = boundary.penalty().orElse(FlowBoundaries.defaultPenalty(degree, part));
        return new Surface(
                faces, new FlowBoundaries(flow).weak(g, part, penalty, boundary.wallLaw() && flow.viscosity() > 0));
    }

    static Map<OptionalInt, List<Face>> byNormal(Mesh mesh, List<Face> faces) {
        return faces.stream()
                .collect(Collectors.groupingBy(
                        face -> mesh.patch(face.patch()).axisNormalTo(face.side()),
                        LinkedHashMap::new,
                        Collectors.toList()));
    }
}
