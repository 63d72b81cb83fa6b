package subscale.simulation.observe;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.geometry.Face;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.Duct;
import subscale.core.physics.Flow;
import subscale.core.physics.RigidMotions;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.parallel.operator.Forcing;
import subscale.simulation.setup.Setup;

/** The forces and torques on a flow's walls, and what drives it against them. Methods are collective. */
public final class Walls {
    /** More walls than this, as a file without names can have, are reported as one. */
    private static final int MOST = 12;

    private final DistributedEquations equations;
    private final Domain domain;
    private final double viscosity;
    private final Map<String, WallStress> stresses = new LinkedHashMap<>();
    private final Map<String, List<Face>> named;
    private final Map<String, Double> latest = new LinkedHashMap<>();
    private final Optional<Duct> duct;
    private final boolean listsForces;
    private final Vec force;

    public Walls(Setup setup, Flow flow, DistributedEquations equations) {
        this.equations = equations;
        domain = equations.domain();
        viscosity = flow.viscosity();
        force = setup.forcings().stream()
                .map(Forcing::force)
                .reduce(flow.velocity().value().times(Expr.ZERO), Vec::plus);
        duct = setup.symmetry().duct().filter(some -> viscosity > 0);
        // In the large-eddy simulation of a duct, re_tau tells the force already.
        listsForces = duct.isEmpty() || setup.lesFlow().isEmpty();
        named = named(setup);
        double[] loads = domain.vectors().create();
        Map<List<Face>, int[]> known = new HashMap<>();
        Function<List<Face>, ConsistentFlux> flux = faces -> new ConsistentFlux(
                faces,
                flow.velocity(),
                flow.momentumFlux(),
                flow.fluxBesideReactions(),
                equations,
                some -> known.computeIfAbsent(some, domain::pointsOn));
        named.forEach((name, faces) -> {
            List<Double> centre = Optional.ofNullable(setup.boundaries().get(name))
                    .filter(boundary -> faces.equals(setup.mesh().boundary(name)))
                    .flatMap(BoundaryCondition::torqueCentre)
                    .orElse(Collections.nCopies(setup.mesh().dimension(), 0.0));
            stresses.put(
                    name,
                    setup.mesh().isDivConforming()
                            ? new ConformingStress(faces, centre, flow, equations)
                            : new EqualOrderStress(flux.apply(faces), centre, flow, domain, loads));
        });
    }

    /** The faces of each wall of a flow, by its name. Not collective. */
    public static Map<String, List<Face>> named(Setup setup) {
        Map<String, List<Face>> named = new LinkedHashMap<>();
        setup.boundaries().forEach((name, boundary) -> {
            if (setup.model().flow().isPresent() && boundary.isWall()) {
                named.put(name, setup.mesh().boundary(name));
            }
        });
        return named.size() > MOST
                ? Map.of("walls", named.values().stream().flatMap(List::stream).toList())
                : named;
    }

    /** What columns and files call a wall. */
    public static String plain(String wall) {
        return ConsistentFlux.plain(wall);
    }

    Set<String> names() {
        return named.keySet();
    }

    /** See {@link WallStress#values}. */
    public WallValues stress(String wall, boolean unbent) {
        return Objects.requireNonNull(stresses.get(wall)).values(Objects.requireNonNull(named.get(wall)), unbent);
    }

    /** The forces and torques last measured, under their names in the history, even where it leaves them out. */
    public Map<String, Double> latest() {
        return Collections.unmodifiableMap(latest);
    }

    /** Adds the history's columns of a flow's driving and drag, and returns a duct's mean wall shear, or else zero. */
    double measure(Inputs inputs, boolean solved, Map<String, Double> columns) {
        double[] forces = stresses.values().stream()
                .flatMapToDouble(wall -> Arrays.stream(wall.resultants(inputs, solved)))
                .toArray();
        if (forces.length > 0) {
            domain.ranks().sum(forces);
        }
        List<String> parts = RigidMotions.names(domain.mesh().dimension());
        duct.map(some -> domain.mean(inputs.vector(Level.END), some.direction(force)))
                .or(() -> equations.means().stream()
                        .findFirst()
                        .map(mean -> domain.mean(inputs.vector(Level.END), mean.held())))
                .ifPresent(bulk -> columns.put("bulk_velocity", bulk));
        double wallShear = 0;
        if (duct.isPresent()) {
            for (int k = duct.get().direction(force); k < forces.length; k += parts.size()) {
                wallShear += forces[k] * duct.get().volumePerWallArea() / domain.volume();
            }
            columns.put("re_tau", Math.sqrt(Math.abs(wallShear)) * duct.get().halfWidth() / viscosity);
        }
        equations.means().forEach(mean -> columns.put(mean.held().name(), inputs.vector(Level.STATE)[mean.entry()]));
        List<String> names = List.copyOf(stresses.keySet());
        for (int k = 0; k < forces.length; k++) {
            latest.put(
                    parts.get(k % parts.size()) + "_" + ConsistentFlux.plain(names.get(k / parts.size())), forces[k]);
        }
        if (listsForces) {
            columns.putAll(latest);
        }
        return wallShear;
    }
}
