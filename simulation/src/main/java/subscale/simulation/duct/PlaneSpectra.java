package subscale.simulation.duct;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jtransforms.fft.DoubleFFT_1D;
import subscale.core.geometry.Patch;
import subscale.core.space.PointGrid;
import subscale.core.space.Stations;
import subscale.core.spline.Basis;
import subscale.parallel.comm.Communicator;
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

    /** Gives this rank's share of the spectra of a vector: summed over the ranks they are whole. Collective. */
    UnaryOperator<double[]> sampler(Domain domain) {
        Basis y = box.axis(1);
        List<List<PointGrid>> grids = IntStream.range(0, 2 * heights.size())
                .mapToObj(side -> {
                    double distance = heights.get(side / 2) * y.length() / 2;
                    return PointGrid.of(
                            domain.space(),
                            0,
                            List.of(
                                    knots(0),
                                    Stations.at(y, y.breakAt(0) + (side % 2 == 0 ? distance : y.length() - distance)),
                                    knots(2)));
                })
                .toList();
        int nx = box.axis(0).elements();
        int plane = nx * box.axis(2).elements();
        int[][][] places = grids.stream()
                .map(parts -> parts.stream()
                        .map(grid -> {
                            IntStream.Builder all = IntStream.builder();
                            grid.forEach(at -> all.add(at.z() * nx + at.x()));
                            return all.build().toArray();
                        })
                        .toArray(int[][]::new))
                .toArray(int[][][]::new);
        PointGrid.Scratch scratch = new PointGrid.Scratch();
        double[][] found = new double[fields][plane];
        return values -> {
            // As [height][lower, upper][field][z][x].
            double[] planes = new double[grids.size() * fields * plane];
            for (int side = 0; side < grids.size(); side++) {
                for (int g = 0; g < places[side].length; g++) {
                    grids.get(side).get(g).evaluate(values, found, 0, scratch);
                    for (int f = 0; f < fields; f++) {
                        for (int i = 0; i < places[side][g].length; i++) {
                            planes[(side * fields + f) * plane + places[side][g][i]] = found[f][i];
                        }
                    }
                }
            }
            domain.ranks().sum(planes);
            return spectra(planes, plane, domain.ranks());
        };
    }

    private Stations knots(int direction) {
        Basis axis = box.axis(direction);
        return Stations.at(
                axis,
                IntStream.range(0, axis.elements()).mapToDouble(axis::breakAt).toArray());
    }

    private double[] spectra(double[] planes, int plane, Communicator ranks) {
        int nx = box.axis(0).elements();
        double[] spectra = new double[length()];
        for (int task = ranks.rank(); task < planes.length / plane; task += ranks.size()) {
            int height = task / fields / 2;
            int field = task % fields;
            double[][] grid = IntStream.iterate(task * plane, from -> from + nx)
                    .limit(plane / nx)
                    .mapToObj(from -> Arrays.copyOfRange(planes, from, from + nx))
                    .toArray(double[][]::new);
            spectra[at(height, field, 0)] += field == 1
                    ? 0
                    : Arrays.stream(planes, task * plane, (task + 1) * plane).sum() / plane / 2;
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
