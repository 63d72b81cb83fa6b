package subscale.simulation.setup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.HeldMean;
import subscale.core.form.Inputs;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Rotation;
import subscale.core.geometry.Triples;
import subscale.core.kernel.Region;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.flow.RandomEddies;
import subscale.core.physics.flow.TurbulentStart;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.space.Selection;
import subscale.io.BadInputException;
import subscale.parallel.operator.Domain;
import subscale.parallel.operator.Forcing;

/**
 * The start from which a flow on any mesh soon becomes turbulent. It needs no accuracy, so each coefficient is simply
 * the velocity at its Greville point, and a projection then removes the divergence. Methods are collective.
 */
final class TrippedStart {
    /** The eddies rise over this share of the half-width from a wall. */
    private static final double RISE = 0.15;

    /** They fade this many half-widths from a body, which leaves a free stream quiet. */
    private static final double REACH = 3;

    /** A Greville point, and the components of the velocity whose functions lie there. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record Node(int point, int from, int to, double[] parameters, double[] x, double distance) {}

    private final Setup setup;
    private final Domain domain;
    private final Mesh mesh;
    private final Field velocity;
    private final WallField walls;
    private final List<Node> nodes = new ArrayList<>();

    /** The size of the largest eddies. */
    private final double halfWidth;

    TrippedStart(Setup setup, Domain domain) {
        this.setup = setup;
        this.domain = domain;
        mesh = setup.mesh();
        velocity = setup.model().flow().orElseThrow().velocity();
        List<Node> placed = new ArrayList<>();
        int sharing = mesh.isDivConforming() ? 1 : mesh.dimension();
        for (LocalBlock block : domain.space().blocks()) {
            Selection own = Selection.homedIn(block);
            int[] points = own.points(domain.space());
            for (int i = 0; i < points.length; i++) {
                Index at = own.function(own.extent().unflatten(i));
                for (int c = 0; c < mesh.dimension(); c += sharing) {
                    double[] parameters = block.patch().greville(c, at.x(), at.y(), at.z());
                    double[] x = block.patch().position(parameters);
                    placed.add(new Node(points[i], c, c + sharing, parameters, x, 0));
                }
            }
        }
        walls = new WallField(setup, domain, placed.stream().map(Node::x).toList());
        placed.forEach(node ->
                nodes.add(new Node(node.point, node.from, node.to, node.parameters, node.x, walls.distance(node.x))));
        halfWidth = halfWidth();
    }

    /** The largest distance from a wall, or half the size of a body in a stream. */
    private double halfWidth() {
        double farthest = domain.ranks()
                .max(nodes.stream().mapToDouble(Node::distance).max().orElse(0));
        if (farthest == 0 || Double.isInfinite(farthest)) {
            return Math.pow(domain.volume(), 1.0 / mesh.dimension()) / 4;
        }
        Bounds body = mesh.bounds(walls.faces());
        double[] extent = Triples.minus(body.upper(), body.lower());
        setup.symmetry().periodic().forEach(d -> extent[d] = 0);
        double size = Triples.norm(extent) / 2;
        boolean open = setup.boundaries().values().stream().anyMatch(BoundaryCondition::isOpen);
        return open && size > 1e-6 * farthest ? Math.min(size, farthest) : farthest;
    }

    /** The flow that moving walls drag along, plus Reichardt's profile along the periods if it is driven that way. */
    double[] meanFlow() {
        double[] values = domain.vectors().create();
        add(node -> walls.drag(node.x), values);
        List<HeldMean> held = setup.problem().heldMeans();
        double[] push = alongPeriods(meanForce());
        held.forEach(mean -> push[mean.field()] = mean.mean() - domain.mean(values, mean));
        Optional<Rotation> around = mesh.sector()
                .filter(sector -> held.stream().anyMatch(mean -> mean.along().isPresent()));
        Function<Node, double[]> direction =
                node -> around.map(sector -> times(Triples.unit(sector.around(node.x)), push[0]))
                        .orElse(push);
        double size = Triples.norm(push);
        double nu = setup.model().flow().orElseThrow().viscosity();
        if (size == 0 || (held.isEmpty() && (nu == 0 || walls.faces().isEmpty()))) {
            return values;
        }
        boolean plug = nu == 0 || walls.faces().isEmpty();
        double friction = plug
                ? size
                : held.isEmpty()
                        ? Math.sqrt(size * domain.volume() / integral(walls.faces(), Expr.ONE))
                        : TurbulentStart.frictionVelocityFor(size, halfWidth, nu, false);
        double[] stream = domain.vectors().create();
        add(
                node -> times(
                        direction.apply(node),
                        friction / size * (plug ? 1 : TurbulentStart.reichardt(node.distance * friction / nu))),
                stream);
        double reached = held.isEmpty() ? 0 : domain.mean(stream, held.get(0));
        Vectors.add(values, reached == 0 ? 1 : push[held.get(0).field()] / reached, stream);
        return values;
    }

