package subscale.core.codegen;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.codegen.LoopCompiler.Store;
import subscale.core.codegen.Place.Kind;

/**
 * A small matrix times a few rows, out_k = Σ_j W_kj in_j: one stage of sum factorisation. W is row-major in the
 * weights. Each input is loaded once for all outputs, so the cost is outputs × inputs multiply-adds per entry.
 *
 * @param perLane whether each W_kj is a row, for weights that differ from element to element along the row
 * @param adding whether the result is added to the output
 */
public record Contraction(int outputs, int inputs, boolean perLane, boolean adding, Backend backend) {
    private static final int MOST_PASSES = 4;

    private static final Map<Contraction, RowLoop> COMPILED = new ConcurrentHashMap<>();

    private static final Map<List<Record>, TableLoop> TABLED = new ConcurrentHashMap<>();

    public RowLoop loop() {
        return COMPILED.computeIfAbsent(this, Contraction::compile);
    }

    /** The most outputs that one loop can take. */
    int together() {
        return Math.max(1, (backend.budget() - inputs) / (2 * inputs + (adding ? 2 : 1)));
    }

    /** The steps along a row that one entry of a table serves. Finding a place costs as much as a step. */
    int passes(int length) {
        int cost = inputs + Math.min(outputs, together()) * ((perLane ? 2 : 1) * inputs + (adding ? 2 : 1));
        int passes = Math.max(1, Math.min(MOST_PASSES, backend.budget() / cost));
        while (length / backend.step() % passes != 0) {
            passes--;
        }
        return passes;
    }

    /** Contractions of successive outputs, each small enough for one loop. */
    List<Contraction> parts() {
        return IntStream.iterate(outputs, left -> left > 0, left -> left - together())
                .mapToObj(left -> new Contraction(Math.min(left, together()), inputs, perLane, adding, backend))
                .toList();
    }

    TableLoop tableLoop(TableLoop.Strides strides) {
        return TABLED.computeIfAbsent(List.of(this, strides), key -> LoopCompiler.compile(stores(), strides, backend));
    }

    private RowLoop compile() {
        int together = together();
        RowLoop[] loops = parts().stream()
                .map(part -> LoopCompiler.compile(part.stores(), backend))
                .toArray(RowLoop[]::new);
        if (loops.length == 1) {
            return loops[0];
        }
        return new RowLoop() {
            @Override
            public void run(
                    double[] in,
                    int inAt,
                    int inStride,
                    double[] out,
                    int outAt,
                    int outStride,
                    double[] weights,
                    int weightsAt,
                    int count) {
                for (int k = 0; k < loops.length; k++) {
                    int ownWeights = weightsAt + k * together * inputs * (perLane ? count : 1);
                    loops[k].run(
                            in,
                            inAt,
                            inStride,
                            out,
                            outAt + k * together * outStride,
                            outStride,
                            weights,
                            ownWeights,
                            count);
                }
            }
        };
    }

    private List<Store> stores() {
        Vec in = Vec.of(inputs, j -> new Place(Kind.IN, j).expr());
        List<Store> stores = new ArrayList<>();
        for (int k = 0; k < outputs; k++) {
            Place out = new Place(Kind.OUT, k);
            Expr sum = adding ? out.expr() : Expr.ZERO;
            for (int j = 0; j < inputs; j++) {
                Place weight = new Place(perLane ? Kind.WEIGHT_ROW : Kind.WEIGHT, k * inputs + j);
                sum = sum.plus(in.get(j).times(weight.expr()));
            }
            stores.add(new Store(out, sum));
        }
        return stores;
    }
}
