package subscale.simulation.mean;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import subscale.core.analysis.Moments;
import subscale.core.form.Field;
import subscale.core.geometry.Location;
import subscale.core.physics.Homogeneity;
import subscale.core.space.Index;
import subscale.core.space.LocalSpace;
import subscale.core.space.PointGrid;
import subscale.core.space.Stations;
import subscale.parallel.operator.Domain;
import subscale.simulation.observe.FieldMoments;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.statistics.Reduction;
import subscale.simulation.statistics.Sampler;
import subscale.simulation.statistics.Sites;

/** Samples the fields on grids of points, and pools them into the moments at sites. */
final class GridSampler implements Sampler {
    /** A grid whose vectors are turned about z. */
    private record Turned(PointGrid grid, double cos, double sin) {}

    /** Collects the grids. */
    static final class Grids {
        private final Domain domain;
        private final Homogeneity homogeneity;
        private final List<Turned> grids = new ArrayList<>();
        private final Map<List<Integer>, Stations> gauss = new HashMap<>();
        private final LongStream.Builder numbers = LongStream.builder();
        private final DoubleStream.Builder weights = DoubleStream.builder();

        Grids(Domain domain, Homogeneity homogeneity) {
            this.domain = domain;
            this.homogeneity = homogeneity;
        }

        /**
         * Adds a grid of a patch, with the method's Gauss points in place of its stations along homogeneous directions.
         */
        void add(int patch, IntFunction<Stations> given, double angle, ToLongFunction<Index> site) {
            List<Stations> stations = Stream.of(0, 1, 2)
                    .map(d -> homogeneity.has(d)
                            ? gauss.computeIfAbsent(
                                    List.of(patch, d),
                                    key -> Stations.gauss(
                                            domain.mesh().patch(patch).axis(d),
                                            domain.mesh()
                                                    .quadraturePoints(domain.mesh()
                                                            .patch(patch)
                                                            .axis(d))))
                            : given.apply(d))
                    .toList();
            for (PointGrid grid : PointGrid.of(domain.space(), patch, stations)) {
                grids.add(new Turned(grid, Math.cos(angle), Math.sin(angle)));
                grid.forEach(at -> {
                    numbers.add(site.applyAsLong(Index.of(d -> homogeneity.has(d) ? 0 : at.get(d))));
                    weights.add(stations.get(0).weight(at.x())
                            * stations.get(1).weight(at.y())
                            * stations.get(2).weight(at.z()));
                });
            }
        }

        LocalSpace space() {
            return domain.space();
        }

        /** The station of a point along one direction. */
        Stations through(Location point, int direction) {
            return Stations.at(
                    domain.mesh().patch(point.patch()).axis(direction),
                    point.parameters().get(direction));
        }

        List<PointGrid> points() {
            return grids.stream().map(Turned::grid).toList();
        }

        /** Pools values at the points. Collective, and the last use of the grids. */
        Reduction reduction(Sites sites, Moments moments) {
            return new Reduction(
                    domain.ranks(),
                    sites,
                    moments,
                    numbers.build().toArray(),
                    weights.build().toArray());
        }
    }

    private final Domain domain;
    private final Turned[] grids;
    private final Reduction reduction;
    private final int members;
    private final List<Integer> floating;
    private final int[] vectors;
    private final double[][] values;
    private final PointGrid.Scratch scratch = new PointGrid.Scratch();

    /** Collective. */
    GridSampler(Grids all, Sites sites, FieldMoments moments, List<Integer> floating) {
        domain = all.domain;
        grids = all.grids.toArray(Turned[]::new);
        this.floating = floating;
        reduction = all.reduction(sites, moments.moments());
        members = moments.moments().members();
        vectors = moments.fields().stream()
                .filter(field -> field.components() > 1)
                .mapToInt(Field::first)
                .toArray();
        values = new double[moments.names().size()]
                [all.points().stream().mapToInt(PointGrid::size).sum()];
    }

    /** The memory of a sampler with this many points, and of those of some formulas. */
    static double bytes(double points, FieldMoments moments, int formulas) {
        return Double.BYTES * points * (moments.names().size() + 3 + MeanFormula.PER_POINT * formulas);
    }

    @Override
    public double[] take(TimeLevel level) {
        double[] vector = level.state().values();
        int at = 0;
        for (Turned each : grids) {
            each.grid.evaluate(vector, values, at, scratch);
            int end = at + each.grid.size();
            for (int v = 0; v < vectors.length && each.cos != 1; v++) {
                double[] x = values[vectors[v]];
                double[] y = values[vectors[v] + 1];
                for (int i = at; i < end; i++) {
                    double turned = each.cos * x[i] - each.sin * y[i];
                    y[i] = each.sin * x[i] + each.cos * y[i];
                    x[i] = turned;
                }
            }
            at = end;
        }
        double[] sample = reduction.reduce(values);
        for (int field : floating) {
            double shift = domain.mean(vector, field);
            for (int i = field; i < sample.length; i += members) {
                sample[i] -= shift;
            }
        }
        return sample;
    }
}
