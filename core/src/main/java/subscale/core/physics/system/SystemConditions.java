package subscale.core.physics.system;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Field;
import subscale.core.form.Metric;
import subscale.core.form.Normal;
import subscale.core.form.Prescribed;
import subscale.core.form.Problem;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.BoundaryException;
import subscale.core.physics.BoundaryFlux;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.flow.Backflow;
import subscale.core.physics.flow.FlowBoundaries;

/** Turns a case's boundaries into the conditions of a transport system. */
final class SystemConditions {
    private final ModelSettings settings;
    private final Mesh mesh;
    private final TransportSystem system;
    private final TransportForm form;
    private final List<Prescribed> prescribed = new ArrayList<>();
    private final List<Surface> surfaces = new ArrayList<>();
    private final List<BoundaryFlux> fluxes = new ArrayList<>();
    private final OptionalInt floating;

    /** {@code velocity} is that of a built-in fluid, whose boundaries have types. */
    SystemConditions(TransportSystem system, TransportForm form, Optional<Field> velocity, ModelSettings settings) {
        this.system = system;
        this.form = form;
        this.settings = settings;
        mesh = settings.mesh();
        settings.boundaries().forEach((name, boundary) -> {
            requireWholeVectors(name, boundary);
            system.fields().forEach(field -> add(name, boundary, field, velocity.isPresent()));
            velocity.ifPresent(u -> addOfFluid(mesh.boundary(name), boundary, u));
        });
        floating = velocity.isPresent() ? floatingPressure() : floatingUnknown();
    }

    BoundaryTerms boundaryTerms() {
        return new BoundaryTerms(prescribed, surfaces, floating);
    }

    List<BoundaryFlux> fluxes() {
        return List.copyOf(fluxes);
    }

    /**
     * The seam of a sector mixes the components of a vector across its axis, so those are held together or not at all.
     */
    private void requireWholeVectors(String name, BoundaryCondition boundary) {
        int[] owners = Field.owners(system.fields());
        mesh.sector().ifPresent(sector -> system.vectors().forEach(first -> {
            List<String> mixed = IntStream.range(0, mesh.dimension())
                    .filter(d -> d != sector.coordinate().orElse(-1))
                    .mapToObj(d -> system.fields().get(owners[first + d]).name())
                    .toList();
            if (mixed.stream().map(boundary.fields()::containsKey).distinct().count() > 1) {
                throw new BoundaryException(
                        name,
                        "in a sector, give values to all of " + String.join(", ", mixed)
                                + " or to none, since the seam mixes them");
            }
        }));
    }

    private void add(String name, BoundaryCondition boundary, Field field, boolean fluid) {
        List<Face> faces = mesh.boundary(name);
        List<Expr> value = boundary.fields().get(field.name());
        List<Expr> flux = boundary.fluxOf(field.name());
        // As in a perfect conductor, the induced field does not cross a wall or an inflow.
        if (fluid
                && field.name().equals(Fluids.MAGNETIC_POTENTIAL)
                && value == null
                && flux.isEmpty()
                && boundary.fields().containsKey(Fluids.VELOCITY)) {
            value = Collections.nCopies(field.components(), Expr.ZERO);
        }
        boolean held =
                value != null && !(fluid && boundary.isOpen() && field.name().equals(Fluids.PRESSURE));
        for (int c = 0; c < field.components(); c++) {
            if (value != null && held) {
                boolean zero = value.stream().allMatch(entry -> entry.is(0));
                prescribed.add(new Prescribed(
                        faces,
                        field.first() + c,
                        value.get(c),
                        zero
                                ? Prescribed.Fit.HELD
                                : boundary.monotone() ? Prescribed.Fit.SAMPLED : Prescribed.Fit.PROJECTED));
            } else if (!flux.isEmpty() && !flux.get(c).is(0)) {
                surfaces.add(new Surface(
                        faces,
                        form.tests().get(field.first() + c).times(flux.get(c)).negate()));
            }
        }
        if (field.components() == 1 && system.partners(field.first()).isEmpty() && (held || !flux.isEmpty())) {
            fluxes.add(new BoundaryFlux(
                    field, name, (held ? form.inflow().get(field.first()) : flux.get(0)).negate(), !held));
        }
    }

