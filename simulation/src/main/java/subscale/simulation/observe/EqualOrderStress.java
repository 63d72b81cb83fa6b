package subscale.simulation.observe;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.form.Normal;
import subscale.core.physics.Flow;
import subscale.core.physics.RigidMotions;
import subscale.core.space.ControlNet;
import subscale.parallel.operator.Domain;

/** The stress on a wall where all components share their functions, so that a control point has a whole force. */
final class EqualOrderStress implements WallStress {
    private final ConsistentFlux wall;
    private final Flow flow;
    private final Domain domain;
    private final double[] loads;

    /** For each point of the wall, where its force acts, counted from the centre of the torque. */
    private final double[][] arms;

    /** {@code loads} is a vector to work in, which walls may share. Collective. */
    EqualOrderStress(ConsistentFlux wall, List<Double> centre, Flow flow, Domain domain, double[] loads) {
        this.wall = wall;
        this.flow = flow;
        this.domain = domain;
        this.loads = loads;
        arms = arms(centre);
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
        double[] moments = moments(RigidMotions.arm(centre));
        domain.ghosts().update(moments);
        IntStream.range(0, dimension)
                .filter(d -> periods.stream().anyMatch(period -> period[d] != 0))
                .forEach(d -> {
                    for (int i = 0; i < points.length; i++) {
                        int at = points[i] * domain.space().fields();
                        all[i][d] = moments[at + dimension] > 0 ? moments[at + d] / moments[at + dimension] : 0;
                    }
                });
        return all;
    }

    /** For each function, the integrals over the wall of a position and then of 1. */
    private double[] moments(Vec position) {
        Expr area = flow.pressure().load(new Vec(List.of(Expr.ONE)));
        return domain.load(wall.regions(), flow.velocity().load(position).plus(area), new Inputs());
    }

    @Override
    public double[] resultants(Inputs inputs, boolean solved) {
        double[] resultants = new double[RigidMotions.count(domain.mesh().dimension())];
        wall.loads(inputs, solved, loads);
        for (int i = 0; i < arms.length; i++) {
            RigidMotions.addWork(loads, wall.points()[i] * domain.space().fields(), arms[i], resultants);
        }
        return resultants;
    }

    @Override
    public DoubleStream rows(Inputs inputs, boolean solved) {
        Arrays.fill(loads, 0);
        wall.loads(inputs, solved, loads);
        domain.ghosts().accumulate(loads);
        int dimension = domain.mesh().dimension();
        int fields = domain.space().fields();
        double[] moments = moments(Vec.of(dimension, d -> Coordinate.along(d).expr()));
        double[] normals = domain.load(wall.regions(), flow.velocity().load(Normal.vector(dimension)), new Inputs());
        return Arrays.stream(wall.points())
                .filter(point -> point < domain.space().ownedPoints())
                .boxed()
                .flatMapToDouble(point -> {
                    int at = point * fields;
                    double area = moments[at + dimension];
                    double length = Math.sqrt(IntStream.range(0, dimension)
                            .mapToDouble(d -> normals[at + d] * normals[at + d])
                            .sum());
                    double push = IntStream.range(0, dimension)
                            .mapToDouble(d -> loads[at + d] * normals[at + d] / length)
                            .sum();
                    return Stream.of(
                                    DoubleStream.of((double) domain.space().number(point)),
                                    IntStream.range(0, dimension).mapToDouble(d -> moments[at + d] / area),
                                    DoubleStream.of(area, push / length),
                                    IntStream.range(0, dimension)
                                            .mapToDouble(d -> (loads[at + d] - push * normals[at + d] / length) / area))
                            .flatMapToDouble(Function.identity());
                });
    }
}
