package subscale.simulation.duct;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jtransforms.fft.DoubleFFT_1D;
import subscale.core.geometry.Patch;
import subscale.core.space.Index;
import subscale.core.space.PointGrid;
import subscale.core.space.Stations;
import subscale.core.spline.Basis;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Route;
import subscale.parallel.fourier.Pencils;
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
    private final int perField;

    /** The lines of all planes along one direction, and the route that fills them. */
    private record Dealt(Pencils pencils, Route route) {}

    /** The heights are distances from the wall over the half-height. */
    PlaneSpectra(Patch box, List<Double> heights) {
        this.box = box;
        directions = Stream.of(0, 2)
                .filter(d -> d < box.dimension() && box.axis(d).isUniform())
                .toList();
        this.heights = directions.isEmpty() ? List.of() : heights;
        fields = box.dimension() + 1;
        perField = 1 + directions.stream().mapToInt(this::modes).sum();
    }

    private int modes(int direction) {
        return box.axis(direction).elements() / 2 + 1;
    }

    int length() {
        return at(heights.size(), 0, 0);
    }

    /** Where the spectrum of a field starts. Before it stand the field's plane mean and its other spectrum. */
    private int at(int height, int field, int direction) {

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
        // The planes are the second direction of a lattice, whose lines are dealt to the ranks.
        List<Index> sites = new ArrayList<>();
        IntStream.range(0, grids.size())
                .forEach(side -> grids.get(side).forEach(grid -> grid.forEach(at -> sites.add(at.with(1, side)))));
        Index extent =
                new Index(box.axis(0).elements(), grids.size(), box.axis(2).elements());
        Communicator ranks = domain.ranks();
        List<Dealt> all = directions.stream()
                .filter(d -> !grids.isEmpty())
                .map(d -> Pencils.of(extent, d, ranks.size()))
                .map(pencils -> new Dealt(pencils, pencils.route(ranks, sites.size(), sites::get, fields)))
                .toList();
        PointGrid.Scratch scratch = new PointGrid.Scratch();
        double[][] found = new double[fields][sites.size()];
        double[] here = new double[fields * sites.size()];
        double points = 2.0 * extent.x() * extent.z();
        return values -> {
            int done = 0;
            for (List<PointGrid> parts : grids) {
                for (PointGrid grid : parts) {
                    grid.evaluate(values, found, done, scratch);
                    done += grid.size();
                }
            }
            double[] spectra = new double[length()];
            for (int i = 0; i < here.length; i++) {
                int field = i % fields;
                here[i] = found[field][i / fields];
                spectra[at(sites.get(i / fields).y() / 2, field, 0)] += field == 1 ? 0 : here[i] / points;
            }
            all.forEach(lines -> addPower(lines, ranks.rank(), here, spectra));
            return spectra;
        };
    }

    private Stations knots(int direction) {
        Basis axis = box.axis(direction);
        return Stations.at(
                axis,
                IntStream.range(0, axis.elements()).mapToDouble(axis::breakAt).toArray());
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

    /** Adds the power of this rank's lines. The plane at each wall gives half of the mean. Collective. */
    private void addPower(Dealt lines, int rank, double[] here, double[] spectra) {
        int direction = lines.pencils.along();
        int n = lines.pencils.length();
        double[] values = new double[Math.multiplyExact(lines.pencils.items(rank), fields)];
        lines.route.backward(here, values);
        Basis across = box.axis(2 - direction);
        DoubleFFT_1D fft = new DoubleFFT_1D(n);
        double[] line = new double[2 * n];
        for (int first = 0; first < values.length / fields; first += n) {
            Index site = lines.pencils.site(rank, first);
            double weight = across.width(site.get(2 - direction)) / across.length() / 2;
            for (int field = 0; field < fields; field++) {
                for (int i = 0; i < n; i++) {
                    line[2 * i] = values[(first + i) * fields + field] / n;
                    line[2 * i + 1] = 0;
                }
                fft.complexForward(line);
                int at = at(site.y() / 2, field, direction) + 1;
                for (int k = 0; k < n; k++) {
                    spectra[at + Math.min(k, n - k)] +=
                            weight * (line[2 * k] * line[2 * k] + line[2 * k + 1] * line[2 * k + 1]);
                }
            }
        }
    }
}
