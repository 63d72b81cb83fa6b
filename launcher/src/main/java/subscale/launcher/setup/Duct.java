package subscale.launcher.setup;

/**
 * A viscous flow that is periodic along one direction, between walls at rest of one constant section.
 *
 * @param halfWidth the length in Re_τ: the half-height of a channel, or the radius of a pipe
 */
public record Duct(int direction, double halfWidth, double volumePerWallArea) {}
