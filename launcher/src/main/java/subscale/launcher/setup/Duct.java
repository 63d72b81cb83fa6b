package subscale.launcher.setup;

import subscale.core.geometry.RoundDuct;

/**
 * A viscous flow that is periodic along one direction, between walls at rest of one constant section.
 *
 * @param halfWidth the length in Re_τ: the half-height of a channel, or the radius of a pipe
 */
public record Duct(int direction, double halfWidth, double volumePerWallArea) {
    static Duct channel(double halfHeight) {
        return new Duct(0, halfHeight, halfHeight);
    }

    static Duct of(RoundDuct pipe) {
        return new Duct(2, pipe.radius(), pipe.radius() / 2);
    }
}
