package subscale.core.physics;

/** The weak forms of incompressible flow. {@link IncompressibleFlow} has their equations. */
public enum Formulation {
    RBVMS,
    SUPG,
    GALERKIN,
    VMSD,
    GLSDD;

    /** Whether the fine scales have an equation in time of their own. */
    public boolean isDynamic() {
        return this == VMSD || this == GLSDD;
    }

    /** Whether convection is half by parts and there is no fine-scale pressure. That needs ∇·u = 0 at every point. */
    public boolean isSkew() {
        return this == GALERKIN || this == GLSDD;
    }

    /** Whether τ may have the term 4/Δt². */
    public boolean isStatic() {
        return this == RBVMS || this == SUPG;
    }
}
