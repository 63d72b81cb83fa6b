package subscale.io.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Mesh;

/** What G+Smo and MFEM let a file leave out. */
class ShortFormsTest {
    @Test
    void gismoHasUniformKnotsAndFractions() {
        Mesh mesh = GeometryFile.parse("a.xml", """
                <xml><Geometry type="TensorBSpline2"><Basis type="TensorBSplineBasis2">
                <Basis><KnotVector degree="1" mode="uniform" csize="3"/></Basis>
                <Basis><KnotVector degree="1">0 0 1/3 1/3</KnotVector></Basis></Basis>
                <coefs geoDim="2">0 0 1/4 0 1 0  0 2/3 1/4 2/3 1 2/3</coefs></Geometry></xml>
                """).mesh();
        assertThat(mesh.patch(0).axis(0).knots()).containsExactly(0, 0, 0.5, 1, 1);
        assertThat(Measure.of(mesh)).isCloseTo(2.0 / 3, within(1e-14));
    }

    /** The second square is turned by a half. The shared direction has a knot at a quarter of the way up. */
    @Test
    void mfemWorksOutItsEdges() {
        Mesh mesh = GeometryFile.parse("a.mesh", """
                MFEM NURBS mesh v1.0
                dimension 2
                elements 2  1 3 0 1 2 3  1 3 5 2 1 4
                boundary 0
                edges 0
                vertices 6
                knotvectors 3  1 2 0 0 1 1  1 3 0 0 0.25 1 1  1 2 0 0 1 1
                unitweights
                FiniteElementSpace
                FiniteElementCollection: NURBS1
                VDim: 2
                Ordering: 1
                0 0  1 0  1 1  0 1  2 0  2 1  1 0.25  0 0.25  2.4 0.25
                """).mesh();
        assertThat(mesh.joints()).hasSize(1);
        assertThat(mesh.patch(1).axis(1).knots()).containsExactly(0, 0, 0.75, 1, 1);
        assertThat(Measure.of(mesh)).isCloseTo(2.2, within(1e-14));
    }
}
