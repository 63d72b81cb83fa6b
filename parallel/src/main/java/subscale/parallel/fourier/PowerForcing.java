package subscale.parallel.fourier;

import java.util.Arrays;
import java.util.stream.IntStream;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.solve.RunFailedException;
import subscale.core.space.Index;
import subscale.core.space.LocalSpace;
import subscale.core.space.PeriodicBox;
import subscale.core.spline.Waves;
import subscale.parallel.operator.AuxiliaryInput;
import subscale.parallel.operator.Domain;

/**
 * The force that feeds a constant power P into the lowest modes (Bazilevs et al. 2007, eq. 124–126):
 * f = P/(2E) Σ û_k exp(i k·x) over k ≠ 0 with all |k_i| below a limit, E being the energy of those modes. The force
 * used is the L2 projection of f onto the splines, which does the same work on every test function.
 *
 * <p>The modes are products of 1, cos and sin in each direction, so they are summed along x, then y, then z.
 */
public final class PowerForcing implements AuxiliaryInput {
    /** The auxiliary field that holds the force. */
    public static final Level FORCE = new Level("force");

    /** Below this share of the mean square of the coefficients, the modes hold only round-off. */
    private static final double ROUND_OFF = 1e-22;

    private final Domain domain;
    private final double power;
    private final int components;
    private final int fields;
    private final double points;

    /** [direction][coefficient][wave]: a wave of unit mean square. */
    private final double[][][] shapes = new double[3][][];

    /** For each of the amplitudes, what turns the sum over the coefficients into that of the velocity's wave. */
    private final double[] analysis;

    /** What turns it into that of the coefficients of the wave's projection. */
    private final double[] synthesis;

    /** The x index of each local point. */
    private final int[] columns;

    /** The first point of each run of local points along x, and last the number of points. */
    private final int[] rowStarts;

    private final Index[] rowSites;
    private final int ownedRows;
    private final double[] row;
    private final double[] plane;

    /** [z wave][y wave][x wave][component], and last the sum of the squared coefficients. */
    private final double[] amplitudes;

    private final double[] force;

    /** Forces the modes with fewer than {@code limit} waves along each side. The velocity is in the first fields. */
    public PowerForcing(Domain domain, PeriodicBox box, double power, int limit) {
        this.domain = domain;
        this.power = power;
        LocalSpace space = domain.space();
        components = box.dimension();
        fields = space.fields();
        Index extent = box.extent();
        points = (double) extent.volume();
        for (int d = 0; d < 3; d++) {
            tabulate(d, box.axis(d), d < components ? 2 * limit - 1 : 1);
        }
        columns = IntStream.range(0, space.points())
                .map(i -> (int) (space.number(i) % extent.x()))
                .toArray();
        rowStarts = IntStream.rangeClosed(0, space.points())
                .filter(i -> i == 0
                        || i == space.ownedPoints()
                        || i == space.points()
                        || space.number(i) / extent.x() != space.number(i - 1) / extent.x())
                .toArray();
        rowSites = Arrays.stream(rowStarts, 0, rowStarts.length - 1)
                .mapToObj(i -> extent.unflatten(space.number(i)))
                .toArray(Index[]::new);
        ownedRows = Arrays.binarySearch(rowStarts, space.ownedPoints());
        row = new double[shapes[0][0].length * components];
        plane = new double[shapes[1][0].length * row.length];
        amplitudes = new double[shapes[2][0].length * plane.length + 1];
        analysis = new double[amplitudes.length - 1];
        synthesis = new double[analysis.length];
        Index waves = Index.of(d -> shapes[d][0].length);
        for (int i = 0; i < analysis.length; i++) {
            Index wave = waves.unflatten(i / components);
            Index mode = Index.of(d -> (wave.get(d) + 1) / 2);
            analysis[i] = box.amplitude(i % components, mode) / points;
            synthesis[i] = box.amplitude(i % components, mode) / box.mass(i % components, mode);
        }
        force = domain.vectors().create();
    }

