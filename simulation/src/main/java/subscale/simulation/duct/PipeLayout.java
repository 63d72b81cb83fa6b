package subscale.simulation.duct;

import static subscale.core.physics.flow.PlaneMean.place;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Slot;
import subscale.core.geometry.Face;
import subscale.core.geometry.Location;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.RoundDuct;
import subscale.core.geometry.Triples;
import subscale.core.physics.WallModel;
import subscale.core.space.PointGrid;
import subscale.core.space.Stations;
import subscale.core.spline.Basis;
import subscale.parallel.operator.Domain;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.setup.Setup;

/**
 * Samples a pipe on rings, in every plane of knots along it. After the wall shear and the bulk velocity, a sample holds
 * for each ring the {@link KnotMoment} up to the pressure's, in cylindrical components, and then dU/dy. With
 * a scalar, the {@link ScalarMoment} of each ring follow. If the force along the pipe uses the fields, its mean on each
 * ring comes last.
 */
final class PipeLayout implements DuctLayout {
    private static final int RINGS = 25;
    /** A prime, so that the rays do not keep to the symmetries of the patches. */
    private static final int RAYS = 37;

    private static final double STRETCH = 2;
    /** The distance, in radii, across which dU/dy is taken. It also keeps the outer ring inside a rounded wall. */
    private static final double GAP = 1e-4;

    private static final int SLOPE = place(KnotMoment.P2) + 1;
    private static final int PER_RING = SLOPE + 1;
    private static final int SCALAR_AT = 2 + RINGS * PER_RING;

    /** A row of points along the pipe, and the direction in which the wall is nearest. */
    private record Site(int ring, double cos, double sin, boolean inner, PointGrid grid) {}

    private final Setup setup;
    private final RoundDuct pipe;
    private final double[] distances;
    private final Optional<Expr> force;
    private final Map<String, Double> sizes = new HashMap<>();

    PipeLayout(Setup setup, RoundDuct pipe) {
        this.pipe = pipe;
        this.setup = setup;
        force = Optional.of(setup.flow().force().get(2)).filter(along -> along.symbols().stream()
                .anyMatch(symbol -> symbol instanceof Slot slot && slot.level() == Level.STATE));
        Mesh mesh = setup.mesh();
        distances = Arrays.copyOf(Basis.stretchedBreaks(0, 2 * pipe.radius(), 2 * (RINGS - 1), STRETCH), RINGS);
        List<Face> wall =
                mesh.boundaries().values().stream().flatMap(List::stream).toList();
        int around = wall.stream()
                .mapToInt(face -> mesh.patch(face.patch())
                        .axis(1 - face.side().direction())
                        .elements())
                .sum();
        sizes.put("dx_plus", pipe.length() / mesh.patch(0).axis(2).elements());
        sizes.put("dz_plus", 2 * Math.PI * pipe.radius() / around);
        sizes.put("dy_wall_plus", radialSize(GAP * pipe.radius()));
        sizes.put("dy_centre_plus", radialSize(pipe.radius()));
    }

    private Location locate(double distance, double cos, double sin) {
        double r = pipe.radius() - distance;
        double z = setup.mesh().patch(0).axis(2).breakAt(0);
        return setup.mesh()
                .locate(List.of(pipe.x() + r * cos, pipe.y() + r * sin, z))
                .orElseGet(() -> locate(distance + GAP * pipe.radius(), cos, sin));
    }

    /** The shorter edge of the element at a distance from the wall. */
    private double radialSize(double distance) {
        Location location = locate(distance, 1, 0);
        Patch patch = setup.mesh().patch(location.patch());
        double[] at =
                location.parameters().stream().mapToDouble(Double::doubleValue).toArray();
        return IntStream.range(0, 2)
                .mapToObj(d -> patch.elementEnds(d, at))
                .mapToDouble(ends -> Triples.distance(ends[0], ends[1]))
                .min()
                .orElseThrow();
    }

    @Override
    public Setup setup() {
        return setup;
    }

    @Override
    public int length() {
        return forceAt() + (force.isPresent() ? RINGS : 0);
    }

    private int forceAt() {
        return SCALAR_AT + (setup.model().scalar().isPresent() ? RINGS * ScalarMoment.COUNT : 0);
    }

    @Override
    public BiFunction<TimeLevel, double[], double[]> sampler(Domain domain) {
        Basis z = setup.mesh().patch(0).axis(2);
        Stations knots = Stations.at(
                z, IntStream.range(0, z.elements()).mapToDouble(z::breakAt).toArray());
        List<Site> sites = new ArrayList<>();
        for (int point = 0; point < 2 * RINGS * RAYS; point++) {
            int ring = point / 2 / RAYS;
            boolean inner = point % 2 == 1;
            double angle = 2 * Math.PI * (point / 2 % RAYS) / RAYS;
            Location ray =
                    locate(distances[ring] + (inner ? GAP * pipe.radius() : 0), Math.cos(angle), Math.sin(angle));
            Patch patch = setup.mesh().patch(ray.patch());
            PointGrid.of(
                            domain.space(),
                            ray.patch(),
                            List.of(
                                    Stations.at(patch.axis(0), ray.parameters().get(0)),
                                    Stations.at(patch.axis(1), ray.parameters().get(1)),
                                    knots))
                    .forEach(grid -> sites.add(new Site(ring, Math.cos(angle), Math.sin(angle), inner, grid)));
        }
        PointGrid.Scratch scratch = new PointGrid.Scratch();
        double[][] fields = new double[Field.count(setup.model().shown())][z.elements()];
        return (level, values) -> {
            double[] sample = new double[length()];
            for (Site site : sites) {
                site.grid.evaluate(values, fields, 0, scratch);
                for (int k = 0; k < site.grid.size(); k++) {
                    int element = site.grid.from().z() + k;
                    double weight = z.width(element) / z.length() / RAYS;
                    add(site, fields, k, weight, sample);
                    if (force.isPresent() && !site.inner) {
                        sample[forceAt() + site.ring] += weight
                                * force(
                                        site,
                                        fields,
                                        k,
                                        z.breakAt(element),
                                        level.state().time());
                    }
                }
            }
            return sample;
        };
    }

