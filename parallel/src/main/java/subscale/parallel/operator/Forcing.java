package subscale.parallel.operator;

import java.util.List;
import subscale.core.algebra.Vec;
import subscale.core.form.HeldMean;
import subscale.core.space.RankShare;

/** Something that drives a flow. */
public interface Forcing {
    /** The force per unit mass on a fluid at rest. */
    Vec force();

    /** The same in any flow. It may use the fields. */
    default Vec inFlow() {
        return force();
    }

    /** The global unknowns in that force. */
    default List<HeldMean> heldMeans() {
        return List.of();
    }

    /** What supplies the auxiliary fields in that force, and keeps their part of a checkpoint. Collective. */
    default List<AuxiliaryInput> inputs(Domain domain) {
        return List.of();
    }

    default double bytes(RankShare share) {
        return 0;
    }
}
