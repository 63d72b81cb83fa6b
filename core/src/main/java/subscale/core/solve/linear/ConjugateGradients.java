package subscale.core.solve.linear;

/** Preconditioned conjugate gradients, for mass matrices. */
public final class ConjugateGradients {
    private ConjugateGradients() {}

    /**
     * Improves x until the preconditioned residual has fallen to round-off, and returns whether it did.
     *
     * @param r b − A x on entry; overwritten
     * @param scale b·P⁻¹b, against which round-off is judged
     */
    public static boolean solve(
            Vectors vectors, VectorMap a, VectorMap preconditioner, double[] r, double[] x, double scale) {
        double[] z = vectors.create();
        double[] direction = vectors.create();
        double previous = 1;
        for (int k = 0; k < 20_000; k++) {
            preconditioner.apply(r, z);
            double energy = vectors.dot(r, z);
            if (!(energy > 1e-29 * scale)) {
                return Double.isFinite(energy);
            }
            Vectors.combine(direction, z, energy / previous, direction);
            a.apply(direction, z);
            double length = energy / vectors.dot(direction, z);
            Vectors.add(x, length, direction);
            Vectors.add(r, -length, z);
            previous = energy;
        }
        return false;
    }
}
