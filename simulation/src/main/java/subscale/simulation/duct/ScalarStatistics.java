package subscale.simulation.duct;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.kernel.Integrals;
import subscale.core.physics.BoundaryFlux;
import subscale.core.physics.Duct;
import subscale.core.physics.WallModel;
import subscale.parallel.operator.Domain;
import subscale.simulation.observe.BoundaryFluxes;
import subscale.simulation.observe.TimeLevel;

/**
 * The statistics of a passive scalar in a duct. After the layout's own numbers, a sample holds the volume mean of uφ
 * and the flux into the fluid at each wall.
 *
 * <p>From a wall with the flux q, φ⁺ = (φ_wall − φ)/φ_τ with φ_τ = q/u_τ. Two walls are weighted by |q|, which folds
 * symmetric and antisymmetric profiles alike and leaves out an insulated wall.
 */
record ScalarStatistics(DuctLayout layout, Field scalar) {
    private static final String BY_WALL = "scalar";

    static Optional<ScalarStatistics> of(DuctLayout layout) {
        return layout.setup().model().scalar().map(scalar -> new ScalarStatistics(layout, scalar.field()));
    }

    int length() {
        return 1 + layout.walls().size();
    }

    /** Between flux walls the level may drift, which would count as fluctuation. Collective. */
    void removeDrift(Domain domain, double[] values) {
        if (layout.setup().model().fluxes().stream().allMatch(BoundaryFlux::given)) {
            domain.removeMean(values, scalar.first());
        }
    }

    /** Gives the numbers that follow the layout's, from a time level and its values. Collective. */
    BiFunction<TimeLevel, double[], double[]> sampler(Domain domain) {
        Duct duct = layout.duct();
        Expr along = layout.setup().flow().velocity().value().get(duct.direction());
        Integrals carried =
                new Integrals(domain.kernels(), domain.kernels().volume(), List.of(along.times(scalar.scalar())));
        double area =
                domain.volume() / duct.volumePerWallArea() / layout.walls().size();
        return (level, values) -> DoubleStream.concat(
                        DoubleStream.of(domain.ranks().sum(carried.totals(Inputs.of(values, 0))[0]) / domain.volume()),
                        layout.walls().values().stream().mapToDouble(boundaries -> inflow(level, boundaries) / area))
                .toArray();
    }

    private double inflow(TimeLevel level, List<String> boundaries) {
        return boundaries.stream()
                .mapToDouble(name -> level.measured().columns().getOrDefault(BoundaryFluxes.column(scalar, name), 0.0))
                .sum();
    }

    void addResults(WallUnits to) {
        List<String> names = List.copyOf(layout.walls().keySet());
        List<Side> sides = IntStream.range(0, names.size())
                .mapToObj(k -> new Side(layout, to.mean, k, to.mean[layout.length() + 1 + k]))
                .toList();
        double[] y = Objects.requireNonNull(to.results.get(WallUnits.MAIN + "/y"));
        to.heights(BY_WALL, y.length, j -> y[j]);
        for (Side side : sides) {
            String name = names.get(side.wall());
            to.column(BY_WALL, "mean_" + name, y.length, j -> side.of(ScalarMoment.S, j));
            to.column(BY_WALL, "rms_" + name, y.length, side::rms);
            to.scalar("scalar_flux_" + name, side.flux());
        }
        if (!layout.setup().model().fluxes().isEmpty()) {
            addWallUnits(to, sides, y.length);
        }
    }

    private void addWallUnits(WallUnits to, List<Side> sides, int rows) {
        double flux = sides.stream().mapToDouble(side -> Math.abs(side.flux())).sum();
        Function<ToDoubleFunction<Side>, Double> plus = quantity -> sides.stream()
                        .mapToDouble(side -> Math.signum(side.flux()) * quantity.applyAsDouble(side))
                        .sum()
                * to.uTau
                / flux;
        to.column(
                WallUnits.MAIN,
                "scalar_plus",
                rows,
                j -> plus.apply(side -> side.atWall() - side.of(ScalarMoment.S, j)));
        to.column(
                WallUnits.MAIN,
                "scalar_rms_plus",
                rows,
                j -> plus.apply(side -> Math.signum(side.flux()) * side.rms(j)));
        to.column(
                WallUnits.MAIN,
                "u_scalar_plus",
                rows,
                j -> -to.sense * plus.apply(side -> side.covariance(ScalarMoment.US, ScalarMoment.U, j)) / to.uTau);
        to.column(
                WallUnits.MAIN,
                "v_scalar_plus",
                rows,
                j -> -plus.apply(side -> side.covariance(ScalarMoment.VS, ScalarMoment.V, j)) / to.uTau);
        double perWall =
                flux / (double) sides.stream().filter(side -> side.flux() != 0).count();
        to.scalar("scalar_wall_flux", perWall);
        to.scalar("scalar_tau", perWall / to.uTau);
        double mixed = to.mean[layout.length()] / to.mean[DuctLayout.BULK];
        double bulkPlus = plus.apply(side -> side.atWall() - mixed);
        to.scalar("scalar_bulk_plus", bulkPlus);
        // What passes from wall to wall is measured against their difference, so that conduction gives 1.
        boolean across = sides.get(0).flux() * sides.get(sides.size() - 1).flux() < 0;
        double diffusivity = layout.setup().model().scalar().orElseThrow().diffusivity();
        to.scalar("nusselt", 2 * to.h * to.uTau / (diffusivity * (across ? 2 : 1) * bulkPlus));
    }

    /** The mean sample, seen from one wall. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Side(DuctLayout layout, double[] mean, int wall, double flux) {
        double of(ScalarMoment moment, int row) {
            return layout.fromWall(mean, wall, moment, row);
        }

        /** The resolved scalar slips on a modelled wall, as the velocity does. */
        double atWall() {
            String name = List.copyOf(layout.walls().values()).get(wall).get(0);
            return Objects.requireNonNull(layout.setup().boundaries().get(name))
                    .wallModel()
                    .flatMap(WallModel::scalar)
                    .filter(Expr::isConstant)
                    .map(Expr::value)
                    .orElseGet(() -> of(ScalarMoment.S, 0));
        }

        double covariance(ScalarMoment product, ScalarMoment factor, int row) {
            return of(product, row) - of(factor, row) * of(ScalarMoment.S, row);
        }

        double rms(int row) {
            return Math.sqrt(Math.max(0, covariance(ScalarMoment.S2, ScalarMoment.S, row)));
        }
    }
}
