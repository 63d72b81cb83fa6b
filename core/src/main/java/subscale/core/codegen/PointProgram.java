package subscale.core.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import subscale.core.algebra.CommonParts;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.algebra.Symbol;
import subscale.core.codegen.LoopCompiler.Store;
import subscale.core.codegen.Place.Kind;

/**
 * Expressions compiled for a row of points at a time. Inputs, outputs and intermediate values are rows of one work
 * array; inputs that are the same at every point, and what follows from them alone, are entries of a second array.
 * The work is cut into loops that the JIT can handle. A program holds no state.
 */
public final class PointProgram {
    private final int stride;
    private final IdentityHashMap<Expr, Integer> rowOf = new IdentityHashMap<>();
    private final IdentityHashMap<Expr, Integer> uniformOf = new IdentityHashMap<>();
    private final List<Symbol> rowInputs = new ArrayList<>();
    private final List<Symbol> uniformInputs = new ArrayList<>();
    private final Deque<Integer> freeRows = new ArrayDeque<>();
    private final Expr[] uniformParts;
    private final int[][] uniformArguments;
    private final RowLoop[] loops;
    private final int[] outputAt;
    private int rows;

    /**
     * Compiles the outputs.
     *
     * @param isUniform tells the symbols that have one value for the whole row
     * @param stride the distance between rows, at least the largest count that will be run
     */
    public PointProgram(List<Expr> outputs, Predicate<Symbol> isUniform, int stride, Backend backend) {
        this.stride = stride;
        List<Expr> roots = CommonParts.merge(outputs);
        List<Expr> parts = Expr.parts(roots);
        for (Expr part : parts) {
            if (part.op() == Op.SYMBOL && isUniform.test(part.symbol())) {
                uniformOf.put(part, uniformInputs.size());
                uniformInputs.add(part.symbol());
            } else if (part.op() == Op.SYMBOL) {
                rowOf.put(part, rows++);
                rowInputs.add(part.symbol());
            }
        }
        List<Expr> derived = new ArrayList<>();
        List<Expr> varying = new ArrayList<>();
        for (Expr part : parts) {
            if (part.op() != Op.SYMBOL && part.arguments().stream().allMatch(uniformOf::containsKey)) {
                uniformOf.put(part, uniformOf.size());
                derived.add(part);
            } else if (part.op() != Op.SYMBOL) {
                varying.add(part);
            }
        }
        uniformParts = derived.toArray(Expr[]::new);
        uniformArguments = derived.stream().map(this::uniformArguments).toArray(int[][]::new);
        loops = compile(varying, roots, backend);
        outputAt = roots.stream().mapToInt(root -> start(row(root))).toArray();
    }

    /** The symbols that vary from point to point; the caller puts input i at {@link #inputAt}(i). */
    public List<Symbol> rowInputs() {
        return List.copyOf(rowInputs);
    }

    /** The other symbols; the caller puts input i in entry i of the uniform array. */
    public List<Symbol> uniformInputs() {
        return List.copyOf(uniformInputs);
    }

    public int inputAt(int input) {
        return start(input);
    }

    /** Where an output's row starts. Outputs may share a row with each other or with an input. */
    public int outputAt(int output) {
        return outputAt[output];
    }

    public int workSize() {
        return start(rows);
    }

    public int uniformSize() {
        return uniformOf.size();
    }

    /** Works out what follows from the uniform inputs alone. Call it whenever they change. */
    public void prepare(double[] uniform) {
        int first = uniformInputs.size();
        for (int k = 0; k < uniformParts.length; k++) {
            Expr part = uniformParts[k];
            int[] in = uniformArguments[k];
            uniform[first + k] =
                    part.isConstant() ? part.value() : part.op().apply(uniform[in[0]], uniform[in[1]], uniform[in[2]]);
        }
    }

