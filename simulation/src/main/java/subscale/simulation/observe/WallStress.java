package subscale.simulation.observe;

import java.util.stream.DoubleStream;
import subscale.core.form.Inputs;
import subscale.core.physics.RigidMotions;

/** The consistent stress of a flow on one wall. */
interface WallStress {
    /**
     * This rank's part of the force and then of the torque, in the order of {@link RigidMotions}. Not collective.
     *
     * @param solved whether the inputs are those of the latest residual; if not, the stress at points has to do
     */
    double[] resultants(Inputs inputs, boolean solved);

    /**
     * For each owned function on the wall, a number that orders it among those of all ranks, then the means under it:
     * position, area, normal stress and shear stress. Collective.
     */
    DoubleStream rows(Inputs inputs, boolean solved);
}
