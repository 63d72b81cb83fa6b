package subscale.simulation.duct;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jtransforms.fft.DoubleFFT_1D;
import subscale.core.geometry.Patch;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.space.LocalSpace;
import subscale.core.space.Selection;
import subscale.core.spline.Basis;
import subscale.parallel.operator.Domain;

/**
 * One-dimensional spectra of every field along the uniform periodic directions, from its values at the knots of planes
 * at chosen distances from both walls. Each spectrum is one-sided and sums to the mean square.
 */
final class PlaneSpectra {
    private final Patch box;
    private final List<Double> heights;
    private final List<Integer> directions;
    private final int fields;

    /** The heights are distances from the wall over the half-height. */
    PlaneSpectra(Patch box, List<Double> heights) {
        this.box = box;
        directions = Stream.of(0, 2)
                .filter(d -> d < box.dimension() && box.axis(d).isUniform())
                .toList();
        this.heights = directions.isEmpty() ? List.of() : heights;
        fields = box.dimension() + 1;
    }

    private int modes(int direction) {
        return box.axis(direction).elements() / 2 + 1;
    }

    int length() {
        return at(heights.size(), 0, 0);
    }

    /** Where the spectrum of a field starts. Before it stand the field's plane mean and its other spectrum. */
    private int at(int height, int field, int direction) {
        int perField = 1 + directions.stream().mapToInt(this::modes).sum();
        return (height * fields + field) * perField + (direction == 2 && directions.contains(0) ? modes(0) : 0);
    }

    /** This rank's share of the spectra: summed over the ranks they are whole. Collective. */
    double[] sample(Domain domain, double[] values) {
        int plane = box.axis(0).functions() * box.axis(2).functions();
        double[] planes = coefficients(domain.space(), values, plane);
        domain.ranks().sum(planes);
        double[] spectra = new double[length()];
        for (int task = domain.ranks().rank();
                task < planes.length / plane;
                task += domain.ranks().size()) {
            int height = task / fields / 2;
            int field = task % fields;
            double[][] grid = grid(planes, task * plane, atKnots(field, 0), atKnots(field, 2));
            double mean = Arrays.stream(grid)
                    .flatMapToDouble(Arrays::stream)
                    .average()
                    .orElseThrow();
            spectra[at(height, field, 0)] += field == 1 ? 0 : mean / 2;
            for (int d : directions) {
                addPower(grid, d, spectra, at(height, field, d) + 1);
            }
        }
        return spectra;
    }

    /** Adds a table for each height and direction, from the spectra that start at {@code from} in the mean sample. */
    void addResults(WallUnits to, int from) {
        for (int n = 0; n < heights.size(); n++) {
            to.scalar("spectrum_" + n + "_y", heights.get(n) * to.h);
            to.length("spectrum_" + n + "_y_plus", heights.get(n) * to.h);
            for (int d : directions) {
                String table = "spectrum_" + "xyz".charAt(d) + "_" + n;
                to.column(
                        table,
                        "k",
                        modes(d),
                        k -> 2 * Math.PI * k * to.h / box.axis(d).length());
                for (int f = 0; f < fields; f++) {
                    boolean pressure = f == fields - 1;
                    double mean = to.mean[from + at(n, f, 0)];
                    int first = from + at(n, f, d) + 1;
                    double unit = Math.pow(to.uTau, pressure ? 4 : 2);
                    to.column(
                            table,
                            (pressure ? "p" : "uvw".substring(f, f + 1)).repeat(2),
                            modes(d),
                            k -> (to.mean[first + k] - (k == 0 ? mean * mean : 0)) / unit);
                }
            }
        }
    }

    /** The owned coefficients contracted along y, as [height][lower, upper][field][z][x]. */
    private double[] coefficients(LocalSpace space, double[] values, int plane) {
        Basis y = box.axis(1);
        double[] planes = new double[2 * heights.size() * fields * plane];
        for (int side = 0; side < 2 * heights.size(); side++) {
            double distance = heights.get(side / 2) * y.length() / 2;
            double position = y.breakAt(0) + (side % 2 == 0 ? distance : y.length() - distance);
            int element = y.elementAt(position);
            double[][] weights = IntStream.range(0, fields)
                    .mapToObj(f -> y.evaluate(element, position, 0, box.isLowered(f, 1)))
                    .toArray(double[][]::new);
            int first = side * fields * plane;
            for (LocalBlock block : space.blocks()) {
                Selection owned = Selection.homedIn(block);
                Selection near = new Selection(
                        0, d -> owned.indices(d).filter(j -> d != 1 || (j >= y.first(element) && j < y.end(element))));
                near.extent().forEach(at -> {
                    Index function = near.function(at);
                    int point = space.find(space.numbering().number(0, function));
                    for (int f = 0; f < fields; f++) {
                        planes[first + f * plane + function.z() * box.axis(0).functions() + function.x()] +=
                                weights[f][function.y() - y.first(element)] * values[point * space.fields() + f];
                    }
                });
            }
        }
        return planes;
    }

    private double[][] atKnots(int field, int direction) {
        Basis axis = box.axis(direction);
        return IntStream.range(0, axis.elements())
                .mapToObj(e -> axis.evaluate(e, axis.breakAt(e), 0, box.isLowered(field, direction)))
                .toArray(double[][]::new);
    }

    private double[][] grid(double[] planes, int from, double[][] alongX, double[][] alongZ) {
        Basis x = box.axis(0);
        Basis z = box.axis(2);
        double[][] grid = new double[z.elements()][x.elements()];
        for (int k = 0; k < grid.length; k++) {
            for (int c = 0; c < alongZ[k].length; c++) {
                int line = from + z.wrap(z.first(k) + c) * x.functions();
                for (int i = 0; i < grid[k].length; i++) {
                    for (int a = 0; a < alongX[i].length; a++) {
                        grid[k][i] += alongZ[k][c] * alongX[i][a] * planes[line + x.wrap(x.first(i) + a)];
                    }
                }
            }
        }
        return grid;
    }

    /** Adds half the mean power of the lines along a direction; the plane at the other wall adds the rest. */
    private void addPower(double[][] grid, int direction, double[] spectra, int at) {
        int n = box.axis(direction).elements();
        Basis across = box.axis(2 - direction);
        DoubleFFT_1D fft = new DoubleFFT_1D(n);
        double[] line = new double[2 * n];
        for (int l = 0; l < across.elements(); l++) {
            for (int i = 0; i < n; i++) {
                line[2 * i] = (direction == 0 ? grid[l][i] : grid[i][l]) / n;
                line[2 * i + 1] = 0;
            }
            fft.complexForward(line);
            double weight = across.width(l) / across.length() / 2;
            for (int k = 0; k < n; k++) {
                spectra[at + Math.min(k, n - k)] +=
                        weight * (line[2 * k] * line[2 * k] + line[2 * k + 1] * line[2 * k + 1]);
            }
        }
    }
}
