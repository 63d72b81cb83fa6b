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
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Normal;
import subscale.core.physics.Flow;
import subscale.parallel.operator.Domain;

/** The stress on a wall where all components share their functions, so that a control point has a whole force. */
final class EqualOrderStress implements WallStress {
    private final ConsistentFlux wall;
    private final Flow flow;
    private final Domain domain;
    private final double[] loads;

    /** {@code loads} is a vector to work in, which walls may share. */
    EqualOrderStress(ConsistentFlux wall, Flow flow, Domain domain, double[] loads) {
        this.wall = wall;
        this.flow = flow;
        this.domain = domain;
        this.loads = loads;
    }

    @Override
    public double[] force(Inputs inputs, boolean solved) {
        double[] force = new double[domain.mesh().dimension()];
        wall.loads(inputs, solved, loads);
        for (int point : wall.points()) {
            for (int c = 0; c < force.length; c++) {
                force[c] += loads[point * domain.space().fields() + c];
            }
        }
        return force;
    }

    @Override
    public DoubleStream rows(Inputs inputs, boolean solved) {
        Arrays.fill(loads, 0);
        wall.loads(inputs, solved, loads);
        domain.ghosts().accumulate(loads);
        int dimension = domain.mesh().dimension();
        int fields = domain.space().fields();
        Field w = flow.velocity();
        Expr positionAndArea = w.load(Vec.of(dimension, d -> Coordinate.along(d).expr()))
                .plus(flow.pressure().load(new Vec(List.of(Expr.ONE))));
        double[] moments = domain.load(wall.regions(), positionAndArea, new Inputs());
        double[] normals = domain.load(wall.regions(), w.load(Normal.vector(dimension)), new Inputs());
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
