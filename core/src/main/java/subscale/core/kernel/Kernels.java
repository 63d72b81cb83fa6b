package subscale.core.kernel;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.codegen.Backend;
import subscale.core.space.LocalSpace;

/** What every kernel on a rank is built from. */
public record Kernels(LocalSpace space, Backend backend) {
    /** The same with plain loops, for work so rare that waiting for the JIT would cost more than SIMD saves. */
    public Kernels plain() {
        return new Kernels(space, Backend.PLAIN);
    }

    public List<Region> volume() {
        return Region.volume(space);
    }

    public Sweep[] sweeps(List<Region> regions, List<Expr> outputs) {
        return regions.stream()
                .map(region -> new Sweep(region, space.fields(), outputs, backend))
                .toArray(Sweep[]::new);
    }
}
