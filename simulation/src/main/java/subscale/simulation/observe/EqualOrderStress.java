package subscale.simulation.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Normal;
import subscale.core.geometry.Face;
import subscale.core.geometry.Rotation;
import subscale.core.geometry.Triples;
import subscale.core.physics.Flow;
import subscale.core.physics.RigidMotions;
import subscale.core.space.ControlNet;
import subscale.core.space.WallFunction;
import subscale.parallel.operator.Domain;

/** The stress on a wall where all components share their functions, so that a control point has a whole force. */
final class EqualOrderStress implements WallStress {
    /**
     * Where the mean normal is shorter than this, as on a trailing edge, the loads of the two sides cancel and cannot
     * tell the pressure.
     */
    private static final double SHARP = 0.4;

    private final ConsistentFlux wall;
    private final Flow flow;
    private final Domain domain;
    private final double[] loads;

    /** For each point of the wall, where its force acts, counted from the centre of the torque. */
    private final double[][] arms;

    /**
     * An owned point on the seam of a sector, whose reaction is that of both sides.
     *
     * @param share the part of its function's area that lies beside the last side
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Shared(int entry, double share, double[] arm, double[] imageArm) {}

    private final List<Shared> seam = new ArrayList<>();

    /** {@code loads} is a vector to work in, which walls may share. Collective. */
    EqualOrderStress(ConsistentFlux wall, List<Double> centre, Flow flow, Domain domain, double[] loads) {
        this.wall = wall;
        this.flow = flow;
        this.domain = domain;
        this.loads = loads;
        arms = arms(centre);
        domain.mesh().sector().ifPresent(sector -> findSeam(sector, centre));
    }

    private void findSeam(Rotation sector, List<Double> centre) {
        Expr area = flow.pressure().load(new Vec(List.of(Expr.ONE)));
        double[] both = domain.load(wall.regions(), area, new Inputs());
        double[] first = domain.oneSidedLoad(wall.regions(), area);
        int dimension = centre.size();
        for (int i = 0; i < arms.length; i++) {
            int entry = wall.points()[i] * domain.space().fields();
            if (first[entry + dimension] < both[entry + dimension]) {
                double[] x = Arrays.copyOf(arms[i], 3);
                IntStream.range(0, dimension).forEach(d -> x[d] += centre.get(d));
                double[] image = sector.moved(x);
                seam.add(new Shared(
                        entry,
                        1 - first[entry + dimension] / both[entry + dimension],
                        arms[i],
                        IntStream.range(0, dimension)
                                .mapToDouble(d -> image[d] - centre.get(d))
                                .toArray()));
            }
        }
    }

    /**
     * The control points are the coefficients of the position, so with them a rotation is a test function and the
     * torque is consistent. A periodic coordinate is no spline; there a force acts at the centroid of its function.
     */
    private double[][] arms(List<Double> centre) {
        int dimension = centre.size();
        double[] positions = ControlNet.positions(domain.space());
        int[] points = wall.points();
        double[][] all = new double[points.length][dimension];
        for (int i = 0; i < points.length; i++) {
            for (int d = 0; d < dimension; d++) {
                all[i][d] = positions[3 * points[i] + d] - centre.get(d);
            }
        }
        List<double[]> periods = domain.mesh().periods();
        if (periods.isEmpty()) {
            return all;
        }
        // Only an arm from the axis of a sector turns across the seam as a vector does.
        List<Double> origin = domain.mesh()
                .sector()
                .map(sector -> sector.centre().subList(0, dimension))
                .orElse(centre);
        double[] moments = moments(RigidMotions.arm(origin));
        domain.ghosts().update(moments);
        IntStream.range(0, dimension)
                .filter(d -> periods.stream().anyMatch(period -> period[d] != 0))
                .forEach(d -> {
                    for (int i = 0; i < points.length; i++) {
                        int at = points[i] * domain.space().fields();
                        all[i][d] = moments[at + dimension] > 0
                                ? moments[at + d] / moments[at + dimension] + (origin.get(d) - centre.get(d))
                                : 0;
                    }
                });
        return all;
    }

    /** For each function, the integrals over the wall of a vector and then of 1. */
    private double[] moments(Vec vector) {
        Expr area = flow.pressure().load(new Vec(List.of(Expr.ONE)));
        return domain.load(wall.regions(), flow.velocity().load(vector).plus(area), new Inputs());
    }

