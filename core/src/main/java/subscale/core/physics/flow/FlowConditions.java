package subscale.core.physics.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Normal;
import subscale.core.form.Prescribed;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.InflowTurbulence;
import subscale.core.physics.ModelSettings;

/** Turns a case's boundaries into the conditions of an incompressible flow. */
final class FlowConditions {
    private FlowConditions() {}

    /** {@code unresolved} is the part of the pressure that its field does not hold. */
    static BoundaryTerms of(ModelSettings settings, IncompressibleFlow flow, Expr unresolved) {
        Mesh mesh = settings.mesh();
        List<Prescribed> prescribed = new ArrayList<>();
        List<Surface> surfaces = new ArrayList<>();
        List<Surface> supplied = new ArrayList<>();
        FlowBoundaries forms = new FlowBoundaries(flow);

        int degree = mesh.highestDegree();
boolean les = flow.large().stabilisation().isCrossingTime();
        settings.boundaries().forEach((name, boundary) -> {
            List<Face> faces = mesh.boundary(name);

            Vec zero = Vec.of(mesh.dimension(), c -> Expr.ZERO);
            Vec g = Optional.ofNullable(boundary.fields().get(flow.velocity().name()))
                    .map(Vec::new)
                    .orElse(zero);
            // A modelled wall lets the fluid slip, and brakes it by a traction.
            boolean slip = boundary.type() == BoundaryCondition.Kind.SLIP
                    || boundary.wallModel().isPresent();
FlowBoundaries.Part sliding = les || boundary.wallModel().isPresent() ? FlowBoundaries.Part.SEALED : FlowBoundaries.Part.NORMAL;
            boundary.wallModel()
                    .ifPresent(model ->
                            surfaces.add(new Surface(faces, model.drag(flow.velocity(), flow.viscosity(), degree))));
            Function<Expr, Expr> ofScalar = flow.pressure().test().scalar()::times;
            boundary.wallModel()
                    .ifPresent(model -> supplied.add(new Surface(
                            faces,
                            flow.velocity()
                                    .load(g)
                                    .plus(ofScalar.apply(model.scalar().orElse(Expr.ZERO))))));
            if (boundary.turbulence().orElse(null) instanceof InflowTurbulence.Eddies eddies) {
                supplied.add(new Surface(
                        faces,
                        flow.velocity()
                                .test()
                                .jacobian()
                                .contract(eddies.stresses())
                                .plus(ofScalar.apply(eddies.length()))));
            }
            if (boundary.isOpen()) {
                
double ofVortex = les ? Backflow.DISSIPATIVE : Backflow.NEUTRAL;
Vec load = Backflow.load(boundary.backflow(), faces, flow.velocity(), Expr.of(flow.viscosity()), ofVortex)
                        .minus(Normal.vector(g.size()).times(unresolved));
                Expr terms = boundary.type() == BoundaryCondition.Kind.TRACTION
                        ? forms.traction(new Vec(boundary.traction()))
                        : forms.pressure(boundary.pressure().orElse(Expr.ZERO)).plus(les ? forms.absorbing() : Expr.ZERO);
                surfaces.add(new Surface(faces, terms.plus(flow.velocity().load(load))));
            } else if (settings.divConforming()) {
                faces.forEach(face -> {
                    OptionalInt normal = mesh.patch(face.patch()).axisNormalTo(face.side());
                    Expr through =
                            normal.isPresent() && g.get(normal.getAsInt()).is(0)
                                    ? Expr.ZERO
                                    : g.dot(Normal.vector(g.size()));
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
                mesh.byNormalAxis(faces).forEach((normal, some) -> {
                    // No flow through a flat side along an axis is one component, which can be held strongly.
                    boolean strong =
                            normal.isPresent() && g.get(normal.getAsInt()).is(0);
                    if (strong) {
                        prescribed.add(Prescribed.zero(some, flow.velocity().first() + normal.getAsInt()));
                    }
                    FlowBoundaries.Part part = strong
                            ? FlowBoundaries.Part.TANGENTIAL
                            : slip ? sliding : FlowBoundaries.Part.WHOLE;
                    if (!(strong && slip)) {
                        surfaces.add(weak(some, g, part, boundary, degree, flow));
                    }
                });
            }
        });
        boolean open = settings.boundaries().values().stream().anyMatch(BoundaryCondition::isOpen);
        return new BoundaryTerms(
                prescribed,
                surfaces,
                open ? OptionalInt.empty() : OptionalInt.of(flow.pressure().first()),
                supplied);
    }

    private static Surface weak(
            List<Face> faces,
            Vec g,
            FlowBoundaries.Part part,
            BoundaryCondition boundary,
            int degree,
            IncompressibleFlow flow) {
        double penalty = boundary.penalty().orElse(FlowBoundaries.defaultPenalty(degree, part));
        return new Surface(
                faces,
                new FlowBoundaries(flow)
                        .weak(
                                boundary.turbulence()
                                        .map(inflow -> inflow.velocity(g))
                                        .orElse(g),
                                part,
                                penalty,
                                boundary.wallLaw() && flow.viscosity() > 0));
    }
}
