package subscale.io.output;

/** The numbers of sample points of one patch, slowest direction first; {@code nz} is 1 in 2D. */
public record Lattice(int nz, int ny, int nx) {
    public Lattice {
        if (nz < 1 || ny < 1 || nx < 1) {
            throw new IllegalArgumentException("A lattice cannot have " + nz + " x " + ny + " x " + nx + " points");
        }
    }
}
