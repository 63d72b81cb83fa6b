package subscale.core.kernel;

import java.lang.ref.WeakReference;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.codegen.Backend;
import subscale.core.geometry.Patch;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/**
 * Lets regions that differ only in their control points share one sweep's tables and workspace. Without that, a mesh of
 * many small patches would need megabytes for each. It belongs to one rank.
 */
public final class Twins {
    private final Map<List<Object>, WeakReference<Sweep>> sweeps = new HashMap<>();
    private int tidyAt;

    /** The outputs are in the region's parameters. */
    Sweep sweep(Region region, int fields, List<Expr> outputs, Backend backend, boolean keeping) {

        List<Object> key = List.of(Sweep.program(region, outputs, backend, keeping), fields, layout(region));
        WeakReference<Sweep> known = sweeps.get(key);
        Sweep twin = known == null ? null : known.get();
        if (twin != null) {
            return new Sweep(twin, region, this);
        }
        // A program that no sweep uses any more must not be kept by its key.
        if (sweeps.size() >= tidyAt) {
            sweeps.values().removeIf(sweep -> sweep.refersTo(null));
            tidyAt = 2 * sweeps.size() + 1;
        }
        Sweep first = new Sweep(region, fields, outputs, backend, keeping, this);
        sweeps.put(key, new WeakReference<>(first));
        return first;
    }

    private static List<Object> layout(Region region) {
        Patch patch = region.block().patch();
        List<Object> layout = new ArrayList<>(List.of(
                region.side(),
                region.elements().from(),
                region.elements().to(),
                region.block().points().length,
                region.block().weights().length));
        for (int d = 0; d < 3; d++) {
            Basis axis = patch.axis(d);
            Rule rule = region.rules().get(d);
            layout.add(List.of(axis.degree(), axis.isPeriodic(), axis.isRaised(), DoubleBuffer.wrap(axis.knots())));
            // Two widths tell a rule that scales with the element from one that does not.
            layout.add(IntStream.range(0, rule.size())
                    .mapToObj(q -> List.of(rule.point(q), rule.weight(q, 1), rule.weight(q, 2)))
                    .toList());
        }
        return layout;
    }
}
