package subscale.parallel.boundary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.core.geometry.Triples;
import subscale.core.physics.LawOfTheWall;
import subscale.core.physics.Model;
import subscale.core.physics.WallModel;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.Block;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.space.Numbering;
import subscale.core.space.PointGrid;
import subscale.core.space.Stations;
import subscale.core.space.WallFunction;
import subscale.core.spline.Basis;
import subscale.parallel.exchange.Route;
import subscale.parallel.operator.AuxiliaryInput;
import subscale.parallel.operator.Domain;

/**
 * Works out the fields of a {@link WallModel}. Each function of the wall has two matching points on the mesh line that
 * leaves the wall at its centre. The rank that holds such a point applies the law, and the function's
 * owner takes the mean. A step takes the flow of the last time level, so there is nothing to keep.
 */
public final class ModelledWall implements AuxiliaryInput {
    /**
     * @param near whether it is the point in the first element, and no matching point
     * @param image whether its function is on the last side of a sector
     * @param wall the wall's velocity, and then its scalar
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Match(double[] normal, double distance, boolean near, boolean image, AtPoint wall) {}

    // What a point sends: from a matching point, the stress, the flux and the differences that drive them; from the
    // near point, its own differences.
    private static final int FLUX = 3;
    private static final int SPEED = 4;
    private static final int EXCESS = 5;
    private static final int NEAR = 6;
    private static final int NEAR_EXCESS = 9;
    private static final int WIDTH = 10;

    /** The depth of the near point, in elements. */
    private static final double NEAR_DEPTH = 1.0 / 3;

    /** The share of the driving difference by which the near point may pass the wall's own value. */
    private static final double OVERSHOOT = 0.25;

    /** A stream with a smaller Reynolds number at the matching point is the tail of a formula, and counts as rest. */
    private static final double AT_REST = 1e-9;

    private final Domain domain;
    private final WallModel model;
    private final double viscosity;
    private final Optional<Model.Scalar> scalar;
    private final int dimension;
    private final int members;
    private final List<PointGrid> grids = new ArrayList<>();
    private final List<Match> matches = new ArrayList<>();
    private final PointGrid.Scratch scratch = new PointGrid.Scratch();
    private final double[][] flow;
    private final double[] relative = new double[3];
    private final Route route;

    /** The results at the matching points here, and their sums at the owned points that have some. */
    private final double[] results;

    private final double[] sums;
    private final int[] points;
    private final double[] counts;

    private final IdentityHashMap<Level, double[]> vectors = new IdentityHashMap<>();
    private final double[][] targets;
    private final int[] places;
    private final double[] before;
    private boolean lagged;

    /** Collective. */
    public ModelledWall(
            Domain domain,
            List<Face> faces,
            WallModel model,
            Vec velocity,
            double viscosity,
            Optional<Model.Scalar> carried) {
        this.domain = domain;
        this.model = model;
        this.viscosity = viscosity;
        scalar = carried.filter(some -> model.scalar().isPresent());
        dimension = model.dimension();
        members = dimension + (scalar.isPresent() ? 1 : 0);
        List<Expr> ofWall = Stream.concat(velocity.entries().stream(), model.scalar().stream())
                .toList();
        Route.Requests requests = new Route.Requests(domain.ranks());
        faces.forEach(face -> add(face, ofWall, requests));
        Map<Integer, Integer> owned = new LinkedHashMap<>();
        route = new Route(
                domain.ranks(),
                requests,
                number -> owned.computeIfAbsent(domain.space().find(number), point -> owned.size()),
                WIDTH);
        points = owned.keySet().stream().mapToInt(Integer::intValue).toArray();
        flow = new double[scalar.map(some -> some.field().first() + 1).orElse(dimension)][matches.size()];
        results = new double[matches.size() * WIDTH];
        sums = new double[points.length * WIDTH];
        counts = new double[sums.length];
        Arrays.setAll(results, i -> matches.get(i / WIDTH).near == (i % WIDTH >= NEAR) ? 1 : 0);
        route.addBackward(results, counts);
        Arrays.fill(results, 0);
        before = domain.vectors().create();
        model.levels().forEach(level -> vectors.put(level, domain.vectors().create()));
        targets = IntStream.range(0, members)
                .mapToObj(m -> vectors.get(model.slot(m).level()))
                .toArray(double[][]::new);
        places = IntStream.range(0, members).map(m -> model.slot(m).field()).toArray();
    }

