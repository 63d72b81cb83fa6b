package subscale.simulation.duct;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import subscale.core.physics.Duct;
import subscale.core.physics.WallModel;
import subscale.parallel.operator.Domain;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.setup.Setup;

/** What one sample of a duct holds, and what follows from the mean of many. It starts with the two numbers here. */
interface DuctLayout {
    int SHEAR = 0;
    int BULK = 1;

    Setup setup();

    default Optional<WallModel> wallModel() {
        return setup().boundaries().values().stream()
                .flatMap(wall -> wall.wallModel().stream())
                .findFirst();
    }

    default Duct duct() {
        return setup().symmetry().duct().orElseThrow();
    }

    /** The numbers that {@link #sampler} gives. */
    int length();

    /**
     * Gives this rank's part of a sample, given a time level and its values with the pressure at zero mean. Summed over
     * the ranks it is whole, but for the first two numbers. Collective.
     */
    BiFunction<TimeLevel, double[], double[]> sampler(Domain domain);

    /**
     * A moment of the velocity or the pressure from the wall to the centre; u is along the duct, v away from the wall.
     */
    double[] profile(double[] sample, KnotMoment moment);

    /** The boundaries that make up each wall, by its name. The walls have equal areas. */
    Map<String, List<String>> walls();

    /** A moment of the scalar in one row of the profiles, from one of the {@link #walls}; v is away from that wall. */
    double fromWall(double[] sample, int wall, ScalarMoment moment, int row);

    void addResults(WallUnits to);
}
