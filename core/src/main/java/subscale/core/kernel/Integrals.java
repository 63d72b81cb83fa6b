package subscale.core.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Batch;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;
import subscale.core.form.Inputs;

/** This rank's share of the integrals of some expressions, in total or plane by plane, and the maxima of others. */
public final class Integrals {
    /** Receives, in pieces that add up, the integrals over the plane through point q of an element. */
    @FunctionalInterface
    private interface Planes {
        void add(AxisTable axis, int element, int q, int integrand, double part);
    }

    private final Sweep[] sweeps;
    private final Batch[] sumAlongZ;
    private final int integrands;
    private final double[] maxima;
    private final double[] weightsZ;
    private final double[] sums;

    public Integrals(Kernels kernels, List<Region> regions, List<Expr> integrands) {
        this(kernels, regions, integrands, List.of());
    }

    public Integrals(Kernels kernels, List<Region> regions, List<Expr> integrands, List<Expr> maximised) {
        List<Expr> outputs =
                new ArrayList<>(integrands.stream().map(Pullback::weighted).toList());
        outputs.addAll(maximised);
        this.integrands = integrands.size();
        sweeps = kernels.sweeps(regions, outputs);
        maxima = new double[maximised.size()];
        Backend backend = kernels.backend();
        sumAlongZ = Arrays.stream(sweeps)
                .map(sweep -> new Batch(
                        new Contraction(1, sweep.tile().axis(2).points(), false, true, backend),
                        IntStream.range(0, this.integrands)
                                .mapToObj(k -> new Batch.Row(sweep.outputAt(k), sumAt(sweep.tile(), k), 0))
                                .toList(),
                        sweep.chunk().width(),
                        sweep.chunk().width(),
                        0))
                .toArray(Batch[]::new);
        weightsZ = new double
                [Arrays.stream(sweeps)
                        .mapToInt(s -> s.tile().axis(2).points())
                        .max()
                        .orElse(0)];
        sums = new double
                [RowLoop.FIRST_ROW
                        + this.integrands
                                * Arrays.stream(sweeps)
                                        .mapToInt(s -> s.tile().planeLength())
                                        .max()
                                        .orElse(0)];
    }

    public double[] totals(Inputs inputs) {
        double[] totals = new double[integrands];
        sweep(inputs, 1, (axis, element, q, k, part) -> totals[k] += axis.weight(element, q) * part);
        return totals;
    }

    /** The maxima over this rank's points in the latest {@link #totals}. */
    public double[] maxima() {
        return maxima.clone();
    }

    /**
     * The integrals over the planes normal to a direction, as [element][point][integrand].
     *
     * @param planes the number of elements of the patch in that direction, times the points of each
     */
    public double[] planes(Inputs inputs, int direction, int planes) {
        double[] all = new double[planes * integrands];
        sweep(
                inputs,
                direction,
                (axis, element, q, k, part) -> all[(element * axis.points() + q) * integrands + k] += part);
        return all;
    }

    private void sweep(Inputs inputs, int direction, Planes planes) {
        Arrays.fill(maxima, Double.NEGATIVE_INFINITY);
        for (int s = 0; s < sweeps.length; s++) {
            Sweep sweep = sweeps[s];
            Tile tile = sweep.tile();
            Batch sum = sumAlongZ[s];
            if (direction == 2) {
                sweep.run(inputs, whole -> {
                    for (int k = 0; k < integrands; k++) {
                        for (int qz = 0; qz < tile.axis(2).points(); qz++) {
                            report(tile, tile.work(), tile.outputAt(k) + qz * tile.planeLength(), k, 2, qz, planes);
                        }
                    }
                });
                continue;
            }
            // Summing along z with SIMD leaves the slow scalar sums one plane for a whole column of tiles.
            sweep.run(inputs, new Sweep.Reader() {
                @Override
                public void take(int start) {
                    for (int q = 0; start == 0 && q < tile.axis(2).points(); q++) {
                        weightsZ[q] = tile.axis(2).weight(tile.elementZ(), q);
                    }
                    sum.run(sweep.chunk().work(), 0, sums, start, weightsZ, 0);
                    takeMaxima(sweep);
                }

                @Override
                public void finish() {
                    if (tile.elementZ() == tile.axis(2).to() - 1) {
                        for (int k = 0; k < integrands; k++) {
                            report(tile, sums, sumAt(tile, k), k, direction, 0, planes);
                        }
                        Arrays.fill(sums, 0);
                    }
                }
            });
        }
    }

    private static int sumAt(Tile tile, int integrand) {
        return RowLoop.FIRST_ROW + integrand * tile.planeLength();
    }

    private static void report(Tile tile, double[] plane, int at, int k, int direction, int qz, Planes planes) {
        AxisTable x = tile.axis(0);
        AxisTable y = tile.axis(1);
        for (int qy = 0; qy < y.points(); qy++) {
            double weightY = y.weight(tile.elementY(), qy);
            double line = 0;
            for (int qx = 0; qx < x.points(); qx++) {
                for (int lane = 0; lane < tile.elements(); lane++) {
                    double value = plane[at + qy * tile.lineLength() + qx * tile.lanes() + lane];
                    line += x.weight(tile.elementX(lane), qx) * value;
                    if (direction == 0) {
                        planes.add(x, tile.elementX(lane), qx, k, weightY * value);
                    }
                }
            }
            if (direction == 1) {
                planes.add(y, tile.elementY(), qy, k, line);
            } else if (direction == 2) {
                planes.add(tile.axis(2), tile.elementZ(), qz, k, weightY * line);
            }
        }
    }

    private void takeMaxima(Sweep sweep) {
        double[] work = sweep.chunk().work();
        for (int m = 0; m < maxima.length; m++) {
            double most = maxima[m];
            int from = sweep.outputAt(integrands + m);
            for (int i = from, end = from + sweep.chunk().length(); i < end; i++) {
                if (work[i] > most) {
                    most = work[i];
                }
            }
            maxima[m] = most;
        }
    }
}