    /** Uniform sources count as zero, since only the departure from the mean matters. */
    private double force(Site site, double[][] fields, int k, double z, double time) {
        double r = pipe.radius() - distances[site.ring];
        return force.orElseThrow().evaluate(symbol -> {
            if (symbol instanceof Coordinate coordinate) {
                return switch (coordinate) {
                    case X -> pipe.x() + r * site.cos;
                    case Y -> pipe.y() + r * site.sin;
                    case Z -> z;
                    case T -> time;
                };
            }
            return symbol instanceof Slot slot && slot.level() == Level.STATE ? fields[slot.field()][k] : 0;
        });
    }

    /** The stress (1/r) ∫ (f̄ − f) r dr that a force's departure from its mean f̄ amounts to. */
    private double[] forceStress(double[] sample) {
        double[] within = new double[RINGS];
        for (int ring = RINGS - 2; ring >= 0; ring--) {
            double outer = pipe.radius() - distances[ring];
            double inner = pipe.radius() - distances[ring + 1];
            // The trapezoidal rule in r², in which a smooth force is linear near the axis.
            within[ring] = within[ring + 1]
                    + (outer * outer - inner * inner) * (sample[forceAt() + ring] + sample[forceAt() + ring + 1]) / 4;
        }
        return IntStream.range(0, RINGS)
                .mapToDouble(ring -> {
                    double r = pipe.radius() - distances[ring];
                    return ring == RINGS - 1 ? 0 : within[0] * r / (pipe.radius() * pipe.radius()) - within[ring] / r;
                })
                .toArray();
    }

    private void add(Site site, double[][] fields, int k, double weight, double[] sample) {
        int at = 2 + site.ring * PER_RING;
        double u = fields[2][k];
        sample[at + SLOPE] += weight * (site.inner ? u : -u) / (GAP * pipe.radius());
        if (site.inner) {
            return;
        }
        double x = fields[0][k];
        double y = fields[1][k];
        double v = -x * site.cos - y * site.sin;
        addPowers(sample, at + place(KnotMoment.U), 4, weight, u);
        addPowers(sample, at + place(KnotMoment.V), 4, weight, v);
        addPowers(sample, at + place(KnotMoment.W), 4, weight, x * site.sin - y * site.cos);
        addPowers(sample, at + place(KnotMoment.UV), 1, weight, u * v);
        addPowers(sample, at + place(KnotMoment.P), 2, weight, fields[3][k]);
        setup.model().scalar().ifPresent(scalar -> {
            double value = fields[scalar.field().first()][k];
            for (ScalarMoment moment : ScalarMoment.values()) {
                sample[moment.at(SCALAR_AT, site.ring)] += weight * moment.of(u, v, value);
            }
        });
    }

    @Override
    public Map<String, List<String>> walls() {
        return Map.of("wall", List.copyOf(setup.mesh().boundaries().keySet()));
    }

    @Override
    public double fromWall(double[] sample, int wall, ScalarMoment moment, int row) {
        return sample[moment.at(SCALAR_AT, row)];
    }

    private static void addPowers(double[] sample, int at, int count, double weight, double value) {
        double term = weight;
        for (int k = 0; k < count; k++) {
            term *= value;
            sample[at + k] += term;
        }
    }

    @Override
    public double[] profile(double[] sample, KnotMoment moment) {
        return profile(sample, place(moment), 1);
    }

    private static double[] profile(double[] sample, int place, double factor) {
        return IntStream.range(0, RINGS)
                .mapToDouble(ring -> factor * sample[2 + ring * PER_RING + place])
                .toArray();
    }

    @Override
    public void addResults(WallUnits to) {
        sizes.forEach(to::length);
        new MomentColumns(this, to).addTable(ring -> distances[ring]);
        to.column(WallUnits.MAIN, "r", RINGS, ring -> pipe.radius() - distances[ring]);
        to.scalar("friction_factor", 4 * WallUnits.skinFriction(to.mean));
        to.scalar("re_bulk", Math.abs(to.mean[BULK]) * 2 * pipe.radius() / to.nu);
        Map<String, double[]> stresses = new LinkedHashMap<>();
        stresses.put("viscous_plus", profile(to.mean, SLOPE, to.nu));
        stresses.put("reynolds_plus", profile(to.mean, place(KnotMoment.UV), -1));
        force.ifPresent(some -> stresses.put("force_plus", forceStress(to.mean)));
        // These are the resolved stresses at points, which do not carry the wall's own below the matching points.
        double size = radialSize(GAP * pipe.radius());
        double modelled = wallModel()
                .map(model -> model.height().orElse(WallModel.ELEMENTS * size) + size / 2)
                .orElse(0.0);
        to.stressBalance(RINGS, ring -> distances[ring], stresses, modelled);
    }
}
