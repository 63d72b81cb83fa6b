package subscale.core.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Batch;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;
import subscale.core.form.Derivative;
import subscale.core.form.Level;
import subscale.core.space.LocalBlock;
import subscale.core.spline.Basis;

/**
 * The way of some scalar fields with the same basis between their coefficients and the points of the tiles, by sum
 * factorisation over the whole region. Results of the x and y stages stay in rings while later elements need them, so
 * each is computed once. Tiles must come with z running fastest, then y, then x.
 */
abstract class FieldPass {
    final Tile tile;
    final Chunk chunk;
    final List<Rows> members;

    /** One line of coefficients by element, [member][function][lane]. */
    final double[] line;

    /** After x: [function in z][quantity][slot in y][qx][lane]. */
    final double[] lines;

    /** After y: [quantity][slot in z][qy][qx][lane]. */
    final double[] planes;

    /** For each entry of one member's {@link #line}: where its control point starts in a vector, and its weight. */
    final int[] entries;

    final double[] factors;

    private final Weights[] weights;
    private final Stages stages;
    private final Backend backend;
    private final boolean forward;

    /** Whether {@link #line} has each function once, so that the rows of successive functions overlap. */
    private final boolean packed;

    private final Term[][] terms = new Term[3][];
    private final int slotsY;
    private final int slotsZ;
    private final int firstZ;
    private final int fields;

    /** For the shape, which is stored by lattice position, those positions; otherwise empty. */
    private final int[] positions;

    private final int[] alongLine;
    private final boolean[] triples;
    private int firstX = -1;

    /** Some derivatives of one of the {@code fields} scalar fields, and the rows that hold them. */
    record Rows(Level level, int field, int fields, List<Derivative> derivatives, List<Integer> rowAt) {}

    /** All of a stage's contractions with the same matrix. */
    private record Term(Batch batch, int order) {}

    FieldPass(Chunk chunk, List<Rows> members, boolean forward, Backend backend) {
        this.chunk = chunk;
        this.members = members;
        this.forward = forward;
        this.backend = backend;
        tile = chunk.tile();
        weights = tile.weights(members.get(0));
        fields = members.get(0).fields();
        LocalBlock block = tile.region().block();
        boolean shape = members.get(0).level() == Level.SHAPE;
        positions = IntStream.range(0, shape ? block.points().length : 0).toArray();
        stages = new Stages(members.stream().map(Rows::derivatives).toList());
        slotsY = axis(1).functions();
        slotsZ = axis(2).functions();
        Basis z = tile.axis(2).basis();
        firstZ = axis(2).first(axis(2).from());
        packed = forward && isRegular(axis(0), tile.lanes());
        entries = new int[packed ? tile.lanes() + axis(0).functions() - 1 : axis(0).functions() * tile.lanes()];
        alongLine = new int[entries.length];
        factors = new double[shape || block.weights().length == 0 ? 0 : entries.length];

        line = new double[RowLoop.FIRST_ROW + members.size() * entries.length];
        lines = new double[lineAt(0, z.end(tile.axis(2).to() - 1))];
        planes = new double[RowLoop.FIRST_ROW + stages.quantities(1) * slotsZ * tile.planeLength()];
        Arrays.setAll(terms, this::terms);
        triples = new boolean[members.size()];
        for (int m = 0; m + 2 < triples.length; m++) {
            Rows third = members.get(m + 2);
            triples[m] = third.level() == members.get(m).level()
                    && third.field() == members.get(m).field() + 2;
        }
    }

    /** Whether a member and the next two stand side by side in a vector, so that one index serves them all. */
    final boolean startsTriple(int member) {
        return triples[member];
    }

    /** Whether every lane has an element of its own, which starts one function after its neighbour. */
    private static boolean isRegular(AxisTable x, int lanes) {
        return (x.to() - x.from()) % lanes == 0 && x.first(x.to() - 1) - x.first(x.from()) == x.to() - 1 - x.from();
    }

    /** The basis of the fields in a direction. */
    final AxisTable axis(int direction) {
        return weights[direction].axis();
    }

