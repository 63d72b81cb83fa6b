package subscale.core.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Location;
import subscale.core.geometry.Patch;
import subscale.core.spline.Basis;

/**
 * The points that one block holds of a grid of {@link Stations}: a single point, a row along the span, a plane or a
 * lattice. Fields are evaluated there by sum factorisation. Unlike a kernel it needs no compiling, so that thousands of
 * small grids are cheap.
 */
public final class PointGrid implements BlockPoints {
    /** Arrays to work in, which grids share. */
    public static final class Scratch {
        private double[] one = {};
        private double[] other = {};
    }

    private final LocalBlock block;
    private final List<Stations> stations;
    private final int fields;
    private final Index from;
    private final Index count;

    /** The box of the functions that are not zero at the points. */
    private final Index firstFunction;

    private final Index functions;

    /** One over the NURBS weight function at each point; empty where the basis is polynomial. */
    private final double[] reciprocals;

    /** The Piola map at each point, if there is one. */
    private final List<double[][]> piola = new ArrayList<>();

    /** @param ofFields whether it prepares what {@link #evaluate} needs */
    private PointGrid(
            LocalBlock block, List<Stations> stations, int fields, Index from, Index count, boolean ofFields) {
        this.block = block;
        this.stations = stations;
        this.fields = fields;
        this.from = from;
        this.count = count;
        Patch patch = block.patch();
        firstFunction = Index.of(d -> patch.axis(d).first(stations.get(d).element(from.get(d))));
        functions = Index.of(d -> patch.axis(d).end(stations.get(d).element(from.get(d) + count.get(d) - 1)))
                .minus(firstFunction);
        reciprocals = new double[ofFields && block.weights().length > 0 ? size() : 0];
        if (reciprocals.length > 0) {
            spline(new double[0], WEIGHTS, Index.ORIGIN, reciprocals, 0, new Scratch());
            Arrays.setAll(reciprocals, i -> 1 / reciprocals[i]);
        }
        if (ofFields && patch.isPiolaMapped()) {
            forEach(at -> piola.add(patch.piola(IntStream.range(0, 3)
                    .mapToDouble(d -> stations.get(d).position(at.get(d)))
                    .toArray())));
        }
    }

    /** This rank's parts of a grid in a patch. Every point is in one part on one rank. */
    public static List<PointGrid> of(LocalSpace space, int patch, List<Stations> stations) {
        return space.blocks().stream()
                .filter(local -> local.block().patch() == patch)
                .flatMap(local -> in(local, space.fields(), stations).stream())
                .toList();
    }

    /** One block's part of a grid in its patch, if it has any. */
    public static Optional<PointGrid> in(LocalBlock local, int fields, List<Stations> stations) {
        Block block = local.block();
        Index from = Index.of(d -> stations.get(d).before(block.from().get(d)));
        Index count = Index.of(d -> stations.get(d).before(block.to().get(d))).minus(from);
        return count.volume() > 0
                ? Optional.of(new PointGrid(local, stations, fields, from, count, true))
                : Optional.empty();
    }

    /** The grid of a single point, on the one rank that holds it. */
    public static Optional<PointGrid> at(LocalSpace space, Location point) {
        Patch patch = space.mesh().patch(point.patch());
        return of(
                        space,
                        point.patch(),
                        Stream.of(0, 1, 2)
                                .map(d -> Stations.at(
                                        patch.axis(d), point.parameters().get(d)))
                                .toList())
                .stream()
                .findAny();
    }

    @Override
    public LocalBlock block() {
        return block;
    }

    @Override
    public double parameter(int point, int direction) {
        int stride = direction == 0 ? 1 : direction == 1 ? count.x() : count.x() * count.y();
        return stations.get(direction).position(from.get(direction) + point / stride % count.get(direction));
    }

    @Override
    public List<BlockPoints> parts(int most) {
        if (size() <= most) {
            return List.of(this);
        }
        int slowest = count.z() > 1 ? 2 : count.y() > 1 ? 1 : 0;
        int all = count.get(slowest);
        int step = Math.max(1, most / (size() / all));
        return IntStream.iterate(0, first -> first < all, first -> first + step)
                .mapToObj(first -> new PointGrid(
                        block,
                        stations,
                        fields,
                        from.with(slowest, from.get(slowest) + first),
                        count.with(slowest, Math.min(step, all - first)),
                        false))
                .flatMap(layers -> layers.parts(most).stream())
                .toList();
    }

