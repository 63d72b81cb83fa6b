package subscale.parallel.precondition.split;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Side;
import subscale.core.kernel.AxisTable;
import subscale.core.solve.linear.Eigenfunctions;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/**
 * A Laplacian that is a sum of two Kronecker products, of matrices on a plane and matrices along z. Every extruded mesh
 * and every box has one. A two-dimensional mesh is a plane with one function along z.
 *
 * @param whole the operator on the whole mesh
 * @param plane the same on the plane
 */
record Extrusion(Laplacian whole, Laplacian plane) {
    static Optional<Extrusion> of(Laplacian whole) {
        Mesh mesh = whole.mesh();
        Basis span = mesh.patch(0).axis(2);
        boolean layered = mesh.patches().stream()
                .allMatch(patch ->
                        patch.shape().filter(shape -> shape.dimension() == 3).isEmpty()
                                && patch.axis(2).isPeriodic() == span.isPeriodic()
                                && Arrays.equals(patch.axis(2).knots(), span.knots()));
        boolean upright = mesh.joints().stream()
                .allMatch(joint -> joint.first().side().direction() < 2
                        && joint.directions().get(2) == 2
                        && !joint.reversed().get(2));
        boolean wholeEnds = List.of(false, true).stream()
                .mapToLong(upper -> openEnds(whole, upper))
                .allMatch(count -> count == 0 || count == mesh.patches().size());
        if (!(layered && upright && wholeEnds)) {
            return Optional.empty();
        }
        List<Patch> flat = mesh.patches().stream()
                .map(patch -> new Patch(patch.axes().subList(0, 2), patch.shape()))
                .toList();
        List<Face> rim = whole.open().stream()
                .filter(face -> face.side().direction() < 2)
                .toList();

        return Optional.of(
                new Extrusion(whole, new Laplacian(new Mesh(flat, mesh.joints(), Map.of(), mesh.gaussPoints()), rim)));
    }

    private static long openEnds(Laplacian whole, boolean upper) {
        return whole.open().stream()
                .filter(face -> face.side() == Side.of(2, upper))
                .count();
    }

    /** The basis along z. */
    Basis span() {
        return whole.mesh().patch(0).axis(2);
    }

    /** The modes along z, which are those of Fourier where it is periodic and uniform. */
    Eigenfunctions modes() {
        Basis span = span();
        AxisTable table = new AxisTable(span, Rule.gauss(whole.mesh().quadraturePoints(span)), 0, span.elements());
        DMatrixRMaj stiffness = table.matrix(table, 1, 1);
        for (boolean upper : List.of(false, true)) {
            if (openEnds(whole, upper) > 0) {
                int end = upper ? span.functions() - 1 : 0;
                stiffness.add(end, end, whole.beta() / span.width(upper ? span.elements() - 1 : 0));
            }
        }
        return new Eigenfunctions(stiffness, table.matrix(table, 0, 0));
    }
}
