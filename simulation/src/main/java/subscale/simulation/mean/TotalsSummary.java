package subscale.simulation.mean;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.analysis.Moments;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Triples;
import subscale.core.physics.BoundaryFlux;
import subscale.core.physics.Model;
import subscale.core.physics.RigidMotions;
import subscale.io.casefile.sections.ScalesSection;
import subscale.simulation.observe.Walls;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.Window;

/** The entries of the summary that follow from the means of the history's columns. */
record TotalsSummary(Setup setup, TotalsLayout layout, ScalesSection scales, MainStream stream) {
    Map<String, Object> ofVolume(Window window) {
        return estimates(window, this::addOfVolume);
    }

    Map<String, Object> ofWalls(Window window) {
        Map<String, Object> walls = new LinkedHashMap<>();
        Stream.concat(
                        layout.forces.keySet().stream(),
                        layout.fluxes.keySet().stream().map(BoundaryFlux::boundary))
                .distinct()
                .forEach(wall -> {
                    double area = scales.scalar().isPresent() ? area(wall) : Double.NaN;
                    walls.put(Walls.plain(wall), estimates(window, (mean, add) -> addOfWall(wall, area, mean, add)));
                });
        return walls;
    }

    private double area(String wall) {
        return setup.mesh().boundaries().getOrDefault(wall, List.of()).stream()
                .mapToDouble(face -> Measure.of(setup.mesh().patch(face.patch()), face.side()))
                .sum();
    }

    private static Map<String, Object> estimates(
            Window window, BiConsumer<double[], BiConsumer<String, Double>> results) {
        return Columns.entries(window.batches().estimate(mean -> {
            Map<String, double[]> all = new LinkedHashMap<>();
            results.accept(mean, (name, value) -> all.put(name, new double[] {value}));
            return all;
        }));
    }

    private void addOfVolume(double[] mean, BiConsumer<String, Double> add) {
        add.accept("kinetic_energy", mean[TotalsLayout.ENERGY]);
        add.accept(
                "kinetic_energy_rms",
                Moments.rms(layout.moments.covariance(mean, 0, TotalsLayout.ENERGY, TotalsLayout.ENERGY)));
        add.accept("dissipation", mean[TotalsLayout.DISSIPATION]);
        add.accept("modelled_share", 1 - mean[TotalsLayout.SAMPLED_VISCOUS] / mean[TotalsLayout.SAMPLED_DISSIPATION]);
        IntStream.range(TotalsLayout.FURTHER, layout.further).forEach(k -> add.accept(layout.columns.get(k), mean[k]));
        setup.model()
                .scalar()
                .map(Model.Scalar::buoyancy)
                .filter(Expr::isConstant)
                .ifPresent(b -> add.accept(
                        "nusselt_volume",
                        1 + mean[layout.columns.indexOf(TotalsLayout.BUOYANCY_FLUX)] / b.value() / conduction()));
    }

    /** The flux that the case's scales would conduct; NaN without a scale of the scalar. */
    private double conduction() {
        return setup.model().scalar().map(Model.Scalar::diffusivity).orElse(Double.NaN)
                * scales.scalar().orElse(Double.NaN)
                / scales.length();
    }

    private void addOfWall(String wall, double area, double[] mean, BiConsumer<String, Double> add) {
        int dimension = setup.mesh().dimension();
        Integer force = layout.forces.get(wall);
        if (force != null) {
            List<String> parts = RigidMotions.names(dimension);
            IntStream.range(0, parts.size())
                    .forEach(k -> addWithRms(parts.get(k), mean, force + k, new double[] {1}, add));
            double unit = scales.dynamicPressure() * scales.area();
            addWithRms(
                    "drag_coefficient",
                    mean,
                    force,
                    Arrays.copyOf(Triples.times(1 / unit, stream.direction()), dimension),
                    add);
            addWithRms(
                    "lift_coefficient",
                    mean,
                    force,
                    Arrays.copyOf(Triples.times(1 / unit, stream.lift()), dimension),
                    add);
            IntStream.range(dimension, parts.size())
                    .forEach(k -> addWithRms(
                            parts.get(k) + "_coefficient",
                            mean,
                            force + k,
                            new double[] {1 / (unit * scales.length())},
                            add));
        }
        layout.fluxes.forEach((flux, at) -> {
            if (flux.boundary().equals(wall)) {
                addWithRms(flux.field().name() + "_flux", mean, at, new double[] {1}, add);
                add.accept("nusselt", Math.abs(mean[at]) / area / conduction());
            }
        });
    }

    private void addWithRms(String name, double[] mean, int first, double[] along, BiConsumer<String, Double> add) {
        add.accept(name, layout.moments.meanAlong(mean, 0, first, along));
        add.accept(name + "_rms", Moments.rms(layout.moments.covarianceAlong(mean, 0, first, along, along)));
    }
}
