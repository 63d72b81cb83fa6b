package subscale.core.physics.finescale;

/** The definitions of τ_C in p′ = −τ_C ∇·u. Each is a rate at which the divergence relaxes, over tr G. */
public enum FinePressure {
    /** The rate is 1/τ_M, as in Bazilevs et al. (2007). */
    MOMENTUM,

    /**
     * The rate is (∇u:∇u + C_I ν² G:G)^½, that of the eddies themselves. 1/τ_M is mostly that of the time step and of
     * the mean flow sweeping past the mesh, and neither changes the divergence that a particle of fluid sees.
     */
    GRADIENT,

    /** There is no fine-scale pressure. */
    NONE
}
