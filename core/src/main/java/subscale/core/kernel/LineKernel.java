package subscale.core.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;
import subscale.core.form.Form;
import subscale.core.form.Inputs;
import subscale.core.form.Tangent;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;

/**
 * Assembles the factors of an approximate factorisation, A ≈ T_x D⁻¹ T_y D⁻¹ T_z, for each field of a bilinear form by
 * itself. T_d has the mass and the terms whose derivatives are all along parameter d, with each row summed across the
 * other directions. D is the lumped mass. Mixed derivatives are left out, and a boundary term joins the direction
 * normal to its side. Convection is taken in skew form, so the matrices stay definite on lines that end at a joint.
 */
public final class LineKernel {
    /** A product of a test and a trial function in one direction. */
    private enum Product {
        MASS,
        TEST_SLOPE,
        TRIAL_SLOPE,
        SKEW,
        STIFFNESS;

        double of(AxisTable axis, int element, int q, int a, int b) {
            return switch (this) {
                case MASS -> axis.product(axis, 0, 0, element, q, a, b);
                case TEST_SLOPE -> axis.product(axis, 1, 0, element, q, a, b);
                case TRIAL_SLOPE -> axis.product(axis, 0, 1, element, q, a, b);
                case SKEW -> (TRIAL_SLOPE.of(axis, element, q, a, b) - TEST_SLOPE.of(axis, element, q, a, b)) / 2;
                case STIFFNESS -> axis.product(axis, 1, 1, element, q, a, b);
            };
        }
    }

    private record Term(int field, int direction, Product product) {}

    /** The terms of several fields that are the same, as those of the velocity's components mostly are. */
    private record Shared(int direction, Product product, int output, List<Integer> fields) {}

    private final int fields;
    private final Backend backend;
    private final List<Sweep> sweeps = new ArrayList<>();
    private final List<List<Shared>> terms = new ArrayList<>();

    /** The integrand is linear in the state, but for frozen factors. */
    public LineKernel(Kernels kernels, List<Region> regions, Expr bilinear) {
        fields = kernels.space().fields();
        backend = kernels.backend();
        // Regions of a kind must get the same expressions, or each would be compiled.
        Map<List<Object>, Map<Term, Expr>> byKind = new HashMap<>();
        for (Region region : regions) {
            Expr integrand = new Pullback(region).integrand(bilinear);
            Map<Term, Expr> kept = byKind.computeIfAbsent(
                    List.of(integrand, region.side()),
                    kind -> termsOf(region, Tangent.of(Form.of(integrand), new boolean[fields])));
            if (!kept.isEmpty()) {
                Sweep sweep = kernels.plain().sweep(region, List.copyOf(kept.values()));
                sweeps.add(sweep);
                terms.add(shared(List.copyOf(kept.keySet()), sweep));
            }
        }
    }