    @Override
    public int size() {
        return Math.toIntExact(count.volume());
    }

    /** The stations of its first point. */
    public Index from() {
        return from;
    }

    /** Visits the points by their stations, in the order of the values. */
    public void forEach(Index.Visitor visitor) {
        count.forEach(at -> visitor.visit(from.plus(at)));
    }

    /** Sets {@code values[field][at + point]} for the leading scalar fields of a vector whose ghosts are current. */
    public void evaluate(double[] vector, double[][] values, int at, Scratch scratch) {
        for (int f = 0; f < values.length; f++) {
            double[] row = values[f];
            spline(vector, f, Index.ORIGIN, row, at, scratch);
            for (int i = 0; i < reciprocals.length; i++) {
                row[at + i] *= reciprocals[i];
            }
        }
        int dimension = block.patch().dimension();
        for (int i = 0; i < piola.size(); i++) {
            double u = values[0][at + i];
            double v = values[1][at + i];
            double w = dimension == 3 ? values[2][at + i] : 0;
            for (int c = 0; c < dimension; c++) {
                double[] row = piola.get(i)[c];
                values[c][at + i] = row[0] * u + row[1] * v + row[2] * w;
            }
        }
    }

    @Override
    public void spline(double[] vector, int field, Index order, double[] out, int at, Scratch scratch) {
        int most = Math.max(count.x(), functions.x()) * Math.max(count.y(), functions.y()) * functions.z();
        if (scratch.one.length < most) {
            scratch.one = new double[most];
            scratch.other = new double[most];
        }
        gather(vector, field, scratch.one);
        contract(0, table(0, field, order), scratch.one, scratch.other, 0, functions.y() * functions.z(), 1);
        contract(1, table(1, field, order), scratch.other, scratch.one, 0, functions.z(), count.x());
        contract(2, table(2, field, order), scratch.one, out, at, 1, count.x() * count.y());
    }

    private double[] table(int direction, int field, Index order) {
        return stations.get(direction)
                .values(order.get(direction), block.patch().isLowered(field, direction));
    }

    private void gather(double[] vector, int field, double[] out) {
        for (int k = 0, to = 0; k < functions.z(); k++) {
            for (int j = 0; j < functions.y(); j++) {
                int start = block.at(firstFunction.x(), firstFunction.y() + j, firstFunction.z() + k);
                for (int i = start; i < start + functions.x(); i++) {
                    out[to++] = block.coefficient(vector, fields, field, i);
                }
            }
        }
    }

    /** From [outer][function][inner] to [outer][station][inner]. */
    private void contract(int d, double[] table, double[] in, double[] out, int at, int outer, int inner) {
        Stations along = stations.get(d);
        Basis axis = block.patch().axis(d);

        int width = axis.degree() + 1;
        int inStride = functions.get(d) * inner;
        int outStride = count.get(d) * inner;
        // The longer of the two loops goes inside.
        boolean across = outer > inner;
        for (int s = 0; s < count.get(d); s++) {
            int station = from.get(d) + s;
            int source = (axis.first(along.element(station)) - firstFunction.get(d)) * inner;
            for (int n = 0; n < (across ? inner : outer); n++) {
                int i = source + n * (across ? 1 : inStride);
                int o = at + s * inner + n * (across ? 1 : outStride);
                int length = across ? outer : inner;
                int inStep = across ? inStride : 1;
                int outStep = across ? outStride : 1;
                if (width == 3) {
                    double first = table[3 * station];
                    double second = table[3 * station + 1];
                    double third = table[3 * station + 2];
                    for (int m = 0; m < length; m++, i += inStep, o += outStep) {
                        out[o] = first * in[i] + second * in[i + inner] + third * in[i + 2 * inner];
                    }
                } else {
                    for (int m = 0; m < length; m++, i += inStep, o += outStep) {
                        double sum = 0;
                        for (int a = 0; a < width; a++) {
                            sum += table[width * station + a] * in[i + a * inner];
                        }
                        out[o] = sum;
                    }
                }
            }
        }
    }
}
