package subscale.core.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Memo;
import subscale.core.algebra.Symbol;
import subscale.core.codegen.Backend;
import subscale.core.codegen.PointProgram;
import subscale.core.codegen.RowLoop;
import subscale.core.form.HeldMean;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.form.PerBoundary;
import subscale.core.form.Slot;
import subscale.core.geometry.Shape;
import subscale.core.kernel.Pullback.Scale;

/**
 * Evaluates expressions at all points of a region, one {@link Tile} at a time. Residuals, matrices, integrals and
 * samples differ only in what they do with the outputs.
 */
final class Sweep {

    private static final Memo<List<Object>, PointProgram> PROGRAMS = new Memo<>();

    // The region and its factors are this sweep's own. The rest it may share with its {@link Twins}.
    private final Region region;
    private final FixedRows fixed;

    private final PointProgram program;
    private final Tile tile;
    private final Chunk chunk;
    private final double[] uniform;
    private final Symbol[] uniformInputs;

    private final Interpolation[] interpolations;
    private final GivenRows given;
    private final WholeTiles wholeTiles;

    /** Takes the outputs a chunk at a time, while they are in the first-level cache. */
    interface Reader {
        /** The chunk that starts at this place in the tile's plane has been evaluated. */
        void take(int start);

        /** So has the tile's last. */
        void finish();
    }

    /**
     * The outputs are in the region's parameters. With {@code keeping}, factors of the shape are computed only once.
     */
    Sweep(Region region, int fields, List<Expr> outputs, Backend backend, boolean keeping) {
        this(region, fields, outputs, backend, keeping, new Twins());
    }

    /** The same sweep on a region of the same layout. */
    Sweep(Sweep twin, Region region, Twins twins) {
        this.region = region;
        program = twin.program;
        tile = twin.tile;
        chunk = twin.chunk;
        uniform = twin.uniform;
        uniformInputs = twin.uniformInputs;
        interpolations = twin.interpolations;
        given = twin.given;
        wholeTiles = twin.wholeTiles;
        fixed = new FixedRows(region, given.factors(), twins);
    }

    Sweep(Region region, int fields, List<Expr> outputs, Backend backend, boolean keeping, Twins twins) {
        this.region = region;
        program = program(region, outputs, backend, keeping);
        tile = new Tile(region, outputs.size());
        chunk = new Chunk(tile, program.workSize(), backend);
        given = new GivenRows(chunk, program);
        fixed = new FixedRows(region, given.factors(), twins);
        uniform = new double[program.uniformSize()];
        uniformInputs = program.uniformInputs().toArray(Symbol[]::new);
        List<FieldPass.Rows> read = program.rowInputs().stream()
                .filter(Slot.class::isInstance)
                .map(symbol -> ((Slot) symbol).level())
                .distinct()
                .flatMap(
                        level -> rowsByField(
                                program.rowInputs(),
                                level,
                                level == Level.SHAPE ? Shape.WIDTH : fields,
                                program::inputAt)
                                .stream())
                .toList();
        interpolations = FieldPass.withSameBasis(tile, read).stream()
                .map(members -> new Interpolation(chunk, members, backend))
                .toArray(Interpolation[]::new);
        int[] all = IntStream.range(0, outputs.size()).toArray();
        wholeTiles = new WholeTiles(
                chunk.new Copy(all, Arrays.stream(all).map(program::outputAt).toArray(), false));
    }

    static PointProgram program(Region region, List<Expr> outputs, Backend backend, boolean keeping) {
        int capacity = Chunk.capacity(region);
        return PROGRAMS.get(
                List.of(List.copyOf(outputs), capacity, backend, keeping),
                () -> new PointProgram(
                        keeping ? outputs : withFactorsWrittenOut(outputs), Sweep::isUniform, capacity, backend));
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
                || symbol instanceof HeldMean
                || symbol instanceof PerBoundary
                || symbol == Coordinate.T
                || (symbol instanceof Scale w && w.direction() > 0);
    }

    /** It is on this sweep's region until a twin is used. */
    public Tile tile() {
        tile.enter(region);
        return tile;
    }

    Chunk chunk() {
        tile.enter(region);
        return chunk;
    }

    /** Where the row of one of the expressions starts in the chunk. */
    int outputAt(int output) {
        return program.outputAt(output);
    }

    /** Hands over each tile with all of its outputs. */
    void run(Inputs inputs, Consumer<Tile> visitor) {
        wholeTiles.visitor = visitor;
        run(inputs, wholeTiles);
    }

    /** Collects the chunks into the tile's rows. It is kept, since element values are swept within a residual. */
    private final class WholeTiles implements Reader {
        private final Chunk.Copy toTile;
        private Consumer<Tile> visitor = unused -> {};

        WholeTiles(Chunk.Copy toTile) {
            this.toTile = toTile;
        }

        @Override
        public void take(int start) {
            toTile.run(tile.work(), RowLoop.FIRST_ROW + start);
        }

        @Override
        public void finish() {
            visitor.accept(tile);
        }
    }

    /** Allocates nothing. */
    void run(Inputs inputs, Reader reader) {
        tile.enter(region);
        for (Interpolation interpolation : interpolations) {
            interpolation.read(inputs);
        }
        for (int i = 0; i < uniformInputs.length; i++) {
            uniform[i] = uniformInputs[i] instanceof Scale ? Double.NaN : inputs.value(uniformInputs[i]);
        }
        tile.sweeping(true);
        try {
            for (int number = 0, count = tile.count(); number < count; number++) {
                tile.moveTo(number);
                if (takeScales() || number == 0) {
                    program.prepare(uniform);
                }
                evaluateTile(inputs, reader);
            }
        } finally {
            tile.sweeping(false);
        }
    }

    /** Goes through the tiles without evaluating anything. */
    void visit(Consumer<Tile> visitor) {
        tile.enter(region);
        tile.sweeping(true);
        try {
            for (int number = 0; number < tile.count(); number++) {
                tile.moveTo(number);
                visitor.accept(tile);
            }
        } finally {
            tile.sweeping(false);
        }
    }

    private void evaluateTile(Inputs inputs, Reader reader) {
        for (Interpolation interpolation : interpolations) {
            interpolation.advance();
        }
        given.advance(inputs, fixed.of(tile));
        for (int start = 0, end = tile.planeLength(); start < end; start += chunk.width()) {
            for (Interpolation interpolation : interpolations) {
                interpolation.evaluate(start);
            }
            given.evaluate(start);
            program.run(chunk.work(), uniform, chunk.length());
            reader.take(start);
        }
        reader.finish();
    }

    /** Returns whether the tile's scales in y or z differ from those before. */
    private boolean takeScales() {
        boolean changed = false;
        for (int i = 0; i < uniformInputs.length; i++) {
            if (uniformInputs[i] instanceof Scale w) {
                double metric = tile.axis(w.direction()).metric(w.direction() == 1 ? tile.elementY() : tile.elementZ());
                changed |= metric != uniform[i];
                uniform[i] = metric;
            }
        }
        return changed;
    }
}
