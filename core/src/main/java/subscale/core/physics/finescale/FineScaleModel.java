package subscale.core.physics.finescale;

import java.util.Set;
import java.util.function.Function;

/** A choice of {@code method.formulation}: what it needs of a case, and the fine scales that it gives a flow. */
public record FineScaleModel(String name, Set<Need> needs, Function<LargeScales, FineScales> fineScales) {
    /** What a fine-scale model may need. */
    public enum Need {
        /** A velocity without divergence at every point. */
        DIV_CONFORMING,
        /** The pointwise τ of a flow that is solved for. */
        POINTWISE_TAU,
        /** Time steps, with numbers kept at every point of the full Gauss rule. */
        TIME_STEPS
    }

    public boolean needs(Need need) {
        return needs.contains(need);
    }
}
