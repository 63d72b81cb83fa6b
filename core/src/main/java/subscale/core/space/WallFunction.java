package subscale.core.space;

import java.util.List;
import java.util.stream.IntStream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Side;
import subscale.core.spline.Basis;

/** One of the functions on a face, by its place in the patch's lattice. The index across the face means nothing. */
public record WallFunction(Face face, Index index) {
    public WallFunction {
        index = index.with(face.side().direction(), 0);
    }

    /** The function of a local point that lies on one of some faces. */
    public static WallFunction of(LocalSpace space, List<Face> faces, int point) {
        Numbering numbering = space.numbering();
        // The lowered functions of divergence-conforming spaces start one place further in.
        int depth = space.mesh().isDivConforming() ? 1 : 0;
        return numbering.copies(numbering.site(space.number(point))).stream()
                .flatMap(site -> faces.stream()
                        .filter(face -> {
                            int d = face.side().direction();
                            return face.patch() == site.patch()
                                    && (face.side().isUpper()
                                            ? site.index().get(d)
                                                    == numbering
                                                                    .lattice(site.patch())
                                                                    .get(d)
                                                            - 1
                                            : site.index().get(d) <= depth);
                        })
                        .map(face -> new WallFunction(face, site.index())))
                .findFirst()
                .orElseThrow();
    }

    private Index onFace(Numbering numbering) {
        int d = face.side().direction();
        return index.with(
                d, face.side().isUpper() ? numbering.lattice(face.patch()).get(d) - 1 : 0);
    }

    /** Whether it lies on the last side of a sector. */
    public boolean isImage(Numbering numbering) {
        return numbering.isImage(face.patch(), onFace(numbering));
    }

    /** A number that is the same from every face that shares the function. Divergence-conforming faces share none. */
    public long key(Mesh mesh, Numbering numbering) {
        return 3 * numbering.number(face.patch(), onFace(numbering))
                + (mesh.isDivConforming() ? face.side().direction() : 0);
    }

    /** The parameters of the point on the face that a mean under the function belongs to. */
    public double[] parameters(Mesh mesh, Numbering numbering) {
        Patch patch = mesh.patch(face.patch());
        return IntStream.range(0, 3)
                .mapToDouble(d -> {
                    Basis axis = patch.axis(d).lower();
                    if (d == face.side().direction()) {
                        return axis.breakAt(face.side().isUpper() ? axis.elements() : 0);
                    }
                    int function = patch.functionAt(patch.dimension(), d, index.get(d));
                    // A function that goes on into the next patch is centred on the joint.
                    boolean joined = !axis.isPeriodic()
                            && (function == 0 || function == axis.functions() - 1)
                            && numbering.isJoined(new Face(face.patch(), Side.of(d, function > 0)));
                    return joined ? axis.greville(function) : axis.centroid(function);
                })
                .toArray();
    }
}