    private void tabulate(int direction, Waves axis, int waves) {
        shapes[direction] = new double[axis.size()][waves];
        for (int j = 0; j < axis.size(); j++) {
            for (int w = 0; w < waves; w++) {
                int n = (w + 1) / 2;
                double angle = axis.angle(n, j);
                shapes[direction][j][w] = w == 0 ? 1 : Math.sqrt(2) * (w % 2 == 1 ? Math.cos(angle) : Math.sin(angle));
            }
        }
    }

    @Override
    public void addTo(Inputs inputs) {
        analyse(inputs.vector(Level.STATE));
        domain.ranks().sum(amplitudes);
        Arrays.fill(amplitudes, 0, components, 0);
        int last = amplitudes.length - 1;
        double twiceEnergy = 0;
        for (int i = 0; i < last; i++) {
            amplitudes[i] *= analysis[i];
            twiceEnergy += amplitudes[i] * amplitudes[i];
        }
        // A diverging iteration is for the solver to handle.
        if (twiceEnergy <= ROUND_OFF * amplitudes[last] / points && Double.isFinite(amplitudes[last])) {
            throw new RunFailedException("physics.power amplifies the lowest modes of the velocity, but they hold no"
                    + " energy. Start from a velocity that has some, such as initial.preset = \"isotropic\", or raise"
                    + " physics.forced_modes.");
        }
        for (int i = 0; i < last; i++) {
            amplitudes[i] *= synthesis[i] * power / twiceEnergy;
        }
        synthesise();
        inputs.with(FORCE, force);
    }

    private void analyse(double[] state) {
        Arrays.fill(amplitudes, 0);
        Arrays.fill(plane, 0);
        double squares = 0;
        for (int r = 0; r < ownedRows; r++) {
            Arrays.fill(row, 0);
            for (int point = rowStarts[r]; point < rowStarts[r + 1]; point++) {
                spread(state, point * fields, components, shapes[0][columns[point]], row);
                for (int i = point * fields; i < point * fields + components; i++) {
                    squares += state[i] * state[i];
                }
            }
            spread(row, 0, row.length, shapes[1][rowSites[r].y()], plane);
            if (r + 1 == ownedRows || rowSites[r + 1].z() != rowSites[r].z()) {
                spread(plane, 0, plane.length, shapes[2][rowSites[r].z()], amplitudes);
                Arrays.fill(plane, 0);
            }
        }
        amplitudes[amplitudes.length - 1] = squares;
    }

    /** Ghosts are computed like owned points, which saves an exchange. */
    private void synthesise() {
        for (int r = 0; r < rowSites.length; r++) {
            if (r == 0 || rowSites[r].z() != rowSites[r - 1].z()) {
                combine(amplitudes, shapes[2][rowSites[r].z()], plane, 0, plane.length);
            }
            combine(plane, shapes[1][rowSites[r].y()], row, 0, row.length);
            for (int point = rowStarts[r]; point < rowStarts[r + 1]; point++) {
                combine(row, shapes[0][columns[point]], force, point * fields, components);
            }
        }
    }

    /** Adds some values, times each factor in turn, to consecutive parts of the sums. */
    private static void spread(double[] values, int from, int length, double[] factors, double[] sums) {
        for (int i = 0; i < length; i++) {
            double value = values[from + i];
            for (int w = 0; w < factors.length; w++) {
                sums[w * length + i] += factors[w] * value;
            }
        }
    }

    /** The transpose of {@link #spread}, which overwrites the values. */
    private static void combine(double[] parts, double[] factors, double[] values, int from, int length) {
        for (int i = 0; i < length; i++) {
            double value = 0;
            for (int w = 0; w < factors.length; w++) {
                value += factors[w] * parts[w * length + i];
            }
            values[from + i] = value;
        }
    }
}