    /** Splits fields into the sets that one pass can take together. */
    static Collection<List<Rows>> withSameBasis(Tile tile, List<Rows> fields) {
        return fields.stream()
                .collect(Collectors.groupingBy(
                        rows -> List.of(rows.level() == Level.SHAPE, List.of(tile.weights(rows))),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }

    /** Going backwards, the rings only gain: their owner clears a slot when it is done with it. */
    private Term[] terms(int d) {
        AxisTable axis = axis(d);
        int[] rowAt = members.stream()
                .flatMap(rows -> rows.rowAt().stream())
                .mapToInt(at -> at)
                .toArray();
        int length = new int[] {tile.lanes(), tile.lineLength(), chunk.width()}[d];
        int innerStride = new int[] {packed ? 1 : tile.lanes(), tile.lineLength(), tile.planeLength()}[d];
        int outerSize = length * axis.points() * (d == 0 ? slotsY : slotsZ);
        int outputs = forward ? axis.points() : axis.functions();
        int inputs = forward ? axis.functions() : axis.points();
        int inStride = forward ? innerStride : length;
        int outStride = forward ? length : innerStride;
        List<Term> all = new ArrayList<>();
        Set<Integer> written = new HashSet<>();
        for (int order = 0; order < AxisTable.SHAPE_ORDERS; order++) {
            List<Batch.Row> setting = new ArrayList<>();
            List<Batch.Row> adding = new ArrayList<>();
            for (Stages.Step step : stages.steps(d)) {
                if (step.order() == order) {
                    int inner = step.inner() * (d == 0 ? entries.length : axis.functions() * innerStride);
                    int outer = d == 2 ? rowAt[step.outer()] : step.outer() * outerSize;
                    Batch.Row row = forward ? new Batch.Row(inner, outer, 0) : new Batch.Row(outer, inner, 0);
                    ((forward || d == 0) && written.add(row.out()) ? setting : adding).add(row);
                }
            }
            for (boolean adds : new boolean[] {false, true}) {
                List<Batch.Row> rows = adds ? adding : setting;
                if (!rows.isEmpty()) {
                    Contraction contraction = new Contraction(outputs, inputs, d == 0, adds, backend);
                    all.add(new Term(new Batch(contraction, rows, length, inStride, outStride), order));
                }
            }
        }
        return all.toArray(Term[]::new);
    }

    /** Clears a slot of the ring that comes after the stage of x or of y. */
    final Batch clearing(int d) {
        int length = d == 0 ? tile.lineLength() : tile.planeLength();
        List<Batch.Row> rows = IntStream.range(0, stages.quantities(d))
                .mapToObj(k -> new Batch.Row(0, k * axis(d + 1).functions() * length, 0))
                .toList();
        return new Batch(new Contraction(1, 0, false, false, backend), rows, length, 0, 0);
    }

    /** Runs the stage of a direction, for the tile's element in it. */
    final void contract(int d, int element, double[] in, int inAt, double[] out, int outAt) {
        int at = weights[d].at(element);
        for (Term term : terms[d]) {
            term.batch().run(in, inAt, out, outAt, weights[d].of(term.order()), at);
        }
    }

    /** Where the slot of functions (·, j, k) starts in {@link #lines}. */
    final int lineAt(int j, int k) {
        return RowLoop.FIRST_ROW + ((k - firstZ) * stages.quantities(0) * slotsY + j % slotsY) * tile.lineLength();
    }

    /** Where the slot of functions (·, ·, k) starts in {@link #planes}. */
    final int planeAt(int k) {
        return RowLoop.FIRST_ROW + k % slotsZ * tile.planeLength();
    }

    /** Sets {@link #entries} and {@link #factors} to those of functions (·, j, k). */
    final void locate(int j, int k) {
        if (firstX != tile.elementX(0)) {
            firstX = tile.elementX(0);
            for (int i = 0; i < alongLine.length; i++) {
                alongLine[i] = packed
                        ? axis(0).first(firstX) + i
                        : axis(0).first(tile.elementX(i % tile.lanes())) + i / tile.lanes();
            }
        }
        LocalBlock block = tile.region().block();
        int[] points = positions.length > 0 ? positions : block.points();
        int start = block.at(0, j, k);
        for (int i = 0; i < entries.length; i++) {
            entries[i] = points[start + alongLine[i]] * fields;
        }
        for (int i = 0; i < factors.length; i++) {
            factors[i] = block.weight(start + alongLine[i]);
        }
    }

    /** Multiplies {@link #line} by the weights of a rational patch. */
    final void weigh() {
        for (int at = RowLoop.FIRST_ROW; factors.length > 0 && at < line.length; at += factors.length) {
            for (int i = 0; i < factors.length; i++) {
                line[at + i] *= factors[i];
            }
        }
    }
}
