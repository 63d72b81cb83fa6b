package subscale.parallel.boundary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Normal;
import subscale.core.form.Problem;
import subscale.core.form.Slot;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.geometry.Patch;
import subscale.core.kernel.Region;
import subscale.core.physics.InflowTurbulence;
import subscale.core.space.Index;
import subscale.core.space.LocalSpace;
import subscale.core.space.Numbering;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/** The velocity's entries on an inflow, and the auxiliary field in which an {@link InflowTurbulence} changes them. */
final class Inlet {
    /** An owned control point, with the components from {@code from} up to {@code to} that it has on a face. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Node(Face face, Index index, int point, int from, int to, double[] parameters) {}

    private final Domain domain;
    private final List<Face> faces;
    private final Vec given;
    private final Level level;
    private final double[] field;
    private final List<Node> nodes = new ArrayList<>();

    /** The entries that the turbulence sets, ghosts included, and those of them that are held strongly. */
    private final BitSet free = new BitSet();

    private final int[] strong;

    /** The owned ones, and what each adds to the flux into the domain. */
    private final int[] crossing;

    private final double[] fluxes;

    /** Walls win where they meet the inflow. Collective. */
    Inlet(DistributedEquations equations, List<Face> faces, List<Face> walls, Vec given, Level level) {
        domain = equations.domain();
        this.faces = faces;
        this.given = given;
        this.level = level;
        int n = given.size();
        int fields = domain.space().fields();
        BitSet fixed = new BitSet();
        Arrays.stream(equations.fixed()).forEach(fixed::set);
        BitSet held = (BitSet) fixed.clone();
        Arrays.stream(equations.given()).forEach(held::clear);
        Arrays.stream(domain.pointsOn(walls))
                .filter(point -> !domain.mesh().isDivConforming())
                .flatMap(point -> IntStream.range(point * fields, point * fields + n))
                .filter(fixed::get)
                .forEach(held::set);
        Set<Integer> seen = new HashSet<>();
        Numbering numbering = domain.space().numbering();
        List<Numbering.Site> owned = IntStream.range(0, domain.space().ownedPoints())
                .mapToObj(point -> numbering.site(domain.space().number(point)))
                .flatMap(site -> numbering.copies(site).stream())
                .toList();
        faces.forEach(face -> add(face, owned, seen));
        field = domain.vectors().create();
        nodes.forEach(node -> Arrays.fill(field, node.point * fields + node.from, node.point * fields + node.to, 1));
        domain.ghosts().updateScalars(field);
        IntStream.range(0, domain.vectors().local())
                .filter(entry -> field[entry] > 0 && !held.get(entry))
                .forEach(free::set);
        Arrays.fill(field, 0);
        strong = Arrays.stream(equations.given()).filter(free::get).toArray();
        double[] loads = domain.load(
                Region.surface(domain.space(), faces),
                new Field("velocity", 0, n, n, true).load(Normal.vector(n)),
                new Inputs());
        crossing =
                free.stream().filter(entry -> entry < domain.vectors().owned()).toArray();
        fluxes = Arrays.stream(crossing).mapToDouble(entry -> -loads[entry]).toArray();
    }

    private void add(Face face, List<Numbering.Site> owned, Set<Integer> seen) {
        LocalSpace space = domain.space();
        Patch patch = domain.mesh().patch(face.patch());
        Index lattice = space.numbering().lattice(face.patch());
        int across = face.side().direction();
        int sharing = patch.isDivConforming() ? 1 : given.size();
        Stream<Index> over = owned.stream()
                .filter(site -> site.patch() == face.patch())
                .map(site -> site.index().with(across, 0))
                .distinct()
                .sorted(Comparator.comparingLong(lattice::flatten));
        over.forEach(onFace -> {
            for (int c = 0; c < given.size(); c += sharing) {
                Index at = onFace.with(
                        across, face.side().isUpper() ? lattice.get(across) - 1 : patch.placeOf(c, across, 0));
                int point = space.find(face.patch(), at);
                if (point >= 0
                        && point < space.ownedPoints()
                        && !space.isGap(point * space.fields() + c)
                        && seen.add(point * space.fields() + c)) {
                    nodes.add(new Node(face, at, point, c, c + sharing, patch.greville(c, at.x(), at.y(), at.z())));
                }
            }
        });
    }

    Domain domain() {
        return domain;
    }

    List<Node> nodes() {
        return nodes;
    }

    /** The integrals of some expressions over the inflow at a time. Collective. */
    double[] integrate(List<Expr> values, double time) {
        return domain.integrate(Region.surface(domain.space(), faces), values, new Inputs().at(time));
    }

    /** The given velocity's part into the domain. */
    Expr entering() {
        return given.dot(Normal.vector(given.size())).negate();
    }

    /** The auxiliary field, whose owned entries are to be set before {@link #publish}. */
    double[] field() {
        return field;
    }

    /** What a vector carries into the domain. Collective. */
    double flux(double[] vector) {
        double sum = 0;
        for (int i = 0; i < crossing.length; i++) {
            sum += fluxes[i] * vector[crossing[i]];
        }
        return domain.ranks().sum(sum);
    }

    /** Clears the entries that walls hold, and sets the share of the given velocity that is replaced. Collective. */
    void publish(double replaced) {
        int fields = domain.space().fields();
        for (int i = 0; i < nodes.size(); i++) {
            Node node = nodes.get(i);
            for (int entry = node.point * fields + node.from; entry < node.point * fields + node.to; entry++) {
                field[entry] = free.get(entry) ? field[entry] : 0;
            }
        }
        if (replaced != field[given.size()]) {
            for (int entry = given.size(); entry < domain.vectors().local(); entry += fields) {
                field[entry] = replaced;
            }
        }
        domain.ghosts().update(field);
    }

    void addTo(Inputs inputs) {
        inputs.with(level, field);
    }

    void impose(double[] x) {
        for (int entry : strong) {
            x[entry] = (1 - field[given.size()]) * x[entry] + field[entry];
        }
    }

    /** Whether the weak form reads the field, and so needs it at the stage of a step. */
    boolean isWeak(Problem problem) {
        return Expr.symbols(problem.surfaces().stream().map(Surface::integrand).toList()).stream()
                .anyMatch(symbol -> symbol instanceof Slot slot && slot.level() == level);
    }
}
