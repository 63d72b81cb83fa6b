package subscale.core.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.codegen.Backend;
import subscale.core.codegen.PointProgram;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.form.PerElement;
import subscale.core.form.PerPoint;
import subscale.core.form.Slot;
import subscale.core.geometry.Shape;
import subscale.core.kernel.Pullback.Scale;

/**
 * Evaluates expressions at all points of a region, one {@link Tile} at a time. Residuals, matrices, integrals and
 * samples differ only in what they do with each tile. A run allocates nothing.
 */
final class Sweep {

    private final PointProgram program;
    private final Tile tile;
    private final double[] uniform;
    private final Symbol[] uniformInputs;
    private final Symbol[] rowInputs;
    private final Interpolation[] interpolations;
    private final Level[] levels;
    private final FixedRows fixed;

    /**
     * The outputs are in the region's parameters. With {@code keeping}, factors of the shape are computed only once.
     */
    Sweep(Region region, int fields, List<Expr> outputs, Backend backend, boolean keeping) {
        List<Expr> computed = keeping ? outputs : withFactorsWrittenOut(outputs);
        program = new PointProgram(computed, Sweep::isUniform, Tile.capacity(region), backend);
        fixed = new FixedRows(region, program);
        tile = new Tile(region, program, new double[program.workSize()]);
        uniform = new double[program.uniformSize()];
        uniformInputs = program.uniformInputs().toArray(Symbol[]::new);
        rowInputs = program.rowInputs().toArray(Symbol[]::new);
        if (!region.isVolume() && Arrays.stream(rowInputs).anyMatch(PerPoint.class::isInstance)) {
            throw new IllegalArgumentException("values that are kept at the quadrature points exist only there");
        }

        List<Interpolation> passes = new ArrayList<>();
        List<Level> passLevels = new ArrayList<>();
        for (Level level : Level.values()) {
            for (FieldPass.Rows rows : rowsByField(
                    program.rowInputs(), level, level == Level.SHAPE ? Shape.WIDTH : fields, program::inputAt)) {
                passes.add(new Interpolation(tile, rows, backend));
                passLevels.add(level);
            }
        }
        interpolations = passes.toArray(Interpolation[]::new);
        levels = passLevels.toArray(Level[]::new);
    }

    /** Groups the slots of one level by field. */
    static List<FieldPass.Rows> rowsByField(
            List<? extends Symbol> symbols, Level level, int fields, IntUnaryOperator rowAt) {
        List<FieldPass.Rows> all = new ArrayList<>();
        for (int f = 0; f < fields; f++) {
            int field = f;
            List<Integer> chosen = IntStream.range(0, symbols.size())
                    .filter(i -> symbols.get(i) instanceof Slot slot && slot.level() == level && slot.field() == field)
                    .boxed()
                    .toList();
            if (!chosen.isEmpty()) {
                all.add(new FieldPass.Rows(
                        level,
                        field,
                        fields,
                        chosen.stream()
                                .map(i -> ((Slot) symbols.get(i)).derivative())
                                .toList(),
                        chosen.stream().map(rowAt::applyAsInt).toList()));
            }
        }
        return all;
    }

    private static List<Expr> withFactorsWrittenOut(List<Expr> outputs) {
        return Expr.substitute(
                outputs, symbol -> symbol instanceof Pullback.Fixed factor ? factor.definition() : Expr.of(symbol));
    }

    private static boolean isUniform(Symbol symbol) {
        return symbol instanceof Parameter
                || symbol == Coordinate.T
                || (symbol instanceof Scale w && w.direction() > 0);
    }

    public Tile tile() {
        return tile;
    }

    public void run(Inputs inputs, Consumer<Tile> visitor) {
        fixed.rewind();
        for (int number = 0, count = tile.count(); number < count; number++) {
            tile.moveTo(number);
            for (int i = 0; i < interpolations.length; i++) {
                interpolations[i].advance(
                        levels[i] == Level.SHAPE ? tile.region().block().net() : inputs.vector(levels[i]));
            }
            fillGeometry();
            fillElementValues(inputs);
            fillPointValues(inputs);
            fixed.fill(tile);
            evaluate(inputs);
            visitor.accept(tile);
        }
    }

    /** Goes through the tiles without evaluating anything. */
    void visit(Consumer<Tile> visitor) {
        for (int number = 0; number < tile.count(); number++) {
            tile.moveTo(number);
            visitor.accept(tile);
        }
    }

    private void evaluate(Inputs inputs) {
        for (Interpolation interpolation : interpolations) {
            interpolation.evaluate();
        }
        for (int i = 0; i < uniformInputs.length; i++) {
            uniform[i] = uniformInputs[i] instanceof Scale w
                    ? metric(w.direction(), w.direction() == 1 ? tile.elementY() : tile.elementZ())
                    : inputs.value(uniformInputs[i]);
        }
        program.run(tile.work(), uniform, tile.length());
    }

    private double metric(int direction, int element) {
        double h = tile.axis(direction).basis().width(element);
        return 4 / (h * h);
    }

    /** Refreshes the rows of coordinates and scales whose direction the tile has just moved in. */
    private void fillGeometry() {
        boolean newY = tile.elementZ() == tile.axis(2).from();
        boolean newX = newY && tile.elementY() == tile.axis(1).from();
        double[] work = tile.work();
        for (int input = 0; input < rowInputs.length; input++) {
            Symbol symbol = rowInputs[input];
            int at = program.inputAt(input);
            if (newX && (symbol == Coordinate.X || symbol instanceof Scale)) {
                for (int i = 0; i < tile.length(); i++) {
                    int element = tile.elementX(i % tile.lanes());
                    int q = i / tile.lanes() % tile.axis(0).points();
                    work[at + i] = symbol == Coordinate.X ? tile.axis(0).position(element, q) : metric(0, element);
                }
            } else if (newY && symbol == Coordinate.Y) {
                fill(at, tile.axis(1), tile.elementY(), tile.lineLength());
            } else if (symbol == Coordinate.Z) {
                fill(at, tile.axis(2), tile.elementZ(), tile.planeLength());
            }
        }
    }

    private void fillElementValues(Inputs inputs) {
        double[] work = tile.work();
        for (int input = 0; input < rowInputs.length; input++) {
            if (rowInputs[input] instanceof PerElement symbol) {
                int at = program.inputAt(input);
                double[] values = inputs.values(symbol, tile.region().block());
                System.arraycopy(values, tile.firstInBlock(), work, at, tile.elements());
                Arrays.fill(work, at + tile.elements(), at + tile.lanes(), work[at + tile.elements() - 1]);
                for (int filled = tile.lanes(); filled < tile.length(); filled *= 2) {
                    System.arraycopy(work, at, work, at + filled, Math.min(filled, tile.length() - filled));
                }
            }
        }
    }

    private void fillPointValues(Inputs inputs) {
        for (int input = 0; input < rowInputs.length; input++) {
            if (rowInputs[input] instanceof PerPoint symbol) {
                double[] rows = inputs.points(tile.region().block())[tile.number()];
                System.arraycopy(
                        rows, symbol.index() * tile.length(), tile.work(), program.inputAt(input), tile.length());
            }
        }
    }

    private void fill(int at, AxisTable axis, int element, int run) {
        for (int i = 0; i < tile.length(); i += run) {
            Arrays.fill(tile.work(), at + i, at + i + run, axis.position(element, i / run % axis.points()));
        }
    }
}
