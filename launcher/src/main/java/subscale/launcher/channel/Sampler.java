package subscale.launcher.channel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import subscale.core.form.Inputs;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Region;
import subscale.core.solve.Vectors;
import subscale.core.spline.Rule;
import subscale.launcher.observe.Moment;
import subscale.parallel.operator.Domain;

/** Takes one sample of a channel, the same on every rank. */
final class Sampler {
    private final SampleLayout layout;
    private final Domain domain;
    private final Integrals atKnots;
    private final Integrals atGaussPoints;
    private final double[] values;

    Sampler(SampleLayout layout, Domain domain) {
        this.layout = layout;
        this.domain = domain;
        atKnots =
                integrals(Region.sampled(domain.space(), d -> d == 1 ? Rule.at(-1, 1) : Rule.at(-1)), AtKnots.values());
        atGaussPoints = integrals(domain.kernels().volume(), AtGaussPoints.values());
        values = domain.vectors().create();
    }

    private Integrals integrals(List<Region> regions, PlaneMean[] quantities) {
        return new Integrals(
                domain.kernels(),
                regions,
                Stream.of(quantities)
                        .map(quantity -> quantity.of(layout.setup().flow()))
                        .toList());
    }

    /** Collective. */
    double[] take(Moment moment) {
        Vectors.copy(moment.state().values(), values);
        domain.removeMean(values, layout.setup().flow().pressure().first());
        double perArea = layout.y().length() / domain.volume();
        double[] sample = Stream.of(
                        new double[2],
                        atKnots.planes(Inputs.of(values, moment.state().time()), 1, layout.knotPlanes()),
                        atGaussPoints.planes(moment.stage(), 1, layout.gaussPlanes()))
                .flatMapToDouble(Arrays::stream)
                .map(integral -> integral * perArea)
                .toArray();
        sample = Arrays.copyOf(sample, layout.length());
        double[] spectra = layout.spectra().sample(domain, values);
        System.arraycopy(spectra, 0, sample, layout.spectraAt(), spectra.length);
        domain.ranks().sum(sample);
        sample[SampleLayout.SHEAR] = moment.measured().wallShear();
        sample[SampleLayout.BULK] = domain.mean(values, 0);
        return sample;
    }
}
