package subscale.io.output;

import subscale.io.hdf5.Hdf5Layout;

/**
 * A sampled field. Vectors have three components, also in 2D, because ParaView needs that.
 *
 * @param meaning what it is, in words
 */
public record Quantity(String name, int components, String meaning) {
    public Quantity {
        Hdf5Layout.requireName(name);
        // XDMF separates file and dataset by a colon, and trims the reference.
        if (name.contains(":") || !name.equals(name.strip())) {
            throw new IllegalArgumentException("\"" + name + "\" cannot be a name in an XDMF file");
        }
        if (components != 1 && components != 3) {
            throw new IllegalArgumentException(name + " has " + components + " components, not 1 or 3");
        }
    }

    public Quantity(String name, int components) {
        this(name, components, Glossary.ofArray(name));
    }

    public static Quantity scalar(String name) {
        return new Quantity(name, 1);
    }

    public static Quantity vector(String name) {
        return new Quantity(name, 3);
    }

    String dataset(int patch) {
        return group(patch) + "/" + name;
    }

    static String group(int patch) {
        return "patch_" + patch;
    }

    long[] shape(Lattice lattice) {
        return extend(new int[] {lattice.nz(), lattice.ny(), lattice.nx()}, components);
    }

    /** Turns an index or size on the lattice into one in the dataset, where only vectors have a fourth dimension. */
    long[] extend(int[] zyx, int component) {
        if (zyx.length != 3) {
            throw new IllegalArgumentException("A box has three directions, z, y and x, not " + zyx.length);
        }
        return components == 1 ? new long[] {zyx[0], zyx[1], zyx[2]} : new long[] {zyx[0], zyx[1], zyx[2], component};
    }
}