    /** Equal coefficients have one row in a sweep. */
    private static List<Shared> shared(List<Term> terms, Sweep sweep) {
        Map<List<Object>, Shared> distinct = new LinkedHashMap<>();
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            Shared fresh = new Shared(term.direction, term.product, k, new ArrayList<>());
            distinct.computeIfAbsent(List.of(term.direction, term.product, sweep.outputAt(k)), none -> fresh)
                    .fields
                    .add(term.field);
        }
        return List.copyOf(distinct.values());
    }

    private static Map<Term, Expr> termsOf(Region region, Tangent tangent) {
        Map<Term, Expr> kept = new LinkedHashMap<>();
        for (Tangent.Term term : tangent.terms()) {
            for (int d = 0; d < region.block().patch().dimension(); d++) {
                int test = term.testOrder().get(d);
                int trial = term.trialOrder().get(d);
                if (term.testField() != term.trialField()
                        || !term.testOrder().equals(Index.ORIGIN.with(d, test))
                        || !term.trialOrder().equals(Index.ORIGIN.with(d, trial))
                        || (region.side().isPresent() && region.side().get().direction() != d)) {
                    continue;
                }
                Product product = test == trial
                        ? (test == 0 ? Product.MASS : Product.STIFFNESS)
                        : region.side().isEmpty() ? Product.SKEW : test == 0 ? Product.TRIAL_SLOPE : Product.TEST_SLOPE;
                Expr coefficient = tangent.coefficients().get(term.coefficient());
                kept.merge(
                        new Term(term.testField(), d, product),
                        product == Product.SKEW && test > 0 ? coefficient.negate() : coefficient,
                        Expr::plus);
            }
        }
        if (region.side().isEmpty()) {
            kept.replaceAll((term, coefficient) ->
                    term.product == Product.STIFFNESS ? Expr.apply(Op.MAX, coefficient, Expr.ZERO) : coefficient);
        }
        return kept;
    }

    /** Adds the terms of this rank's elements. */
    public void addTo(LineMatrices matrices, Inputs inputs) {
        for (int s = 0; s < sweeps.size(); s++) {
            Tile tile = sweeps.get(s).tile();
            List<Moments> moments =
                    terms.get(s).stream().map(term -> new Moments(tile, term)).toList();
            TestFunctions tests = new TestFunctions(tile, backend);
            sweeps.get(s).run(inputs, same -> {
                tests.tabulate();
                moments.forEach(term -> term.add(tests));
            });
            moments.forEach(term -> term.addTo(matrices));
        }
    }

    /** The weighted test functions on the elements of a tile, as [function][point] and in x by lane, and workspace. */
    private static final class TestFunctions {
        private final Tile tile;
        private final double[][] values = new double[3][];
        private final RowLoop[] loops = new RowLoop[3];
        private final double[][] results = new double[3][];

        TestFunctions(Tile tile, Backend backend) {
            this.tile = tile;
            int length = tile.lanes();
            for (int d = 0; d < 3; d++) {
                AxisTable axis = tile.axis(d);
                values[d] = new double[axis.functions() * axis.points() * (d == 0 ? tile.lanes() : 1)];
                loops[d] = new Contraction(axis.functions(), axis.points(), d == 0, false, backend).loop();
                length *= Math.max(axis.functions(), axis.points());
            }
            for (int d = 0; d < 3; d++) {
                results[d] = new double[length];
            }
        }

        int element(int direction, int lane) {
            return direction == 0 ? tile.elementX(lane) : direction == 1 ? tile.elementY() : tile.elementZ();
        }

        void tabulate() {
            for (int d = 0; d < 3; d++) {
                AxisTable axis = tile.axis(d);
                int lanes = d == 0 ? tile.lanes() : 1;
                for (int i = 0; i < values[d].length; i++) {
                    int element = element(d, i % lanes);
                    int q = i / lanes % axis.points();
                    values[d][i] = axis.weight(element, q) * axis.value(0, element, q, i / lanes / axis.points());
                }
            }
        }

        /** Integrates one of the tile's rows in all directions but one, and returns it as [z][y][x][lane]. */
        double[] integrate(int row, int except) {
            double[] in = tile.work();
            int at = row;
            int outer = 1;
            int inner = tile.length();
            for (int d = 2; d >= 0; d--) {
                AxisTable axis = tile.axis(d);
                inner /= axis.points();
                if (d == except) {
                    outer *= axis.points();
                    continue;
                }
                for (int k = 0; k < outer; k++) {
                    int from = at + k * axis.points() * inner;
                    loops[d].run(in, from, inner, results[d], k * axis.functions() * inner, inner, values[d], 0, inner);
                }
                outer *= axis.functions();
                in = results[d];
                at = 0;
            }
            return in;
        }
    }

    /** A term's coefficient at the points along its direction, integrated against the functions across it. */
    private final class Moments {
        private final Tile tile;
        private final Shared term;
        private final LocalBlock block;
        private final AxisTable along;
        private final Index extent;
        private final Index perElement;
        private final double[] sums;
        private final int[] ofLane;

        Moments(Tile tile, Shared term) {
            this.tile = tile;
            this.term = term;
            block = tile.region().block();
            along = tile.axis(term.direction);
            extent = block.extent().with(term.direction, (along.to() - along.from()) * along.points());
            perElement = Index.of(
                    d -> d == term.direction ? along.points() : tile.axis(d).functions());
            sums = new double[Math.toIntExact(extent.volume())];
            ofLane = new int[tile.lanes()];
        }

        private int first(int direction, int element) {
            return direction == term.direction
                    ? (element - along.from()) * along.points()
                    : tile.axis(direction).first(element) - block.first().get(direction);
        }

        void add(TestFunctions tests) {
            double[] values = tests.integrate(tile.outputAt(term.output), term.direction);
            int corner = extent.x() * (first(1, tile.elementY()) + extent.y() * first(2, tile.elementZ()));
            int elements = tile.elements();
            for (int lane = 0; lane < elements; lane++) {
                ofLane[lane] = corner + first(0, tile.elementX(lane));
            }
            for (int c = 0, from = 0; c < perElement.z(); c++) {
                for (int b = 0; b < perElement.y(); b++) {
                    for (int a = 0; a < perElement.x(); a++, from += ofLane.length) {
                        addLanes(values, from, a + extent.x() * (b + extent.y() * c), elements);
                    }
                }
            }
        }

        private void addLanes(double[] values, int from, int to, int elements) {
            for (int lane = 0; lane < elements; lane++) {
                sums[ofLane[lane] + to] += values[from + lane];
            }
        }

        void addTo(LineMatrices matrices) {
            int d = term.direction;
            double[] entries = new double[block.points().length];
            boolean lumps = d == 0
                    && term.product == Product.MASS
                    && tile.region().side().isEmpty();
            int stride = (int) block.extent().flatten(Index.ORIGIN.with(d, 1));
            int start = matrices.start(block);
            for (int offset = 1 - along.functions(); offset < along.functions(); offset++) {
                Arrays.fill(entries, 0);
                addDiagonal(offset, stride, entries);
                for (int field : term.fields) {
                    double[] diagonal = matrices.diagonal(d, offset);
                    for (int row = 0, to = start * fields + field; row < entries.length; row++, to += fields) {
                        if (entries[row] != 0) {
                            double entry = entries[row] * block.weight(row);
                            diagonal[to] += entry * block.weight(row + offset * stride);
                            matrices.lumped()[to] += lumps ? entry * block.weight(row) : 0;
                        }
                    }
                }
            }
        }

        /** Integrates along the direction. {@code stride} is the distance between a line's functions. */
        private void addDiagonal(int offset, int stride, double[] entries) {
            int d = term.direction;
            int slab = stride * block.extent().get(d);
            int slabOfSums = stride * extent.get(d);
            for (int point = 0; point < extent.get(d); point++) {
                int element = along.from() + point / along.points();
                for (int a = Math.max(0, -offset); a < along.functions() - Math.max(0, offset); a++) {
                    double product = term.product.of(along, element, point % along.points(), a, a + offset);
                    int to = (along.first(element) + a - block.first().get(d)) * stride;
                    for (int from = point * stride; from < sums.length; from += slabOfSums, to += slab) {
                        for (int i = 0; i < stride; i++) {
                            entries[to + i] += product * sums[from + i];
                        }
                    }
                }
            }
        }
    }
}