    /** One grid serves all the functions whose matching points share their parameter across the wall. */
    private void add(Face face, List<Expr> ofWall, Route.Requests requests) {
        Mesh mesh = domain.mesh();
        Numbering numbering = domain.space().numbering();
        Patch patch = mesh.patch(face.patch());
        int across = face.side().direction();
        int curved =
                model.height().isPresent() ? patch.shape().map(Shape::dimension).orElse(0) : 0;
        Index first = Index.of(d -> patch.placeOf(dimension, d, 0));
        ToDoubleBiFunction<Integer, Integer> centre =
                (d, place) -> new WallFunction(face, first.with(d, place)).parameters(mesh, numbering)[d];
        List<List<Integer>> along = Stream.of(0, 1, 2)
                .map(d -> IntStream.range(
                                0, d == across ? 1 : patch.axis(d).lower().functions())
                        .mapToObj(f -> patch.placeOf(dimension, d, f))
                        .sorted(Comparator.comparingDouble(place -> centre.applyAsDouble(d, place)))
                        .toList())
                .toList();
        List<Stations> whole = Stream.of(0, 1, 2)
                .map(d -> Stations.at(
                        patch.axis(d),
                        along.get(d).stream()
                                .mapToDouble(place -> centre.applyAsDouble(d, place))
                                .toArray()))
                .toList();
        int layer = face.side().isUpper() ? numbering.lattice(face.patch()).get(across) - 1 : first.get(across);
        starts(face, whole, curved).forEach(start -> {
            double[] matching = matching(
                    patch,
                    face.side(),
                    IntStream.range(0, 3)
                            .mapToDouble(d -> whole.get(d).position(start.get(d)))
                            .toArray());
            List<Stations> stations = Stream.of(0, 1, 2)
                    .map(d -> d == across
                            ? Stations.at(patch.axis(d), matching)
                            : d < curved
                                    ? Stations.at(patch.axis(d), whole.get(d).position(start.get(d)))
                                    : whole.get(d))
                    .toList();
            for (PointGrid grid : PointGrid.of(domain.space(), face.patch(), stations)) {
                grids.add(grid);
                grid.forEach(at -> {
                    Index station = start.plus(at).with(across, 0);
                    Index function =
                            Index.of(d -> d == across ? layer : along.get(d).get(station.get(d)));
                    long number = numbering.number(face.patch(), function);
                    requests.add(matches.size(), domain.owner(number), number);
                    double[] parameters = IntStream.range(0, 3)
                            .mapToDouble(d -> whole.get(d).position(station.get(d)))
                            .toArray();
                    double[] foot = patch.position(parameters);
                    double[] normal = patch.inwardNormal(face.side(), parameters);
                    parameters[across] = matching[at.get(across)];
                    boolean near = at.get(across) == (face.side().isUpper() ? 2 : 0);
                    matches.add(new Match(
                            normal,
                            Triples.dot(Triples.minus(patch.position(parameters), foot), normal),
                            near,
                            numbering.isImage(face.patch(), function),
                            new AtPoint(ofWall, foot)));
                });
            }
        });
    }

    /** The stations, in the directions in which a patch is curved, whose lines from the wall pass through this rank. */
    private Stream<Index> starts(Face face, List<Stations> whole, int curved) {
        IntPredicate varies = d -> d < curved && d != face.side().direction();
        Stream.Builder<Index> starts = Stream.builder();
        for (LocalBlock local : domain.space().blocks()) {
            Block block = local.block();
            if (block.patch() == face.patch()) {
                Index from = Index.of(
                        d -> varies.test(d) ? whole.get(d).before(block.from().get(d)) : 0);
                Index to = Index.of(
                        d -> varies.test(d) ? whole.get(d).before(block.to().get(d)) : 1);
                to.minus(from).forEach(at -> starts.add(from.plus(at)));
            }
        }
        return starts.build().distinct().sorted(Comparator.comparingLong(Index.of(d -> whole.get(d)
                .size())::flatten));
    }

