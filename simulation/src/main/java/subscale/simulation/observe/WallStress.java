package subscale.simulation.observe;

import java.util.List;
import java.util.function.Function;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.form.Normal;
import subscale.core.geometry.Face;
import subscale.core.physics.RigidMotions;

/** The consistent stress of a flow on one wall. */
interface WallStress {
    /**
     * Lengthens shear stresses by half of ⟨n⊗n⟩, which is the variance of the wall's direction under each function.
     *
     * @param spread gives the mean of a tensor under each function, as [row][column][function]
     */
    static WallValues unbent(WallValues values, int dimension, Function<Mat, List<double[][]>> spread) {
        Vec n = Normal.vector(dimension);
        List<double[][]> bends = spread.apply(n.outer(n));
        return new WallValues(
                values.functions(), values.areas(), values.sampler().andThen(stress -> {
                    double[] shear = new double[dimension];
                    for (int i = 0; i < stress[0].length; i++) {
                        for (int d = 0; d < dimension; d++) {
                            shear[d] = stress[1 + d][i];
                        }
                        for (int d = 0; d < dimension; d++) {
                            for (int e = 0; e < dimension; e++) {
                                stress[1 + d][i] += bends.get(d)[e][i] * shear[e] / 2;
                            }
                        }
                    }
                    return stress;
                }));
    }

    /**
     * This rank's part of the force and then of the torque, in the order of {@link RigidMotions}. Not collective.
     *
     * @param solved whether the inputs are those of the latest residual; if not, the stress at points has to do
     */
    double[] resultants(Inputs inputs, boolean solved);

    /**
     * The normal stress that pushes on the wall, then the components of the shear stress. Collective.
     *
     * @param unbent whether to restore the length that a mean of vectors loses where the wall turns under a function
     */
    WallValues values(List<Face> faces, boolean unbent);
}
