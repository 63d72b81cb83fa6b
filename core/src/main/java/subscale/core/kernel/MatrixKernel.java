package subscale.core.kernel;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;
import subscale.core.form.Form;
import subscale.core.form.Inputs;
import subscale.core.form.Tangent;
import subscale.core.form.Tangent.Term;
import subscale.core.solve.linear.BlockMatrix;
import subscale.core.space.Images;
import subscale.core.space.LocalBlock;

/**
 * Assembles the element matrices of a tangent. They are sum-factorised too, and computed for a tile's elements at
 * once: with n functions and points per direction an element costs O(n⁷) in place of O(n⁹).
 */
public final class MatrixKernel {
    private static final int PAIRS = AxisTable.ORDERS * AxisTable.ORDERS;

    /** Each has a workspace, and only a few kinds of patch are likely to come again. */
    private static final int MOST_ASSEMBLERS = 8;

    private final Kernels kernels;
    private final int fields;
    private final Sweep[] sweeps;
    private final List<Tangent> tangents;

    public MatrixKernel(Kernels kernels, List<Region> regions, Expr integrand, boolean[] evolving) {
        this.kernels = kernels;
        fields = kernels.space().fields();
        tangents = regions.stream()
                .map(region -> Tangent.of(Form.of(new Pullback(region).integrand(integrand)), evolving))
                .toList();
        sweeps = IntStream.range(0, regions.size())
                .mapToObj(r ->
                        kernels.plain().sweep(regions.get(r), tangents.get(r).coefficients()))
                .toArray(Sweep[]::new);
    }

    /** For each pair of fields, its terms grouped by their orders in x, then in y. */
    private Term[][][][] grouped(Tangent tangent) {
        Term[][][][] terms = new Term[fields * fields][][][];
        for (int pair = 0; pair < terms.length; pair++) {
            int wanted = pair;
            List<Term> all = tangent.terms().stream()
                    .filter(term -> term.testField() * fields + term.trialField() == wanted)
                    .toList();
            terms[pair] = byOrders(all, 0).stream()
                    .map(sameX -> byOrders(sameX, 1).stream()
                            .map(sameY -> sameY.toArray(Term[]::new))
                            .toArray(Term[][]::new))
                    .toArray(Term[][][]::new);
        }
        return terms;
    }

    private static List<List<Term>> byOrders(List<Term> terms, int direction) {
        List<List<Term>> groups = new ArrayList<>();
        for (int orders = 0; orders < PAIRS; orders++) {
            int wanted = orders;
            groups.add(terms.stream()
                    .filter(term -> orders(term, direction) == wanted)
                    .toList());
        }
        groups.removeIf(List::isEmpty);
        return groups;
    }

    private static int orders(Term term, int direction) {
        return term.testOrder().get(direction) * AxisTable.ORDERS
                + term.trialOrder().get(direction);
    }

    /** Adds this rank's element matrices. */
    public void addTo(BlockMatrix matrix, Inputs inputs) {
        Map<Tile, Assembler> ofTwins = new HashMap<>();
        for (int s = 0; s < sweeps.length; s++) {
            Tangent tangent = tangents.get(s);
            if (ofTwins.size() > MOST_ASSEMBLERS) {
                ofTwins.clear();
            }
            sweeps[s].run(
                    inputs,
                    ofTwins.computeIfAbsent(
                            sweeps[s].tile(),
                            tile -> new Assembler(
                                    tile,
                                    grouped(tangent),
                                    matrix,
                                    kernels.space().images(),
                                    kernels.backend())));
        }
    }

    /** Products of a test and a trial function in one direction, [orders][a, b][q], and by lane in x. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record Products(int direction, AxisTable test, AxisTable trial, double[][] values) {
        void tabulate(int element, int lanes, int lane) {
            int n = test.functions();
            for (int orders = 0; orders < PAIRS; orders++) {
                for (int i = 0; i < n * n * test.points(); i++) {
                    int pair = i / test.points();
                    values[orders][i * lanes + lane] = test.product(
                            trial,
                            orders / AxisTable.ORDERS,
                            orders % AxisTable.ORDERS,
                            element,
                            i % test.points(),
                            pair / n,
                            pair % n);
                }
            }
        }
    }

    private static final class Assembler implements Consumer<Tile> {
        private final Term[][][][] terms;
        private final BlockMatrix matrix;
        private final Images images;
        private final double[] turned;
        private final int[] pairs = new int[3];
        private final RowLoop[][] loops = new RowLoop[3][2];

        private final List<Products> products = new ArrayList<>();

        /** Those of each pair of fields, by direction. */
        private final double[][][][] productsOf;

        private final double[] afterZ;
        private final double[] afterY;
        /** For one pair of functions in z: [fields][pair in y][pair in x][lane]. */
        private final double[] entries;

        private final int entriesPerPair;

