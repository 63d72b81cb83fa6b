package subscale.parallel.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jtransforms.fft.DoubleFFT_1D;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.kernel.Region;
import subscale.core.kernel.Samples;
import subscale.core.space.Block;
import subscale.core.space.Index;
import subscale.core.space.PeriodicBox;
import subscale.core.spline.Rule;
import subscale.parallel.exchange.Route;
import subscale.parallel.operator.Domain;

/**
 * The longitudinal structure functions S_n(r) = ⟨(u_d(x + r e_d) − u_d(x))^n⟩, n = 2 and 3, of the velocity at the
 * knots and midpoints of a periodic box. Whole lines are dealt to the ranks. On a line S_2 = 2⟨u²⟩ − 2⟨u u₊⟩ and
 * S_3 = 3⟨u² u₊⟩ − 3⟨u u₊²⟩, and one transform of u + i u² gives these correlations for every r.
 */
public final class StructureFunctions {
    private final Domain domain;
    private final PeriodicBox box;
    private final List<Block> blocks = new ArrayList<>();
    private final List<Samples> samplers = new ArrayList<>();

    /** The points of an element: its lower knot and its midpoint in each direction. Bit d tells which, along d. */
    private final int corners;

    private final int elements;
    private final List<Route> routes = new ArrayList<>();

    /** Collective. */
    public StructureFunctions(Domain domain, PeriodicBox box, Vec velocity) {
        this.domain = domain;
        this.box = box;
        corners = 1 << box.dimension();
        List<Index> sites = new ArrayList<>();
        for (Region region : Region.sampled(domain.space(), d -> Rule.lattice(2))) {
            Block block = region.elements();
            blocks.add(block);
            samplers.add(new Samples(domain.kernels().plain(), region, velocity.entries()));
            block.extent().forEach(at -> sites.add(block.from().plus(at)));
        }
        elements = sites.size();
        for (int d = 0; d < box.dimension(); d++) {
            routes.add(pencils(d).route(domain.ranks(), elements, sites::get, corners));
        }
    }

    private Pencils pencils(int direction) {
        return Pencils.of(box.extent(), direction, domain.ranks().size());
    }

    /**
     * This rank's part of S_2 and then S_3 for each direction in turn, each at r = h/2, h, … up to half the side.
     * Collective.
     */
    public double[] measure(Inputs inputs) {
        List<double[]> sampled = samplers.stream()
                .map(sampler -> sampler.take(inputs, box.dimension())[0])
                .toList();
        double[] here = new double[Math.multiplyExact(elements, corners)];
        List<double[]> results = new ArrayList<>();
        for (int d = 0; d < box.dimension(); d++) {
            for (int b = 0, at = 0; b < blocks.size(); b++) {
                at = byElement(b, sampled.get(b), d, here, at);
            }
            double[] lines = new double
                    [Math.multiplyExact(pencils(d).items(domain.ranks().rank()), corners)];
            routes.get(d).backward(here, lines);
            results.add(along(d, lines));
        }
        return results.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    /** Copies one component of a block's samples, element by element, and returns where the next block starts. */
    private int byElement(int block, double[] samples, int component, double[] out, int start) {
        Index extent = blocks.get(block).extent();
        Index count = samplers.get(block).count();
        int at = start;
        for (int k = 0; k < extent.z(); k++) {
            for (int j = 0; j < extent.y(); j++) {
                for (int i = 0; i < extent.x(); i++) {
                    for (int c = 0; c < corners; c++) {
                        int row = (2 * k + (c >> 2)) * count.y() + 2 * j + ((c >> 1) & 1);
                        out[at++] = samples[(row * count.x() + 2 * i + (c & 1)) * box.dimension() + component];
                    }
                }
            }
        }
        return at;
    }

    private double[] along(int direction, double[] lines) {
        int half = box.axis(direction).size();
        int n = 2 * half;
        int midpoint = 1 << direction;
        DoubleFFT_1D fft = new DoubleFFT_1D(n);
        double[] line = new double[2 * n];
        double[] power = new double[half + 1];
        double[] skew = new double[half + 1];
        for (int start = 0; start < lines.length; start += half * corners) {
            for (int c = 0; c < corners; c++) {
                if ((c & midpoint) != 0) {
                    continue;
                }
                // Only differences matter, and a mean flow would cost digits.
                double base = lines[start + c];
                for (int i = 0; i < n; i++) {
                    double u = lines[start + (i >> 1) * corners + c + (i & 1) * midpoint] - base;
                    line[2 * i] = u;
                    line[2 * i + 1] = u * u;
                }
                fft.complexForward(line);
                addSpectra(line, power, skew);
            }
        }
        double scale = 1 / ((double) box.extent().volume() * corners * n);
        double[] functions = new double[n];
        for (int r = 1; r <= half; r++) {
            for (int m = 1; m <= half; m++) {
                double angle = Math.PI * (double) ((long) m * r % n) / half;
                double weight = m == half ? scale : 2 * scale;
                functions[r - 1] += 2 * weight * power[m] * (1 - Math.cos(angle));
                functions[half + r - 1] -= 6 * weight * skew[m] * Math.sin(angle);
            }
        }
        return functions;
    }

    /** Parts the transform of u + i u² into those of u and u², U and V, and adds |U|² and Im(U V*). */
    private static void addSpectra(double[] line, double[] power, double[] skew) {
        for (int m = 1; m < power.length; m++) {
            int mirror = line.length - 2 * m;
            double uRe = (line[2 * m] + line[mirror]) / 2;
            double uIm = (line[2 * m + 1] - line[mirror + 1]) / 2;
            double vRe = (line[2 * m + 1] + line[mirror + 1]) / 2;
            double vIm = (line[mirror] - line[2 * m]) / 2;
            power[m] += uRe * uRe + uIm * uIm;
            skew[m] += uIm * vRe - uRe * vIm;
        }
    }
}
