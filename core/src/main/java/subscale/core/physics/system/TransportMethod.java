package subscale.core.physics.system;

/**
 * The choices in the weak form of a transport system.
 *
 * @param equivalent whether τ is the transport-equivalent one, or else the diagonal one
 * @param capturing whether discontinuities are captured
 * @param smooth whether the paper's switches are replaced by smooth functions, which Newton's method needs
 * @param diffusiveFactor c in the diffusive rate
 */
public record TransportMethod(boolean equivalent, boolean capturing, boolean smooth, double diffusiveFactor) {}
