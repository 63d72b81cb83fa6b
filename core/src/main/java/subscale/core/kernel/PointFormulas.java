package subscale.core.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.codegen.Backend;
import subscale.core.codegen.PointProgram;
import subscale.core.form.Level;
import subscale.core.form.Slot;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Regularity;
import subscale.core.geometry.Triples;
import subscale.core.space.BlockPoints;
import subscale.core.space.LocalBlock;
import subscale.core.space.PointGrid;
import subscale.core.space.ScatteredPoints;
import subscale.core.spline.Basis;

/**
 * Expressions in the fields, their gradients and the coordinates, at fixed points anywhere in a rank's blocks. They are
 * pulled back as in a {@link Sweep}, but nothing is kept for each point.
 */
public final class PointFormulas {
    /** The points that a program takes at a time. */
    private static final int CHUNK = 2048;

    /** Points this near to a side, in element widths, count as on it. */
    private static final double ON_SIDE = 1e-3;

    /** A program with its rows. Patches of one kind share it. */
    private static final class Compiled {
        private final PointProgram program;
        private final List<Symbol> rows;
        private final List<Symbol> uniforms;
        private final double[] work;
        private final double[] uniform;

        Compiled(List<Expr> pulledBack, Backend backend) {
            List<Expr> outputs = Expr.substitute(
                    pulledBack,
                    symbol -> symbol instanceof Pullback.Fixed fixed ? fixed.definition() : Expr.of(symbol));
            program = new PointProgram(
                    outputs,
                    symbol -> symbol == Coordinate.T || !(symbol instanceof Slot || symbol instanceof Coordinate),
                    CHUNK,
                    backend);
            rows = program.rowInputs();
            uniforms = program.uniformInputs();
            work = new double[program.workSize()];
            uniform = new double[program.uniformSize()];
        }
    }

    /** Some points, and the place of the first among all. */
    private record Part(BlockPoints points, Compiled compiled, int start) {}

    /** A point where the map is singular, and the four from which it is extrapolated. */
    private record Singular(int place, Part inner) {}

    private final Map<List<Expr>, Compiled> programs = new HashMap<>();
    private final List<Part> parts = new ArrayList<>();
    private final List<Singular> singular = new ArrayList<>();
    private final int[] withDerivative;
    private final PointGrid.Scratch scratch = new PointGrid.Scratch();
    private int size;

    /** @param fields the number of scalar fields in a vector */
    public PointFormulas(List<Expr> outputs, List<? extends BlockPoints> points, int fields, Backend backend) {
        withDerivative = IntStream.range(0, outputs.size())
                .filter(k -> SingularPoints.hasDerivative(outputs.get(k)))
                .toArray();
        Map<LocalBlock, Compiled> ofBlock = new HashMap<>();
        Map<LocalBlock, Boolean> mends = new HashMap<>();
        for (BlockPoints some : points) {
            Compiled compiled = ofBlock.computeIfAbsent(
                    some.block(),
                    block -> programs.computeIfAbsent(
                            new Pullback(new Region(block, block.block(), List.of(), Optional.empty())).apply(outputs),
                            pulledBack -> new Compiled(pulledBack, backend)));
            if (withDerivative.length > 0
                    && mends.computeIfAbsent(some.block(), block -> block.patch()
                            .shape()
                            .filter(Regularity::hasSingularSide)
                            .isPresent())) {
                for (int point = 0; point < some.size(); point++) {
                    int place = size + point;
                    inward(some, point, fields)
                            .ifPresent(inner -> singular.add(new Singular(place, new Part(inner, compiled, 0))));
                }
            }
            for (BlockPoints part : some.parts(CHUNK)) {
                parts.add(new Part(part, compiled, size));
                size += part.size();
            }
        }
    }

    /** If the Jacobian vanishes at a point, the points further inside that {@link SingularPoints} would take. */
    private static Optional<BlockPoints> inward(BlockPoints points, int point, int fields) {
        Patch patch = points.block().patch();
        double[] at = new double[3];
        double[] step = new double[3];
        Arrays.setAll(at, d -> points.parameter(point, d));
        for (int d = 0; d < patch.shape().orElseThrow().dimension(); d++) {
            Basis axis = patch.axis(d);
            double width = axis.width(axis.elementAt(at[d]));
            int way = at[d] - axis.breakAt(0) < ON_SIDE * width
                    ? 1
                    : axis.breakAt(axis.elements()) - at[d] < ON_SIDE * width ? -1 : 0;
            step[d] = way * SingularPoints.STEP * width / 2;
        }
        if (Triples.norm(step) == 0
                || Math.pow(
                                Triples.determinant(patch.tangents(Triples.plus(at, 1, step)))
                                        / Triples.determinant(patch.tangents(at)),
                                2)
                        < SingularPoints.SINGULAR) {
            return Optional.empty();
        }
        return Optional.of(new ScatteredPoints(
                points.block(),
                fields,
                IntStream.range(0, 3)
                        .mapToObj(d -> IntStream.rangeClosed(1, 4)
                                .mapToDouble(k -> at[d] + k * step[d])
                                .toArray())
                        .toArray(double[][]::new)));
    }

    public int size() {
        return size;
    }

    /**
     * Sets {@code values[output][point]} for a vector whose ghosts are current.
     *
     * @param uniform gives the time, and any other symbol that is neither a field nor a coordinate
     */
    public void evaluate(double[] vector, ToDoubleFunction<Symbol> uniform, double[][] values) {
        for (Compiled compiled : programs.values()) {
            for (int i = 0; i < compiled.uniforms.size(); i++) {
                compiled.uniform[i] = uniform.applyAsDouble(compiled.uniforms.get(i));
            }
            compiled.program.prepare(compiled.uniform);
        }
        for (Part part : parts) {
            run(part, vector);
            for (int k = 0; k < values.length; k++) {
                System.arraycopy(
                        part.compiled.work,
                        part.compiled.program.outputAt(k),
                        values[k],
                        part.start,
                        part.points.size());
            }
        }
        for (Singular point : singular) {
            run(point.inner, vector);
            double[] work = point.inner.compiled.work;
            for (int k : withDerivative) {
                int at = point.inner.compiled.program.outputAt(k);
                values[k][point.place] =
                        SingularPoints.extrapolated(work[at], work[at + 1], work[at + 2], work[at + 3]);
            }
        }
    }

    private void run(Part part, double[] vector) {
        Compiled compiled = part.compiled;
        int count = part.points.size();
        for (int input = 0; input < compiled.rows.size(); input++) {
            int at = compiled.program.inputAt(input);
            if (compiled.rows.get(input) instanceof Slot slot) {
                int field = slot.level() == Level.SHAPE ? BlockPoints.ofShape(slot.field()) : slot.field();
                part.points.spline(vector, field, slot.derivative().terms().get(0), compiled.work, at, scratch);
            } else {
                int direction =
                        compiled.rows.get(input) == Coordinate.X ? 0 : compiled.rows.get(input) == Coordinate.Y ? 1 : 2;
                for (int point = 0; point < count; point++) {
                    compiled.work[at + point] = part.points.parameter(point, direction);
                }
            }
        }
        compiled.program.run(
                compiled.work, compiled.uniform, (count + Backend.lanes() - 1) / Backend.lanes() * Backend.lanes());
    }
}
