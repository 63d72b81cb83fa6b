package subscale.core.space;

import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;

/** A box of elements in one patch, from {@code from} up to but not including {@code to}. */
public record Block(int patch, Index from, Index to) {
    public static Block whole(Mesh mesh, int patch) {
        return new Block(
                patch, Index.ORIGIN, Index.of(d -> mesh.patch(patch).axis(d).elements()));
    }

    public Index extent() {
        return to.minus(from);
    }

    public long elements() {
        return extent().volume();
    }

    public boolean contains(int inPatch, Index element) {
        boolean inside = inPatch == patch;
        for (int d = 0; d < 3 && inside; d++) {
            inside = from.get(d) <= element.get(d) && element.get(d) < to.get(d);
        }
        return inside;
    }

    /** The part with elements {@code low} to {@code high - 1} in one direction. */
    public Block slice(int direction, int low, int high) {
        return new Block(patch, from.with(direction, low), to.with(direction, high));
    }

    public boolean touches(Mesh mesh, Face face) {
        int d = face.side().direction();
        return face.patch() == patch
                && (face.side().isUpper()
                        ? to.get(d) == mesh.patch(patch).axis(d).elements()
                        : from.get(d) == 0);
    }

    /** The first function, in each direction, that is not zero on the block. */
    public Index firstFunction(Patch of) {
        return Index.of(d -> of.axis(d).first(from.get(d)));
    }

    /** How many functions are not zero on the block; one that a periodic seam cuts counts once for each piece. */
    public Index functions(Patch of) {
        return Index.of(d -> of.axis(d).end(to.get(d) - 1)).minus(firstFunction(of));
    }
}
