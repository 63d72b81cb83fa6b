package subscale.core.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import subscale.core.algebra.Canonical;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.codegen.PointProgram;
import subscale.core.codegen.RowLoop;
import subscale.core.form.Inputs;
import subscale.core.form.PerElement;
import subscale.core.form.PerPoint;
import subscale.core.kernel.Pullback.Scale;

/** The inputs of a sweep that are not interpolated: coordinates, scales, and what elements and points hold. */
final class GivenRows {
    private final Tile tile;
    private final List<Expr> ofShapeAlone;

    /** Those that are written out here, a tile's row for each. */
    private final Symbol[] symbols;

    private final double[] rows;
    private final Chunk.Copy fromRows;
    private final Chunk.Copy fromMemory;
    private final Chunk.Copy fromFixed;
    private final boolean remembers;
    private double[] memory = {};
    private double[] factors = {};

    GivenRows(Chunk chunk, PointProgram program) {
        tile = chunk.tile();
        List<Symbol> inputs = program.rowInputs();
        int[] kept = chosen(inputs, PerPoint.class::isInstance);
        int[] ofShape = chosen(inputs, Pullback.Fixed.class::isInstance);
        int[] written = chosen(inputs, s -> s instanceof Coordinate || s instanceof Scale || s instanceof PerElement);
        remembers = kept.length > 0;
        if (remembers && !tile.region().isVolume()) {
            throw new IllegalArgumentException("values that are kept at the quadrature points exist only there");
        }
        symbols = Arrays.stream(written).mapToObj(inputs::get).toArray(Symbol[]::new);
        rows = new double[RowLoop.FIRST_ROW + symbols.length * tile.length()];
        ofShapeAlone = Canonical.of(
                Arrays.stream(ofShape).mapToObj(i -> Expr.of(inputs.get(i))).toList());
        fromRows = copy(chunk, program, written, k -> k);
        fromFixed = copy(chunk, program, ofShape, k -> k);
        fromMemory = copy(chunk, program, kept, k -> ((PerPoint) inputs.get(kept[k])).index());
    }

    private static int[] chosen(List<Symbol> inputs, Predicate<Symbol> wanted) {
        return IntStream.range(0, inputs.size())
                .filter(i -> wanted.test(inputs.get(i)))
                .toArray();
    }

    private static Chunk.Copy copy(Chunk chunk, PointProgram program, int[] inputs, IntUnaryOperator row) {
        return chunk
        .new Copy(
                IntStream.range(0, inputs.length).map(row).toArray(),
                Arrays.stream(inputs).map(program::inputAt).toArray(),
                true);
    }

    /** Those that {@link FixedRows} must supply. */
    List<Expr> factors() {
        return ofShapeAlone;
    }

    /** Refreshes the rows that differ from the tile before. */
    void advance(Inputs inputs, double[] fixed) {
        boolean newY = tile.elementZ() == tile.axis(2).from();
        boolean newX = newY && tile.elementY() == tile.axis(1).from();
        for (int k = 0; k < symbols.length; k++) {
            Symbol symbol = symbols[k];
            int at = RowLoop.FIRST_ROW + k * tile.length();
            if (symbol instanceof PerElement perElement) {
                fillLanes(at, inputs.values(perElement, tile.region().block()));
            } else if (newX && (symbol == Coordinate.X || symbol instanceof Scale)) {
                for (int i = 0; i < tile.length(); i++) {
                    int element = tile.elementX(i % tile.lanes());
                    int q = i / tile.lanes() % tile.axis(0).points();
                    rows[at + i] = symbol == Coordinate.X
                            ? tile.axis(0).position(element, q)
                            : tile.axis(0).metric(element);
                }
            } else if (newY && symbol == Coordinate.Y) {
                fillPositions(at, tile.axis(1), tile.elementY(), tile.lineLength());
            } else if (symbol == Coordinate.Z) {
                fillPositions(at, tile.axis(2), tile.elementZ(), tile.planeLength());
            }
        }
        factors = fixed;
        if (remembers) {
            memory = inputs.points(tile.region().block())[tile.number()];
        }
    }

    /** Fills the rows of the chunk that starts at a place in the tile's plane. */
    void evaluate(int start) {
        if (symbols.length > 0) {
            fromRows.run(rows, RowLoop.FIRST_ROW + start);
        }
        if (factors.length > 0) {
            fromFixed.run(factors, RowLoop.FIRST_ROW + start);
        }
        if (remembers) {
            fromMemory.run(memory, start);
        }
    }

    private void fillLanes(int at, double[] ofElements) {
        System.arraycopy(ofElements, tile.firstInBlock(), rows, at, tile.elements());
        Arrays.fill(rows, at + tile.elements(), at + tile.lanes(), rows[at + tile.elements() - 1]);
        for (int filled = tile.lanes(); filled < tile.length(); filled *= 2) {
            System.arraycopy(rows, at, rows, at + filled, Math.min(filled, tile.length() - filled));
        }
    }

    private void fillPositions(int at, AxisTable axis, int element, int run) {
        for (int i = 0; i < tile.length(); i += run) {
            Arrays.fill(rows, at + i, at + i + run, axis.position(element, i / run % axis.points()));
        }
    }
}
