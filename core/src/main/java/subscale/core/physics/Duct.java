package subscale.core.physics;

import java.util.Optional;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.geometry.RoundDuct;

/**
 * A domain that is periodic along one direction, between walls of one constant section.
 *
 * @param halfWidth the length in Re_τ: the half-height of a channel, or the radius of a pipe
 * @param pipe empty for a plane channel
 */
public record Duct(double halfWidth, Optional<RoundDuct> pipe) {
    public int direction() {
        return pipe.isPresent() ? 2 : 0;
    }

    /** The same, unless a force drives a channel at rest along z alone. */
    public int direction(Vec force) {
        Vec atRest = Field.atZero(force);
        return force.size() == 3 && atRest.get(0).is(0) && !atRest.get(2).is(0) ? 2 : direction();
    }

    public double volumePerWallArea() {
        return pipe.isPresent() ? halfWidth / 2 : halfWidth;
    }
}