    private void addOfFluid(List<Face> faces, BoundaryCondition boundary, Field velocity) {
        Vec n = Normal.vector(mesh.dimension());
        Expr normalTest = Vec.of(n.size(), form.tests()::get).dot(n);
        Expr density = Fluids.density(system);
        if (boundary.isOpen()) {
            surfaces.add(
                    new Surface(faces, Vec.of(n.size(), form.tests()::get).dot(openLoad(faces, boundary, velocity))));
        }
        if (boundary.type() != BoundaryCondition.Kind.SLIP) {
            return;
        }
        mesh.byNormalAxis(faces).forEach((axis, some) -> {
            if (axis.isPresent()) {
                prescribed.add(Prescribed.zero(some, axis.getAsInt()));
                return;
            }
            // The mass that would cross the wall is taken back, and a penalty turns the flow.
            Vec u = velocity.value();
            Expr viscous = Fluids.viscosity(system)
                    .times(n.dot(Metric.tensor(n.size()).times(n)).sqrt())
                    .times(FlowBoundaries.defaultPenalty(mesh.highestDegree(), FlowBoundaries.Part.NORMAL) / 2);
            Expr push = viscous.plus(density.times(u.dot(u).sqrt()))
                    .times(u.dot(n))
                    .minus(Vec.of(n.size(), form.inflow()::get).dot(n));
            surfaces.add(new Surface(
                    some,
                    normalTest
                            .times(push)
                            .minus(form.tests().get(n.size()).times(density).times(u.dot(n)))));
        });
    }

    /** What multiplies the velocity's test functions on an open boundary. */
    private Vec openLoad(List<Face> faces, BoundaryCondition boundary, Field velocity) {
        Vec n = Normal.vector(mesh.dimension());
        Expr density = Fluids.density(system);
        Vec stress = Vec.of(n.size(), form.inflow()::get);
        boolean loaded = !boundary.fluxOf(velocity.name()).isEmpty();
        boolean free = boundary.pressure().isEmpty() && !density.isConstant();
        OptionalDouble given = free ? OptionalDouble.of(boundary.backflow().orElse(0)) : boundary.backflow();
        Vec load = Backflow.load(
                        given, faces, velocity, Fluids.viscosity(system).over(density))
                .times(density);
        if (free) {
            // With no pressure to lean on, a boundary layer that lost its shear here would be sucked out.
            return loaded ? load : load.minus(stress);
        }
        load = load.plus(n.times(boundary.pressure().orElse(Expr.ZERO).minus(system.unknown(n.size()))));
        // A gas has its whole stress in the form, of which only μ ∂u/∂n vanishes in a developed flow.
        return boundary.type() == BoundaryCondition.Kind.PRESSURE && !density.isConstant() && !loaded
                ? load.minus(stress).plus(velocity.along(n).times(Fluids.viscosity(system)))
                : load;
    }

    /** A gas in a closed domain keeps its mass in time steps. A steady solve keeps its mean pressure. */
    private OptionalInt floatingPressure() {
        boolean fixed = settings.boundaries().values().stream()
                .anyMatch(boundary -> boundary.isOpen() || boundary.fields().containsKey(Fluids.PRESSURE));
        return fixed || (!Fluids.density(system).isConstant() && !settings.steady())
                ? OptionalInt.empty()
                : OptionalInt.of(mesh.dimension());
    }

    private OptionalInt floatingUnknown() {
        Problem problem = new Problem(
                system.fields(), form.weakForm(), new BoundaryTerms(prescribed, surfaces, OptionalInt.empty()));
        OptionalInt found =
                problem.unanchored().stream().mapToInt(Integer::intValue).findFirst();
        found.ifPresent(v -> settings.boundaries().forEach((name, boundary) -> {
            List<Integer> partners = system.partners(v);
            if (!partners.isEmpty()
                    && partners.stream().noneMatch(other -> boundary.fields()
                            .containsKey(system.fields().get(other).name()))) {
                String pressure = system.fields().get(v).name();
                throw new BoundaryException(
                        name,
                        "this boundary is open, but nothing fixes the level of " + pressure + ". Give " + pressure
                                + " a value here.");
            }
        }));
        return found;
    }
}
