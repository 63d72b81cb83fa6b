package subscale.launcher.duct;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import subscale.launcher.observe.Moment;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.Domain;

/** What one sample of a duct holds, and what follows from the mean of many. It starts with the two numbers here. */
interface Layout {
    int SHEAR = 0;
    int BULK = 1;

    static Layout of(Setup setup) {
        return setup.isChannel() ? new ChannelLayout(setup) : new PipeLayout(setup);
    }

    Setup setup();

    /** The half-height or the radius. */
    double halfWidth();

    /** The numbers that {@link #sampler} gives. */
    int length();

    /**
     * Gives this rank's part of a sample, given a moment and its values with the pressure at zero mean. Summed over the
     * ranks it is whole, but for the first two numbers. Collective.
     */
    BiFunction<Moment, double[], double[]> sampler(Domain domain);

    /**
     * A moment of the velocity or the pressure from the wall to the centre; u is along the duct, v away from the wall.
     */
    double[] profile(double[] sample, AtKnots moment);

    /** The boundaries that make up each wall, by its name. The walls have equal areas. */
    Map<String, List<String>> walls();

    /** A moment of the scalar in one row of the profiles, from one of the {@link #walls}; v is away from that wall. */
    double fromWall(double[] sample, int wall, OfScalar moment, int row);

    void addResults(WallUnits to);
}
