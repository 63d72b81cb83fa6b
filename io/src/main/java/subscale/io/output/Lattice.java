package subscale.io.output;

import java.util.List;
import java.util.function.Function;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;
import subscale.core.space.Index;
import subscale.core.space.Stations;

/**
 * The sample points of one patch. Their numbers come slowest direction first; {@code nz} is 1 in 2D.
 *
 * @param curved how many of the directions, from x on, are not coordinates themselves: 0 in a box, 2 on a flat shape
 *     or its extrusion, and 3 otherwise
 * @param position the three coordinates of a point
 */
public record Lattice(int nz, int ny, int nx, int curved, Function<Index, double[]> position) {
    public Lattice {
        if (nz < 1 || ny < 1 || nx < 1) {
            throw new IllegalArgumentException("A lattice cannot have " + nz + " x " + ny + " x " + nx + " points");
        }
    }

    public Lattice(Index size, int curved, Function<Index, double[]> position) {
        this(size.z(), size.y(), size.x(), curved, position);
    }

    /** Points whose coordinates are their indices. */
    public Lattice(int nz, int ny, int nx) {
        this(nz, ny, nx, 0, at -> new double[] {at.x(), at.y(), at.z()});
    }

    /** The points of a patch at some stations along each direction. */
    public static Lattice of(Patch patch, List<Stations> along) {
        return new Lattice(
                Index.of(d -> along.get(d).size()),
                patch.shape().map(Shape::dimension).orElse(0),
                at -> patch.position(
                        along.get(0).position(at.x()),
                        along.get(1).position(at.y()),
                        along.get(2).position(at.z())));
    }

    public Index size() {
        return new Index(nx, ny, nz);
    }
}
