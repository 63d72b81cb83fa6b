package subscale.simulation.box;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import subscale.core.kernel.Integrals;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.PeriodicBox;
import subscale.parallel.fourier.BoxModes;
import subscale.parallel.fourier.StructureFunctions;
import subscale.parallel.operator.Domain;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.statistics.Sampler;

/** Takes a sample of a periodic box, laid out as {@link BoxStatistics} reads it. Collective. */
final class BoxSampler implements Sampler {
    private final Domain domain;
    private final Integrals rates;
    private final BoxModes modes;
    private final StructureFunctions structure;

    BoxSampler(Domain domain, PeriodicBox box, IncompressibleFlow flow) {
        this.domain = domain;
        rates = new Integrals(
                domain.kernels().plain(), domain.kernels().volume(), List.of(flow.viscousDissipation(), flow.power()));
        modes = new BoxModes(domain, box);
        structure = new StructureFunctions(domain, box, flow.velocity().value());
    }

    @Override
    public double[] take(TimeLevel level) {
        double[] means = rates.totals(level.stage());
        Vectors.scale(means, 1 / domain.volume());
        double[] sample = Stream.of(
                        new double[1],
                        means,
                        modes.shellEnergies(level.state().values()),
                        structure.measure(level.state().inputs()))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        domain.ranks().sum(sample);
        sample[BoxStatistics.DISSIPATION] =
                Objects.requireNonNull(level.measured().columns().get("dissipation"));
        return sample;
    }
}