    @Override
    public double[] resultants(Inputs inputs, boolean solved) {
        double[] resultants = new double[RigidMotions.count(domain.mesh().dimension())];
        wall.loads(inputs, solved, loads);
        for (int i = 0; i < arms.length; i++) {
            RigidMotions.addWork(loads, wall.points()[i] * domain.space().fields(), arms[i], resultants);
        }
        if (solved) {
            seam.forEach(point -> moveToImage(point, resultants));
        }
        return resultants;
    }

    /** That leaves the force along the axis and the torque about it as they are. */
    private void moveToImage(Shared point, double[] resultants) {
        double[] reaction = new double[3];
        Arrays.setAll(reaction, d -> d < point.arm.length ? point.share * wall.reaction(point.entry + d) : 0);
        RigidMotions.addWork(reaction, 0, point.arm, resultants);
        RigidMotions.addWork(
                Triples.times(-1, domain.mesh().sector().orElseThrow().turned(reaction)),
                0,
                point.imageArm,
                resultants);
    }

    @Override
    public WallValues values(List<Face> faces, boolean unbent) {
        int dimension = domain.mesh().dimension();
        int fields = domain.space().fields();
        int[] owned = Arrays.stream(wall.points())
                .filter(point -> point < domain.space().ownedPoints())
                .toArray();
        double[] moments = moments(Normal.vector(dimension));
        double[] areas = Arrays.stream(owned)
                .mapToDouble(point -> moments[point * fields + dimension])
                .toArray();
        double[][] normals = Arrays.stream(owned)
                .mapToObj(point -> Arrays.copyOfRange(moments, point * fields, point * fields + dimension))
                .toArray(double[][]::new);
        boolean[] sharp = new boolean[owned.length];
        IntStream.range(0, owned.length)
                .forEach(i -> sharp[i] = Triples.norm(Arrays.copyOf(normals[i], 3)) < SHARP * areas[i]);
        int p = flow.pressure().first();
        WallValues values = new WallValues(
                Arrays.stream(owned)
                        .mapToObj(point -> WallFunction.of(domain.space(), faces, point))
                        .toList(),
                areas,
                level -> {
                    Arrays.fill(loads, 0);
                    wall.loads(level.stage(), level.isSolved(), loads);
                    domain.ghosts().accumulate(loads);
                    double[] state = level.stage().vector(Level.STATE);
                    double zero = domain.mesh().isBox() ? 0 : wall.level(state, p);
                    double[][] stress = new double[1 + dimension][owned.length];
                    for (int i = 0; i < owned.length; i++) {
                        int at = owned[i] * fields;
                        double along = 0;
                        double square = 0;
                        for (int d = 0; d < dimension; d++) {
                            along += loads[at + d] * normals[i][d];
                            square += normals[i][d] * normals[i][d];
                        }
                        stress[0][i] = sharp[i] ? state[at + p] - zero : along / square;
                        for (int d = 0; d < dimension; d++) {
                            stress[1 + d][i] = (loads[at + d] - stress[0][i] * normals[i][d]) / areas[i];
                        }
                    }
                    return stress;
                });
        return turnedAtImages(
                !unbent
                        ? values
                        : WallStress.unbent(values, dimension, tensor -> Arrays.stream(
                                        domain.loads(wall.regions(), flow.velocity(), tensor))
                                .map(sums -> IntStream.range(0, dimension)
                                        .mapToObj(d -> IntStream.range(0, owned.length)
                                                .mapToDouble(i -> sums[owned[i] * fields + d] / areas[i])
                                                .toArray())
                                        .toArray(double[][]::new))
                                .toList()));
    }

    /** A wall may reach the last side of a sector and not the first, where its points are owned. */
    private WallValues turnedAtImages(WallValues values) {
        int[] images = IntStream.range(0, values.areas().length)
                .filter(i -> values.functions().get(i).isImage(domain.space().numbering()))
                .toArray();
        return new WallValues(
                values.functions(), values.areas(), values.sampler().andThen(stress -> {
                    for (int i : images) {
                        double[] shear = new double[3];
                        Arrays.setAll(shear, d -> 1 + d < stress.length ? stress[1 + d][i] : 0);
                        double[] turned = domain.mesh().sector().orElseThrow().turned(shear);
                        IntStream.range(1, stress.length).forEach(d -> stress[d][i] = turned[d - 1]);
                    }
                    return stress;
                }));
    }
}
