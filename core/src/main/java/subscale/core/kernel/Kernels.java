package subscale.core.kernel;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.codegen.Backend;
import subscale.core.space.LocalSpace;

/**
 * What every kernel on a rank is built from.
 *
 * @param frequent whether the kernels run so often that the factors of curved patches are worth keeping
 */
public record Kernels(LocalSpace space, Backend backend, boolean frequent, Twins twins) {
    public Kernels(LocalSpace space, Backend backend, boolean frequent) {
        this(space, backend, frequent, new Twins());
    }

    public Kernels(LocalSpace space, Backend backend) {
        this(space, backend, true);
    }

    /** The same for rare work, in which waiting for the JIT would cost more than SIMD saves. */
    public Kernels plain() {
        return new Kernels(space, Backend.PLAIN, false, twins);
    }

    public List<Region> volume() {
        return Region.volume(space);
    }

    /** A sweep for each region, of expressions in x, y and z. */
    Sweep[] sweeps(List<Region> regions, List<Expr> outputs) {
        return regions.stream()
                .map(region -> sweep(region, new Pullback(region).apply(outputs)))
                .toArray(Sweep[]::new);
    }

    /** A sweep of expressions that are in the region's parameters already. */
    Sweep sweep(Region region, List<Expr> parametric) {
        return twins.sweep(region, space.fields(), parametric, backend, frequent);
    }
}
