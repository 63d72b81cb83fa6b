package subscale.simulation.mean;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.form.HeldMean;
import subscale.core.geometry.Face;
import subscale.core.geometry.Triples;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.Homogeneity;
import subscale.io.casefile.sections.ScalesSection;
import subscale.parallel.operator.Forcing;
import subscale.simulation.setup.Setup;

/**
 * Where a flow goes on the whole, which gives drag, lift and skin friction their directions.
 *
 * @param direction a unit vector; about an axis, its components are radial, azimuthal and axial
 * @param inlet the middle of the inflow, if there is one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record MainStream(Kind kind, double[] direction, double[] lift, Optional<double[]> inlet) {
    private static final int TIMES = 75;

    /** Without a stream, x stands in for it. */
    enum Kind {
        STRAIGHT,
        AROUND,
        NONE
    }

    /** That of the case's {@code [scales]}, or else of its inflow, its driving force or its moving walls. */
    public static MainStream of(Setup setup, ScalesSection scales, Homogeneity homogeneity) {
        List<Face> inlets = moving(setup, BoundaryCondition.Kind.INFLOW)
                .flatMap(name -> setup.mesh().boundary(name).stream())
                .toList();
        Optional<double[]> straight = scales.stream()
                .map(MainStream::array)
                .or(() -> boundaryVelocity(setup, BoundaryCondition.Kind.INFLOW))
                .or(() -> driving(setup))
                .or(() -> boundaryVelocity(setup, BoundaryCondition.Kind.WALL));
        Kind kind = straight.isPresent() ? Kind.STRAIGHT : homogeneity.azimuth().isPresent() ? Kind.AROUND : Kind.NONE;
        double[] direction = straight.orElse(kind == Kind.AROUND ? new double[] {0, 1, 0} : new double[] {1, 0, 0});
        double[] left = {0 - direction[1], direction[0], 0};
        return new MainStream(
                kind,
                direction,
                scales.lift()
                        .map(MainStream::array)
                        .orElse(Triples.norm(left) > 1e-6 ? Triples.unit(left) : new double[] {0, 1, 0}),
                inlets.isEmpty()
                        ? Optional.empty()
                        : Optional.of(Columns.of(3, c -> inlets.stream()
                                .mapToDouble(face -> setup.mesh().pointOn(face, 0.5, 0.5)[c])
                                .average()
                                .orElseThrow())));
    }

    private static double[] array(List<Double> list) {
        return list.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static Stream<String> moving(Setup setup, BoundaryCondition.Kind kind) {
        return setup.boundaries().entrySet().stream()
                .filter(named -> named.getValue().type() == kind
                        && named.getValue().fields().containsKey("velocity")
                        && !named.getValue().isWallAtRest())
                .map(Map.Entry::getKey);
    }

    /** Walls that move against each other give the direction of the fastest, and one that spins gives none. */
    private static Optional<double[]> boundaryVelocity(Setup setup, BoundaryCondition.Kind kind) {
        return moving(setup, kind)
                .flatMap(name -> {
                    List<Expr> velocity = Objects.requireNonNull(
                                    setup.boundaries().get(name))
                            .fields()
                            .getOrDefault("velocity", List.of());
                    double[] sum = new double[3];
                    double speeds = 0;
                    for (Face face : setup.mesh().boundary(name)) {
                        for (double fraction : new double[] {0.1, 0.5, 0.9}) {
                            double[] u = at(velocity, setup.mesh().pointOn(face, fraction, 0.5));
                            Arrays.setAll(sum, c -> sum[c] + u[c]);
                            speeds += Triples.norm(u);
                        }
                    }
                    // What crosses the axis of a sector cancels over the whole.
                    double[] net = setup.mesh()
                            .sector()
                            .map(sector -> sector.axial(sum))
                            .orElse(sum);
                    return Triples.norm(net) > 0.5 * speeds ? Stream.<double[]>of(net) : Stream.<double[]>empty();
                })
                .max(Comparator.comparingDouble(Triples::norm))
                .map(Triples::unit);
    }

    /** Only a force along a period drives a stream; gravity between walls does not. */
    private static Optional<double[]> driving(Setup setup) {
        double[] middle = setup.mesh()
                .patch(0)
                .position(Columns.of(
                        3,
                        d -> setup.mesh().patch(0).axis(d).breakAt(0)
                                + 0.37 * setup.mesh().patch(0).axis(d).length()));
        double[] force = new double[3];
        for (Forcing forcing : setup.forcings()) {
            double[] part = at(forcing.force().entries(), middle);
            IntStream.range(0, 3)
                    .filter(d -> setup.mesh().periods().stream().anyMatch(period -> period[d] != 0))
                    .forEach(d -> force[d] += part[d]);
        }
        return Optional.of(
                        setup.mesh().sector().map(sector -> sector.axial(force)).orElse(force))
                .filter(some -> Triples.norm(some) > 0)
                .map(Triples::unit);
    }

    /**
     * The median over times of every size, which needs no end of the run and is not misled by an oscillation. The
     * source that holds a mean counts with the sign of that mean, and the fields count as zero.
     */
    private static double[] at(List<Expr> vector, double[] x) {
        List<double[]> all = IntStream.range(0, Expr.symbols(vector).contains(Coordinate.T) ? TIMES : 1)
                .mapToObj(k -> at(vector, x, Math.exp(0.37 * (k - TIMES / 2.0))))
                .filter(value -> Triples.norm(value) > 0)
                .toList();
        return Columns.of(3, c -> all.stream()
                .mapToDouble(value -> value[c])
                .sorted()
                .skip(all.size() / 2)
                .findFirst()
                .orElse(0));
    }

    private static double[] at(List<Expr> vector, double[] x, double time) {
        return Columns.of(
                3,
                c -> c >= vector.size()
                        ? 0
                        : vector.get(c)
                                .evaluate(symbol -> symbol instanceof HeldMean held
                                        ? Math.signum(held.mean())
                                        : symbol == Coordinate.T
                                                ? time
                                                : symbol instanceof Coordinate axis
                                                        ? x[
                                                                List.of(Coordinate.X, Coordinate.Y, Coordinate.Z)
                                                                        .indexOf(axis)]
                                                        : 0));
    }

    public boolean isNone() {
        return kind == Kind.NONE;
    }

    /** The coordinate that places along the stream are given by. */
    int axis() {
        return IntStream.range(0, 3)
                .boxed()
                .max(Comparator.comparingDouble(d -> Math.abs(direction[d])))
                .orElseThrow();
    }
}