        Assembler(Tile tile, Term[][][][] terms, BlockMatrix matrix, Images images, Backend backend) {
            this.images = images;
            turned = new double[terms.length];
            this.terms = terms;
            this.matrix = matrix;
            productsOf = new double[terms.length][3][][];
            int fields = matrix.blockSize();
            for (int d = 0; d < 3; d++) {
                int points = tile.axis(d).points();
                pairs[d] = tile.axis(d).functions() * tile.axis(d).functions();
                int size = pairs[d] * points * (d == 0 ? tile.lanes() : 1);
                for (int pair = 0; pair < terms.length; pair++) {
                    productsOf[pair][d] = products(d, tile.axis(d, pair / fields), tile.axis(d, pair % fields), size);
                }
                loops[d][0] = new Contraction(d == 2 ? 1 : pairs[d], points, d == 0, false, backend).loop();
                loops[d][1] = new Contraction(d == 2 ? 1 : pairs[d], points, d == 0, true, backend).loop();
            }
            afterZ = new double[tile.planeLength()];
            afterY = new double[pairs[1] * tile.lineLength()];
            entriesPerPair = pairs[1] * pairs[0] * tile.lanes() + Backend.lanes();
            entries = new double[terms.length * entriesPerPair];
        }

        private double[][] products(int direction, AxisTable test, AxisTable trial, int size) {
            for (Products known : products) {
                if (known.test.equals(test) && known.trial.equals(trial)) {
                    return known.values;
                }
            }
            products.add(new Products(direction, test, trial, new double[PAIRS][size]));
            return products.get(products.size() - 1).values;
        }

        @Override
        public void accept(Tile tile) {
            boolean newColumn = tile.elementZ() == tile.axis(2).from();
            for (Products some : products) {
                if (some.direction == 2) {
                    some.tabulate(tile.elementZ(), 1, 0);
                } else if (newColumn && some.direction == 1) {
                    some.tabulate(tile.elementY(), 1, 0);
                } else if (newColumn) {
                    for (int lane = 0; lane < tile.lanes(); lane++) {
                        some.tabulate(tile.elementX(lane), tile.lanes(), lane);
                    }
                }
            }
            for (int pairZ = 0; pairZ < pairs[2]; pairZ++) {
                for (int pair = 0; pair < terms.length; pair++) {
                    contract(tile, terms[pair], productsOf[pair], pairZ, pair * entriesPerPair);
                }
                for (int lane = 0; lane < tile.elements(); lane++) {
                    scatter(tile, pairZ, lane);
                }
            }
        }

        private void contract(Tile tile, Term[][][] groups, double[][][] products, int pairZ, int to) {
            int lanes = tile.lanes();
            int line = tile.lineLength();
            int plane = tile.planeLength();
            for (int x = 0; x < groups.length; x++) {
                for (int y = 0; y < groups[x].length; y++) {
                    Term[] group = groups[x][y];
                    for (int z = 0; z < group.length; z++) {
                        loops[2][Math.min(z, 1)].run(
                                tile.work(),
                                tile.outputAt(group[z].coefficient()),
                                plane,
                                afterZ,
                                0,
                                plane,
                                products[2][orders(group[z], 2)],
                                pairZ * tile.axis(2).points(),
                                plane);
                    }
                    loops[1][Math.min(y, 1)].run(
                            afterZ, 0, line, afterY, 0, line, products[1][orders(group[0], 1)], 0, line);
                }
                double[] alongX = products[0][orders(groups[x][0][0], 0)];
                for (int pairY = 0; pairY < pairs[1]; pairY++) {
                    loops[0][Math.min(x, 1)].run(
                            afterY,
                            pairY * line,
                            lanes,
                            entries,
                            to + pairY * pairs[0] * lanes,
                            lanes,
                            alongX,
                            0,
                            lanes);
                }
            }
        }

        private void scatter(Tile tile, int pairZ, int lane) {
            LocalBlock block = tile.region().block();
            int nx = tile.axis(0).functions();
            int ny = tile.axis(1).functions();
            int nz = tile.axis(2).functions();
            int i = tile.axis(0).basis().first(tile.elementX(lane));
            int j = tile.axis(1).basis().first(tile.elementY());
            int k = tile.axis(2).basis().first(tile.elementZ());
            for (int pairY = 0; pairY < pairs[1]; pairY++) {
                int rows = block.at(i, j + pairY / ny, k + pairZ / nz);
                int columns = block.at(i, j + pairY % ny, k + pairZ % nz);
                for (int a = 0; a < nx; a++) {
                    int row = block.points()[rows + a];
                    double[] values = matrix.values(images.source(row));
                    for (int b = 0, position = -1; b < nx; b++) {
                        int column = block.points()[columns + b];
                        position = matrix.find(images.source(row), images.source(column), position + 1);
                        int from = (pairY * pairs[0] + a * nx + b) * tile.lanes() + lane;
                        double weight = block.weight(rows + a) * block.weight(columns + b);
                        if (images.contains(Math.max(row, column))) {
                            addTurned(row, column, from, weight, values, position * terms.length);
                            continue;
                        }
                        for (int pair = 0; pair < terms.length; pair++) {
                            values[position * terms.length + pair] += weight * entries[from + pair * entriesPerPair];
                        }
                    }
                }
            }
        }

        /** The block A of an image's row adds RᵀA to its source's, and that of its column AR. */
        private void addTurned(int row, int column, int from, double weight, double[] values, int to) {
            int fields = matrix.blockSize();
            for (int pair = 0; pair < turned.length; pair++) {
                turned[pair] = weight * entries[from + pair * entriesPerPair];
            }
            for (int f = 0; f < fields && images.contains(row); f++) {
                images.turnBack(turned, f, fields);
            }
            for (int f = 0; f < fields && images.contains(column); f++) {
                images.turnBack(turned, f * fields, 1);
            }
            for (int pair = 0; pair < turned.length; pair++) {
                values[to + pair] += turned[pair];
            }
        }
    }
}
