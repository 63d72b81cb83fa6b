package subscale.core.physics;

/** The mean velocity and scalar at a distance from a wall, in equilibrium with its shear stress and its flux. */
public final class LawOfTheWall {
    private static final double KARMAN = 0.41;

    /** Makes Reichardt's profile tend to the logarithmic law with the offset 5.2. */
    private static final double BUFFER = 5.2 - Math.log(KARMAN) / KARMAN;

    /** Colebrook's factor, with which a fully rough wall has u⁺ = ln(y/k_s)/κ + 8.5. */
    private static final double ROUGH = 0.26;

    private static final int MOST_ITERATIONS = 50;

    private LawOfTheWall() {}

    /** Reichardt's (1951) profile, which holds from the wall into the logarithmic layer. */
    public static double uPlus(double yPlus) {
        double buffer = yPlus > 500 ? 1 : -Math.expm1(-yPlus / 11) - yPlus / 11 * Math.exp(-yPlus / 3);
        return Math.log1p(KARMAN * yPlus) / KARMAN + BUFFER * buffer;
    }

    /** u_τ from the speed at the distance y. Roughness of the sand-grain height k_s lengthens the wall unit. */
    public static double frictionVelocity(double speed, double y, double viscosity, double roughness) {
        if (!(speed > 0)) {
            return 0;
        }
        // The secant method on u_τ u⁺ − speed, which rises and is nearly straight.
        double before = 0;
        double missed = -speed;
        double uTau = Math.max(speed / 20, Math.sqrt(speed * viscosity / y));
        for (int k = 0; k < MOST_ITERATIONS && Math.abs(uTau - before) > 1e-7 * uTau; k++) {
            double miss = uTau * uPlus(y / (viscosity / uTau + ROUGH * roughness)) - speed;
            double next = Math.max(uTau / 2, uTau - miss * (uTau - before) / (miss - missed));
            before = uTau;
            missed = miss;
            uTau = next;
        }
        return uTau;
    }

    /** The flux per difference of the scalar across the distance y, by Kader's (1981) profile. At rest it is κ/y. */
    public static double conductance(double uTau, double y, double viscosity, double diffusivity) {
        double yPlus = y * uTau / viscosity;
        if (!(yPlus > 1e-6)) {
            return diffusivity / y;
        }
        double prandtl = viscosity / diffusivity;
        double linear = prandtl * yPlus;
        double blend = 0.01 * (linear * linear) * (linear * linear) / (1 + 5 * prandtl * prandtl * linear);
        double offset = 3.85 * Math.cbrt(prandtl) - 1.3;
        return uTau
                / (linear * Math.exp(-blend)
                        + (2.12 * Math.log((1 + yPlus) * prandtl) + offset * offset) * Math.exp(-1 / blend));
    }
}
