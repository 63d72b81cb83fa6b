package subscale.core.physics;

import java.util.Map;
import subscale.core.algebra.Vec;
import subscale.core.geometry.Mesh;
import subscale.core.physics.finescale.FineScaleModel;
import subscale.core.physics.finescale.Stabilisation;

/**
 * What a model is built on, besides its own constants.
 *
 * @param mesh with the degrees that the case gives, also where the spaces are divergence-conforming
 * @param force the sum of the forcings, per unit mass
 * @param midpoint whether the steps have ρ∞ = 1
 * @param energyBudget whether the case asks for it
 */
public record ModelSettings(
        Mesh mesh,
        boolean divConforming,
        Map<String, BoundaryCondition> boundaries,
        Vec force,
        FineScaleModel formulation,
        Stabilisation stabilisation,
        boolean steady,
        boolean midpoint,
        boolean energyBudget) {}