    /** The part of the force that the case gives as formulas. */
    private Vec givenForce() {
        return setup.forcings().stream()
                .map(Forcing::force)
                .filter(force -> Expr.symbols(force.entries()).stream().allMatch(Coordinate.class::isInstance))
                .reduce(velocity.value().times(Expr.ZERO), Vec::plus);
    }

    private double[] meanForce() {
        double[] total =
                domain.integrate(domain.kernels().volume(), givenForce().entries(), new Inputs());
        return times(Arrays.copyOf(total, 3), 1 / domain.volume());
    }

    /** Walls bear the rest of a force, as they do gravity. */
    private double[] alongPeriods(double[] force) {
        return IntStream.range(0, 3)
                .mapToDouble(d -> setup.symmetry().periodic().contains(d) ? force[d] : 0)
                .toArray();
    }

    /** Adds eddies to a velocity. {@code intensity} is the rms of each component over the speed of the flow. */
    void perturb(double[] values, double intensity, long seed) {
        double rms = intensity * speed(values);
        RandomEddies eddies = new RandomEddies(mesh.dimension(), halfWidth, mesh.periods(), seed);
        Patch first = mesh.patch(0);
        double[] corner = first.position(
                IntStream.range(0, 3).mapToDouble(d -> first.axis(d).breakAt(0)).toArray());
        UnaryOperator<double[]> field = x -> eddies.velocity(Triples.minus(x, corner));
        UnaryOperator<double[]> repeating =
                mesh.sector().map(sector -> repeated(field, sector)).orElse(field);
        add(node -> times(repeating.apply(node.x), rms * window(node.distance)), values);
    }

    /** Blends a field with its copy in the next sector, so that it repeats. The squares of the weights add up to 1. */
    private UnaryOperator<double[]> repeated(UnaryOperator<double[]> field, Rotation sector) {
        double[] middle = sector.around(mesh.middleOfSector());
        return x -> {
            double[] here = sector.around(x);
            double periods =
                    Math.atan2(Triples.dot(Triples.cross(middle, here), sector.direction()), Triples.dot(middle, here))
                            / sector.angle();
            double[] u = new double[3];
            for (int k = 0; k < 2; k++) {
                double copy = Math.floor(periods) + k;
                double[] turned = sector.times(copy)
                        .turned(field.apply(sector.times(-copy).moved(x)));
                u = Triples.plus(u, Math.cos(Math.PI / 2 * (periods - copy)), turned);
            }
            return u;
        };
    }

    private double window(double distance) {
        double d = distance / halfWidth;
        return Double.isInfinite(d) ? 1 : Math.tanh(d / RISE) * Math.exp(-Math.pow(d / REACH, 4));
    }

    /** The largest of the rms speeds of a start and of the inflows; failing those, what the force would give. */
    private double speed(double[] values) {
        double[] squares = domain.integrate(
                domain.kernels().volume(),
                List.of(velocity.value().dot(velocity.value()), givenForce().dot(givenForce())),
                Inputs.of(values, 0));
        double square = squares[0] / domain.volume();
        for (Map.Entry<String, BoundaryCondition> side : setup.boundaries().entrySet()) {
            if (side.getValue().type() == BoundaryCondition.Kind.INFLOW) {
                Vec given = new Vec(side.getValue().fields().getOrDefault(velocity.name(), List.of()));
                List<Face> faces = mesh.boundary(side.getKey());
                square = Math.max(square, integral(faces, given.dot(given)) / integral(faces, Expr.ONE));
            }
        }
        double forced = Math.sqrt(squares[1] / domain.volume()) * halfWidth;
        // A force without a mean leaves a mean flow of round-off.
        square = square > 1e-12 * forced ? square : forced;
        if (square == 0) {
            throw new BadInputException("initial.preset: \"turbulent\" finds no speed for its eddies, since no force, "
                    + "flow rate, inflow or wall moves the fluid at t = 0. Give initial.velocity too.");
        }
        return Math.sqrt(square);
    }

    private double integral(List<Face> faces, Expr value) {
        return domain.integrate(Region.surface(domain.space(), faces), List.of(value), new Inputs())[0];
    }

    private void add(Function<Node, double[]> field, double[] values) {
        int fields = domain.space().fields();
        double[] added = domain.vectors().create();
        for (Node node : nodes) {
            double[] u = field.apply(node);
            for (int c = node.from; c < node.to; c++) {
                int entry = node.point * fields + c;
                added[entry] = domain.space().isGap(entry)
                        ? 0
                        : Triples.dot(mesh.patch(0).coefficientRow(c, node.parameters), u);
            }
        }
        domain.ghosts().update(added);
        Vectors.add(values, 1, added);
    }

    private static double[] times(double[] vector, double factor) {
        return new double[] {vector[0] * factor, vector[1] * factor, vector[2] * factor};
    }
}
