package subscale.core.space;

import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.spline.Waves;

/**
 * A box in which Fourier modes decouple along every direction, and its spherical shells of modes. A mode is given by
 * its signed number of waves along each side. Shell s holds the modes within half a width of s widths, and the width
 * is the lowest wave number, so shell 0 is the mean alone.
 */
public final class PeriodicBox {
    /** What a mesh must be like, for messages. */
    public static final String NEEDS = "a box that is periodic, unstretched and of full continuity in every direction";

    /** Keeps round-off from choosing the shell of a mode that lies halfway between two. */
    private static final double TIE = 1e-9;

    private final int dimension;
    private final Patch patch;
    private final Waves[] axes;
    private final Waves[] lowerAxes;
    private final double width;

    private PeriodicBox(Patch patch) {
        this.patch = patch;
        dimension = patch.dimension();
        lowerAxes = patch.lower().axes().stream().map(Waves::new).toArray(Waves[]::new);
        axes = patch.axes().stream().map(Waves::new).toArray(Waves[]::new);
        width = directions().mapToDouble(d -> axes[d].waveNumber(1)).min().orElseThrow();
    }

    public static Optional<PeriodicBox> of(Mesh mesh) {
        Patch patch = mesh.patch(0);
        boolean applies = mesh.isBox()
                && IntStream.range(0, mesh.dimension())
                        .allMatch(d -> patch.axis(d).isCirculant());
        return applies ? Optional.of(new PeriodicBox(patch)) : Optional.empty();
    }

    public int dimension() {
        return dimension;
    }

    public IntStream directions() {
        return IntStream.range(0, dimension);
    }

    /** In two dimensions the third direction has the constant mode alone. */
    public Waves axis(int direction) {
        return axes[direction];
    }

    /** The waves of one scalar field's basis. */
    public Waves axis(int field, int direction) {
        return (patch.isLowered(field, direction) ? lowerAxes : axes)[direction];
    }

    /** The phase of a mode's wave, counted from the lower corner, at the centre of a field's first coefficient. */
    public double shift(int field, Index mode) {
        return directions()
                .mapToDouble(
                        d -> axis(field, d).shift(mode.get(d)) - axes[d].angle(mode.get(d), patch.placeOf(field, d, 0)))
                .sum();
    }

    /** The wave number that the continuity equation sees in a direction. */
    public double divergenceWaveNumber(int direction, int n) {
        Waves axis = axes[direction];
        // The derivative of a raised spline is the lower spline of the differences of its coefficients.
        return patch.isDivConforming()
                ? 2 / axis.spacing() * Math.sin(axis.waveNumber(n) * axis.spacing() / 2)
                : axis.modifiedWaveNumber(n);
    }

    /** The number of elements, and of functions, in each direction. */
    public Index extent() {
        return Index.of(d -> axes[d].size());
    }

    public double shellWidth() {
        return width;
    }

    public int shell(Index mode) {
        double squares = 0;
        for (int d = 0; d < dimension; d++) {
            double k = axes[d].waveNumber(mode.get(d));
            squares += k * k;
        }
        return (int) (Math.sqrt(squares) / width + 0.5 + TIE);
    }

    /** The number of shells that hold all modes. */
    public int shells() {
        return shell(Index.of(d -> axes[d].size() / 2)) + 1;
    }

    /**
     * The shell of the lowest Nyquist wave number; those above it lack modes. A direction too coarse to hold a wave
     * does not count.
     */
    public int cutoffShell() {
        return directions()
                .filter(d -> axes[d].size() > 2)
                .map(d -> (int) (axes[d].waveNumber(axes[d].size() / 2) / width + TIE))
                .min()
                .orElse(0);
    }

    /** The mean square of a scalar field whose coefficients are a mode of unit size. */
    public double mass(int field, Index mode) {
        return axis(field, 0).mass(mode.x())
                * axis(field, 1).mass(mode.y())
                * axis(field, 2).mass(mode.z());
    }

    /** The size of the mode's own wave in that field. */
    public double amplitude(int field, Index mode) {
        return axis(field, 0).amplitude(mode.x())
                * axis(field, 1).amplitude(mode.y())
                * axis(field, 2).amplitude(mode.z());
    }
}
