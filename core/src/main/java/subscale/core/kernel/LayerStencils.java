package subscale.core.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Batch;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;
import subscale.core.form.Form;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Tangent;
import subscale.core.geometry.Patch;
import subscale.core.space.Block;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;

/**
 * A {@link LinearKernel} on a block whose layers along z are all alike. Its matrix is then a sum of Kronecker products,
 * each of a band along z and a stencil on the plane, and only those factors are kept. SIMD lanes run over the plane.
 */
final class LayerStencils implements Load {
    /** The points of the plane whose stencils stay in the first-level cache while they serve every layer. */
    private static final int RUN = 64;

    /** The terms that share their fields and their derivatives along z. */
    private record Kind(int testField, int trialField, int testOrder, int trialOrder) {}

    /** The band is [layer][offset], and the stencil [run][offset in y][offset in x][point]. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record Product(Kind kind, double[] band, double[] stencil) {}

    private final Region region;
    private final LocalBlock block;
    private final int fields;
    private final Index reach;
    private final int plane;

    /** The distance between layers in the workspace, and where the first starts. */
    private final int stride;

    private final int start;
    private final Product[] products;
    private final RowLoop alongZ;
    private final Batch onPlane;
    private final double[] field;
    private final double[] mixed;
    private final double[] result;

    /** In 2D a stencil would serve one layer only, and reading it costs more than a sweep. */
    static boolean suit(Patch patch) {
        return patch.dimension() == 3
                && !patch.isDivConforming()
                && patch.shape().filter(shape -> shape.dimension() == 3).isEmpty();
    }

    LayerStencils(Kernels kernels, Region region, Expr integrand) {
        this.region = region;
        block = region.block();
        fields = kernels.space().fields();
        reach = Index.of(d -> block.patch().axis(d).degree());
        plane = block.extent().x() * block.extent().y();
        stride = Math.floorDiv(plane + RUN - 1, RUN) * RUN;
        start = RowLoop.FIRST_ROW + reach.z() * stride;
        // A stencil reaches less than a layer beyond the ends, where the workspace stays zero.
        field = new double[start + (block.extent().z() + reach.z()) * stride];
        mixed = field.clone();
        result = field.clone();
        alongZ = new Contraction(1, width(2), false, false, kernels.backend()).loop();
        List<Batch.Row> rows = new ArrayList<>();
        new Index(block.extent().z(), width(1), 1)
                .forEach(at -> rows.add(new Batch.Row(
                        at.x() * stride + (at.y() - reach.y()) * block.extent().x() - reach.x(),
                        at.x() * stride,
                        at.y() * width(0) * RUN)));
        onPlane = new Batch(new Contraction(1, width(0), true, true, kernels.backend()), rows, RUN, 1, 0);
        products = products(Tangent.of(Form.of(new Pullback(region).integrand(integrand)), new boolean[fields]));
    }

    private int width(int direction) {
        return 2 * reach.get(direction) + 1;
    }

    private Product[] products(Tangent tangent) {
        Map<Kind, double[]> stencils = new LinkedHashMap<>();
        Block all = region.elements();
        Region layer =
                new Region(block, all.slice(2, all.from().z(), all.from().z() + 1), region.rules(), Optional.empty());
        new Sweep(layer, fields, tangent.coefficients(), Backend.PLAIN, false).run(new Inputs(), tile -> {
            for (Tangent.Term term : tangent.terms()) {
                Kind kind = new Kind(
                        term.testField(),
                        term.trialField(),
                        term.testOrder().z(),
                        term.trialOrder().z());
                double[] stencil = stencils.computeIfAbsent(kind, none -> new double[stencilAt(stride)]);
                for (int lane = 0; lane < tile.elements(); lane++) {
                    addElement(stencil, term, tile, lane);
                }
            }
        });
        List<double[]> distinct = List.copyOf(stencils.values());
        return stencils.entrySet().stream()
                .map(entry -> new Product(
                        entry.getKey(),
                        band(entry.getKey()),
                        distinct.stream()
                                .filter(stencil -> Arrays.equals(stencil, entry.getValue()))
                                .findFirst()
                                .orElseThrow()))
                .toArray(Product[]::new);
    }