    /** Computes the outputs at {@code count} points, a multiple of {@link Backend#lanes()}. Inputs are kept. */
    public void run(double[] work, double[] uniform, int count) {
        for (RowLoop loop : loops) {
            loop.run(work, 0, 0, work, 0, 0, uniform, 0, count);
        }
    }

    private int[] uniformArguments(Expr part) {
        int[] indices = new int[3];
        for (int i = 0; i < part.arguments().size(); i++) {
            indices[i] = Objects.requireNonNull(uniformOf.get(part.argument(i)));
        }
        return indices;
    }

    private RowLoop[] compile(List<Expr> varying, List<Expr> roots, Backend backend) {
        IdentityHashMap<Expr, Integer> lastUse = new IdentityHashMap<>();
        for (int i = 0; i < varying.size(); i++) {
            for (Expr argument : varying.get(i).arguments()) {
                lastUse.put(argument, i);
            }
        }
        roots.forEach(root -> lastUse.put(root, varying.size()));
        List<RowLoop> compiled = new ArrayList<>();
        for (int from = 0, to; from < varying.size(); from = to) {
            Backend kind = backend.supports(varying.get(from).op()) ? backend : Backend.PLAIN;
            to = from + 1;
            while (to < varying.size()
                    && kind.supports(varying.get(to).op())
                    && (kind == backend || !backend.supports(varying.get(to).op()))
                    && cost(varying.subList(from, to + 1), to + 1, lastUse) <= kind.budget()) {
                to++;
            }
            compiled.add(LoopCompiler.compile(stores(varying.subList(from, to), to, lastUse), kind));
        }
        for (Expr root : roots) {
            if (!rowOf.containsKey(root)) {
                rowOf.put(root, rows++);
                compiled.add(LoopCompiler.compile(List.of(new Store(place(root), read(root))), Backend.PLAIN));
            }
        }
        return compiled.toArray(RowLoop[]::new);
    }

    private static int cost(List<Expr> loop, int end, IdentityHashMap<Expr, Integer> lastUse) {
        int stores = (int) loop.stream()
                .filter(part -> lastUse.getOrDefault(part, 0) >= end)
                .count();
        return loop.size() + reads(loop).size() + stores;
    }

    private static Set<Expr> reads(List<Expr> loop) {
        Set<Expr> reads = new LinkedHashSet<>();
        loop.forEach(part -> reads.addAll(part.arguments()));
        loop.forEach(reads::remove);
        return reads;
    }

    /** Rewrites one loop's parts in terms of rows, and gives a row to each value that outlives the loop. */
    private List<Store> stores(List<Expr> loop, int end, IdentityHashMap<Expr, Integer> lastUse) {
        IdentityHashMap<Expr, Expr> local = new IdentityHashMap<>();
        Set<Expr> reads = reads(loop);
        reads.forEach(value -> local.put(value, read(value)));
        List<Store> stores = new ArrayList<>();
        for (Expr part : loop) {
            Expr value = Expr.apply(
                    part.op(), part.arguments().stream().map(local::get).toArray(Expr[]::new));
            local.put(part, value);
            if (lastUse.getOrDefault(part, 0) >= end) {
                rowOf.put(part, freeRows.isEmpty() ? rows++ : freeRows.pop());
                stores.add(new Store(place(part), value));
            }
        }
        for (Expr value : reads) {
            if (value.op() != Op.SYMBOL && rowOf.containsKey(value) && lastUse.getOrDefault(value, 0) < end) {
                freeRows.push(row(value));
            }
        }
        return stores;
    }

    private Expr read(Expr value) {
        Integer uniform = uniformOf.get(value);
        return (uniform != null ? new Place(Kind.WEIGHT, uniform) : place(value)).expr();
    }

    private Place place(Expr value) {
        return new Place(Kind.WORK, start(row(value)));
    }

    private int start(int row) {
        return RowLoop.FIRST_ROW + row * stride;
    }

    private int row(Expr value) {
        return Objects.requireNonNull(rowOf.get(value));
    }
}