    /**
     * The near point, and two matching points an element apart, so that the shortest wave cancels. In a patch of few
     * elements they stay near the
     * wall.
     */
    private double[] matching(Patch patch, Side side, double[] foot) {
        Basis axis = patch.axis(side.direction());
        int n = axis.elements();
        double elements = Math.min(WallModel.ELEMENTS, n / 2.0);
        double place = side.isUpper() ? n - elements : elements;
        if (model.height().isPresent()) {
            double at = patch.parameterAt(side, model.height().getAsDouble(), foot);
            place = axis.elementAt(at) + (at - axis.breakAt(axis.elementAt(at))) / axis.width(axis.elementAt(at));
        }
        double half = Math.min(0.5, Math.min(place, n - place) / 2);
        double depth = NEAR_DEPTH * Math.min(1, Math.min(place, n - place) - half);
        return DoubleStream.of(place - half, place + half, side.isUpper() ? n - depth : depth)
                .sorted()
                .map(at -> axis.position(Math.min(n - 1, (int) at), 2 * (at - Math.min(n - 1, (int) at)) - 1))
                .toArray();
    }

    @Override
    public void beginStep(Inputs last) {
        lagged = true;
        evaluate(last);
    }

    @Override
    public void addTo(Inputs inputs) {
        if (!lagged) {
            evaluate(inputs);
        }
        inputs.with(model.before(), before);
        for (int m = 0; m < members; m++) {
            inputs.with(model.levels().get(Math.min(m, model.levels().size() - 1)), targets[m]);
        }
    }

    private void evaluate(Inputs inputs) {
        Vectors.copy(inputs.vector(Level.STATE), before);
        for (int g = 0, at = 0; g < grids.size(); at += grids.get(g++).size()) {
            grids.get(g).evaluate(inputs.vector(Level.STATE), flow, at, scratch);
        }
        double time = inputs.value(Coordinate.T);
        for (int i = 0; i < matches.size(); i++) {
            apply(i, matches.get(i), time);
        }
        Arrays.fill(sums, 0);
        route.addBackward(results, sums);
        int fields = domain.space().fields();
        for (int i = 0; i < sums.length; i++) {
            sums[i] /= counts[i];
        }
        for (int i = 0; i < points.length; i++) {
            store(i * WIDTH, points[i] * fields);
        }
        for (int k = 0; k < Math.min(members, model.levels().size()); k++) {
            domain.ghosts().update(targets[k]);
        }
    }

    /**
     * Where no eddies carry them away, the stress and the flux would drive the first element past the wall's own
     * values.
     */
    private void store(int at, int point) {
        double along = 0;
        double square = 0;
        for (int c = 0; c < dimension; c++) {
            along += sums[at + NEAR + c] * sums[at + c];
            square += sums[at + c] * sums[at + c];
        }
        double kept = kept(along, Math.sqrt(square) * sums[at + SPEED]);
        for (int c = 0; c < dimension; c++) {
            targets[c][point + places[c]] = kept * sums[at + c];
        }
        if (scalar.isPresent()) {
            targets[dimension][point + places[dimension]] =
                    sums[at + FLUX] * kept(sums[at + NEAR_EXCESS], sums[at + EXCESS]);
        }
    }

    private static double kept(double near, double matching) {
        return matching == 0 ? 1 : Math.max(0, Math.min(1, 1 + near / matching / OVERSHOOT));
    }

    private void apply(int i, Match match, double time) {
        double[] wall = match.wall.at(time);
        for (int c = 0; c < dimension; c++) {
            relative[c] = flow[c][i] - wall[c];
        }
        double across = Triples.dot(relative, match.normal);
        for (int c = 0; c < dimension; c++) {
            relative[c] -= across * match.normal[c];
        }
        if (match.image) {
            domain.space().images().turnVectorBack(relative, 0);
        }
        double excess = scalar.isPresent() ? wall[dimension] - flow[flow.length - 1][i] : 0;
        int at = i * WIDTH;
        if (match.near) {
            System.arraycopy(relative, 0, results, at + NEAR, dimension);
            results[at + NEAR_EXCESS] = excess;
            return;
        }
        double speed = Triples.norm(relative);
        double uTau = speed * match.distance > AT_REST * viscosity
                ? LawOfTheWall.frictionVelocity(speed, match.distance, viscosity, model.roughness())
                : 0;
        for (int c = 0; c < dimension; c++) {
            results[at + c] = speed > 0 ? uTau * uTau * relative[c] / speed : 0;
        }
        results[at + SPEED] = speed;
        results[at + EXCESS] = excess;
        results[at + FLUX] = scalar.isPresent()
                ? excess
                        * LawOfTheWall.conductance(
                                uTau, match.distance, viscosity, scalar.get().diffusivity())
                : 0;
    }
}