    /** Where the first entry of a point's stencil is. */
    private int stencilAt(int point) {
        return RowLoop.FIRST_ROW + point / RUN * RUN * width(0) * width(1) + point % RUN;
    }

    private void addElement(double[] stencil, Tangent.Term term, Tile tile, int lane) {
        AxisTable x = tile.axis(0);
        AxisTable y = tile.axis(1);
        int corner = block.at(
                x.first(tile.elementX(lane)),
                y.first(tile.elementY()),
                block.first().z());
        int coefficients = tile.outputAt(term.coefficient()) + lane;
        for (int qy = 0; qy < y.points(); qy++) {
            for (int pairX = 0; pairX < x.functions() * x.functions(); pairX++) {
                int i = pairX / x.functions();
                int toI = pairX % x.functions();
                double inX = 0;
                for (int qx = 0; qx < x.points(); qx++) {
                    inX += tile.work()[coefficients + qy * tile.lineLength() + qx * tile.lanes()]
                            * x.product(
                                    x, term.testOrder().x(), term.trialOrder().x(), tile.elementX(lane), qx, i, toI);
                }
                for (int pairY = 0; pairY < y.functions() * y.functions(); pairY++) {
                    int j = pairY / y.functions();
                    int toJ = pairY % y.functions();
                    int row = corner + i + j * block.extent().x();
                    int offset = (toJ - j + reach.y()) * width(0) + toI - i + reach.x();
                    stencil[stencilAt(row) + offset * RUN] += inX
                            * y.product(
                                    y, term.testOrder().y(), term.trialOrder().y(), tile.elementY(), qy, j, toJ)
                            * block.weight(row)
                            * block.weight(corner + toI + toJ * block.extent().x());
                }
            }
        }
    }

    private double[] band(Kind kind) {
        AxisTable z = region.table(2);
        double[] band = new double[block.extent().z() * width(2)];
        for (int element = z.from(); element < z.to(); element++) {
            for (int pair = 0; pair < z.functions() * z.functions(); pair++) {
                int k = pair / z.functions();
                int toK = pair % z.functions();
                for (int q = 0; q < z.points(); q++) {
                    band[(z.first(element) + k - block.first().z()) * width(2) + toK - k + reach.z()] +=
                            z.product(z, kind.testOrder, kind.trialOrder, element, q, k, toK);
                }
            }
        }
        return band;
    }

    @Override
    public void addTo(double[] vector, Inputs inputs) {
        for (int k = 0; k < products.length; k++) {
            Kind kind = products[k].kind;
            if (k == 0 || kind.trialField != products[k - 1].kind.trialField) {
                gather(inputs.vector(Level.STATE), kind.trialField);
            }
            multiply(products[k]);
            if (k == products.length - 1 || kind.testField != products[k + 1].kind.testField) {
                scatter(vector, kind.testField);
            }
        }
    }

    private void multiply(Product product) {
        for (int layer = 0, at = start; layer < block.extent().z(); layer++, at += stride) {
            alongZ.run(field, at - reach.z() * stride, stride, mixed, at, 0, product.band, layer * width(2), stride);
        }
        for (int point = 0; point < plane; point += RUN) {
            onPlane.run(mixed, start + point, result, start + point, product.stencil, stencilAt(point));
        }
    }

    private void gather(double[] vector, int which) {
        int[] points = block.points();
        for (int from = 0, to = start; from < points.length; from += plane, to += stride) {
            for (int i = 0; i < plane; i++) {
                field[to + i] = vector[points[from + i] * fields + which];
            }
        }
    }

    /** Leaves the result zero. */
    private void scatter(double[] vector, int which) {
        int[] points = block.points();
        for (int to = 0, from = start; to < points.length; to += plane, from += stride) {
            for (int i = 0; i < plane; i++) {
                vector[points[to + i] * fields + which] += result[from + i];
            }
            Arrays.fill(result, from, from + stride, 0);
        }
    }
}
