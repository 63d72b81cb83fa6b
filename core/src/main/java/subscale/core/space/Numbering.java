package subscale.core.space;

import java.util.Arrays;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;

/** Gives every control point of a mesh a number that does not depend on the ranks. It stores nothing per point. */
public final class Numbering {
    /** A position in a patch's lattice of control points or of elements. */
    public record Site(int patch, Index index) {}

    private final Mesh mesh;
    private final long[] firstOfPatch;
    private final Index[] lattice;

    public Numbering(Mesh mesh) {
        this.mesh = mesh;
        int patches = mesh.patches().size();
        firstOfPatch = new long[patches + 1];
        lattice = new Index[patches];
        for (int p = 0; p < patches; p++) {
            Patch patch = mesh.patch(p);
            lattice[p] = Index.of(d -> patch.axis(d).functions());
            firstOfPatch[p + 1] = firstOfPatch[p] + lattice[p].volume();
        }
    }

    /** The number of the control point with these function indices, which may run past a periodic seam. */
    public long number(int patch, Index function) {
        Patch of = mesh.patch(patch);
        return firstOfPatch[patch]
                + lattice[patch].flatten(Index.of(d -> of.axis(d).wrap(function.get(d))));
    }

    /** The number of functions of a patch in each direction. */
    public Index lattice(int patch) {
        return lattice[patch];
    }

    public Site site(long number) {
        int found = Arrays.binarySearch(firstOfPatch, number);
        int patch = found >= 0 ? found : -found - 2;
        return new Site(patch, lattice[patch].unflatten(number - firstOfPatch[patch]));
    }

    /** The element whose holder owns a control point. */
    public Site home(long number) {
        Site site = site(number);
        Patch patch = mesh.patch(site.patch());
        return new Site(
                site.patch(), Index.of(d -> patch.axis(d).home(site.index().get(d))));
    }
}
