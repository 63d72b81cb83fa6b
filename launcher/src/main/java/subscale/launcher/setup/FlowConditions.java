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
import subscale.core.form.Prescribed;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.physics.FlowBoundaries;
import subscale.core.physics.IncompressibleFlow;
import subscale.io.casefile.Boundary;
import subscale.io.casefile.Case;

/** Turns a case's boundaries into the conditions of an incompressible flow. */
final class FlowConditions {
    private FlowConditions() {}

    static Conditions of(Case input, Mesh mesh, IncompressibleFlow flow) {
        List<Prescribed> prescribed = new ArrayList<>();
        List<Surface> surfaces = new ArrayList<>();
        FlowBoundaries forms = new FlowBoundaries(flow);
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
                    double penalty =
                            boundary.penalty().orElse(FlowBoundaries.defaultPenalty(mesh.highestDegree(), part));
                    if (!(strong && slip)) {
                        surfaces.add(new Surface(
                                some, forms.weak(g, part, penalty, boundary.wallLaw() && flow.viscosity() > 0)));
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

    private static Map<OptionalInt, List<Face>> byNormal(Mesh mesh, List<Face> faces) {
        return faces.stream()
                .collect(Collectors.groupingBy(
                        face -> mesh.patch(face.patch()).axisNormalTo(face.side()),
                        LinkedHashMap::new,
                        Collectors.toList()));
    }
}
