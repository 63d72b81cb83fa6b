package subscale.simulation.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static subscale.simulation.casefile.Cases.parse;
import static subscale.simulation.casefile.Cases.problems;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.geometry.Face;
import subscale.core.geometry.Gaps;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Quality;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Triples;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;
import subscale.io.casefile.Case;
import subscale.io.casefile.sections.MeshSection;
import subscale.io.formula.Formula;
import subscale.io.formula.Scope;

/** The sizes of the domains that maps, sweeps, revolutions and airfoils give, and their grading and names. */
class OwnShapesTest {
    private static final String FLOW = """
            physics.viscosity = 1
            time = { step = 0.1, end = 1 }
            boundary.default.type = "wall"
            """;

    private static Case read(String keys) {
        return parse(FLOW + "mesh = { " + keys + " }");
    }

    private static MeshSection mesh(String keys) {
        return read(keys).mesh();
    }

    private static double size(Mesh mesh, String boundary) {
        return mesh.boundary(boundary).stream()
                .mapToDouble(face -> Measure.of(mesh.patch(face.patch()), face.side()))
                .sum();
    }

    private static double number(String formula) {
        return new Formula(formula).parse(Scope.EMPTY).value();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            box=[[0,2],[0,1]], elements=3, map=['x','y*(1+x^2)'] | 14/3 | ymin | 2
            box=[[9,'9+2*pi'],[0,1]], elements=8, periodic=['x'], map=['x','y+cos(x)*(1-y)/4'] | 2*pi | ymax | 2*pi
            box=[[0,1],[0,1],[0,1]], elements=2, map=['x','y*(1+z)','z*(1+x)'] | 9/4 | xmin | 3/2
            cylinder={far_field=3, radius=1, elements=[8,3,1]} | 8*pi | inlet | 3*pi
            sweep={path=[{straight=1},{arc=120,radius=3,roll=30},{arc=-45,radius=4}], \
                elements=[4,1,4]} | pi*(1+3*pi) | wall | 2*pi*(1+3*pi)
            sweep={path=[{straight=3},{straight=1}], radius='min(2,1+s/3)', elements=[4,1,4]} | 11*pi | outlet | 4*pi
            sweep={path=[{arc=360,radius=3}], width=2, height=1, elements=[1,1,4]} | 12*pi | wall | 36*pi
            sweep={path=[{arc=-90,radius=2},{straight=1}], width=1} | pi+1 | inlet | 1
            box=[[0,2],[0,1]], elements=[2,4], revolve={elements=4} | 2*pi | xmax | pi
            box=[[0,2],[1,2]], elements=2, periodic=['x'], revolve={elements=4} | 6*pi | ymin | 4*pi
            box=[[0,2],[5,6]], elements=3, revolve={axis='y', elements=4} | 4*pi | xmax | 4*pi
            step={upstream=1,downstream=2,elements=[1,2,3,1]}, revolve={elements=4} | 11*pi | step | 3*pi
            box=[[0,4],[0,1]], elements=8, boundaries={slot='(y<1e-9)*(x>1)*(x<1.3)'} | 4 | slot | 0.3
            box=[[0,4],[0,1]], elements=8, boundaries={slot='(y<1e-9)*(x>1)*(x<1.01)'} | 4 | ymin | 3.99
            box=[[0,4],[0,1]], elements=8, boundaries={jets='(y<1e-9)*((abs(x-1)<0.05)+(abs(x-2.1)<0.05))'} \
                | 4 | jets | 0.2
            box=[[0,4],[0,1]], elements=8, boundaries={jets='abs(x-2.1+1.1*y)<0.05'} | 4 | jets | 0.2
            box=[[0,4],[0,1]], elements=8, boundaries={slot='(y<1e-9)*(x>0.1)*(x<1)'} | 4 | slot | 0.9
            box=[[0,4],[0,1]], elements=8, boundaries={in='(x<0.01)*(y>0.5)'} | 4 | in | 0.5
            box=[[0,1],[0,1],[0,2]], elements=4, periodic=['z'], \
                boundaries={hole='(x<1e-9)*(y>0.4)*(z<0.5)'} | 2 | hole | 0.3
            annulus={}, boundaries={cap='(y>1)*(x^2+y^2>3)', all=['inner']} | 3*pi | cap | 4*pi/3
            annulus={}, boundaries={cap='(y>1)*(x^2+y^2>3)', all=['inner']} | 3*pi | all | 2*pi
            pipe={length=2, elements=[4,1,4]}, boundaries={hot='(z>1.5)*(x^2+y^2>0.9999)'} | 2*pi | hot | pi
            """)
    void hasItsExactSize(String keys, String measure, String boundary, String area) {
        Case read = read(keys);
        assertThat(Measure.of(read.mesh().mesh())).isCloseTo(number(measure), withinPercentage(1e-8));
        assertThat(size(read.mesh().mesh(), boundary)).isCloseTo(number(area), withinPercentage(1e-8));
        assertThat(parse(read.toToml()).settings()).isEqualTo(read.settings());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            box=[[0,1],[0,1]], elements=N, \
                map=['x','y*exp(x)'] | ymax | sqrt(1+exp(2))-sqrt(2)+log((sqrt(1+exp(2))-1)/(sqrt(2)-1))-1
            sphere={radius=1, far_field=3, elements=['4*N','6*N',2]}                            | sphere  | 4*pi
            sweep={path=[{straight=1}], radius='(exp(s)+exp(-s))/2', \
                elements=[4,1,N]} | wall | pi*(1+(exp(2)-exp(-2))/4)
            """)
    void aFitConvergesAndReportsItsError(String keys, String boundary, String area) {
        MeshSection coarse = mesh(keys.replace("N", "4"));
        MeshSection fine = mesh(keys.replace("N", "8"));
        double error = Math.abs(size(fine.mesh(), boundary) / number(area) - 1);
        assertThat(error).isLessThan(1e-4).isLessThan(Math.abs(size(coarse.mesh(), boundary) / number(area) - 1) / 7);
        assertThat(fine.fit().get(boundary).value())
                .isPositive()
                .isLessThan(coarse.fit().get(boundary).value() / 5);
    }

    /** Pappus: a tube holds its section times its length, however it winds. */
    @Test
    void aTubeFollowsItsPoints() {
        String helix = IntStream.rangeClosed(0, 24)
                .mapToObj(i -> "['3*cos(I/4)','3*sin(I/4)',I]".replace("I", "" + i))
                .collect(Collectors.joining(","));
        Mesh mesh = mesh("sweep={points=[" + helix + "], elements=[4,1,24]}").mesh();
        assertThat(Measure.of(mesh)).isCloseTo(Math.PI * 30, withinPercentage(0.005));
        assertThat(Quality.of(mesh).skewness().value()).isLessThan(1);
    }

    /** The area of a NACA section is the integral of its thickness. */
    @ParameterizedTest
    @CsvSource({"C, sharp, 0.1036", "C, blunt, 0.1015", "O, sharp, 0.1036", "O, blunt, 0.1015"})
    void anAirfoilHasTheAreaOfItsSection(String topology, String edge, double last) {
        double area = 1.2 * 4 * (0.2969 * 2 / 3 - 0.126 / 2 - 0.3516 / 3 + 0.2843 / 4 - last / 5);
        String keys = "airfoil={chord=2, angle=10, topology='" + topology + "', trailing_edge='" + edge
                + "', elements=[N,4,4]}";
        MeshSection fine = mesh(keys.replace("N", "64"));
        double error = Math.abs(enclosed(fine.mesh()) / area - 1);
        assertThat(error)
                .isLessThan(1e-5)
                .isLessThan(Math.abs(enclosed(mesh(keys.replace("N", "32")).mesh()) / area - 1) / 7);
        assertThat(fine.fit().get("airfoil").value()).isBetween(1e-7, 2e-4);
        assertThat(fine.mesh().boundaries()).containsOnlyKeys("airfoil", "inlet", "outlet");
        double[] tail = {2 * Math.cos(Math.toRadians(10)), -2 * Math.sin(Math.toRadians(10))};
        assertThat(fine.mesh().locate(List.of(tail[0], tail[1]))).isPresent();
        assertThat(fine.mesh().locate(List.of(tail[0] / 2, tail[1] / 2))).isEmpty();
    }

    /** Half the integral of x·n over the wall, which does not care for the order of its sides. */
    private static double enclosed(Mesh mesh) {
        double sum = 0;
        Rule rule = Rule.gauss(3);
        for (Face face : mesh.boundary("airfoil")) {
            Shape shape = mesh.patch(face.patch()).shape().orElseThrow();
            int along = 1 - face.side().direction();
            for (int i = 0; i < 3 * shape.axis(along).elements(); i++) {
                double[] at = new double[2];
                at[along] = shape.axis(along).position(i / 3, rule.point(i % 3));
                double[] tangent = shape.tangent(along, at);
                sum += rule.weight(i % 3, shape.axis(along).width(i / 3))
                        * Triples.cross(shape.position(at), tangent)[2]
                        * Math.signum(Triples.cross(shape.tangent(1 - along, at), tangent)[2])
                        / 2;
            }
        }
        return sum;
    }

    @Test
    void camberedAndThickSectionsDoNotFold() {
        for (String naca : List.of("0004", "4412", "6409", "9430", "23012")) {
            for (String keys : List.of(
                    "angle=-20",
                    "angle=30, trailing_edge='blunt'",
                    "topology='O', angle=15",
                    "topology='O', trailing_edge='blunt'")) {
                assertThat(mesh("airfoil={naca='" + naca + "', elements=[32,2,2], " + keys + "}")
                                .fit()
                                .get("airfoil")
                                .value())
                        .isLessThan(3e-3);
            }
        }
    }

    @Test
    void aMapKeepsAnExtrusionAndASmoothSeam() {
        Patch patch =
                mesh("box=[[0,'2*pi'],[0,1],[0,3]], elements=6, periodic=['x','z'], map=['x','y+0.1*cos(x)*(1-y)','z']")
                        .mesh()
                        .patch(0);
        assertThat(patch.shape().orElseThrow().dimension()).isEqualTo(2);
        assertThat(List.of(patch.axis(0), patch.axis(2))).allMatch(Basis::isCirculant);
        assertThat(mesh("box=[[0,1],[0,1]], elements=2, map=['x','y']").mesh().isBox())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            box=[[0,1],[0,2]], elements=16, first_height={y=0.01}                                  | ymax  | 0.01
            box=[[0,1],[0,2]], elements=16, first_height={ymin=1e-5, ymax=0.05}                    | ymin  | 1e-5
            box=[[0,1],[0,2]], elements=16, first_height={ymin=1e-5, ymax=0.05}                    | ymax  | 0.05
            box=[[0,1],[0,2]], elements=16, first_height={ymin=0.5}                                | ymin  | 0.125
            box=[[0,1],[0,1]], elements=8, map=['x+y','3*y'], refine=1, first_height={ymin=0.01}   | ymin  | 0.01
            cylinder={far_field=20, radius=0.5}, first_height={cylinder=1e-3}                      | cylinder | 1e-3
            sphere={elements=[4,4,8]}, first_height={sphere=1e-3}                                  | sphere | 1e-3
            """)
    void gradesToAFirstHeight(String keys, String boundary, double height) {
        Quality.Heights heights = Quality.of(mesh(keys).mesh()).firstHeights().get(boundary);
        // On the sphere they vary a little about their mean.
        assertThat(heights.least().value()).isBetween(0.995 * height, 1.000001 * height);
        assertThat(heights.most().value()).isCloseTo(height, withinPercentage(0.1));
    }

    @Test
    void findsWhereAMeshIsWorst() {
        Quality quality = Quality.of(mesh("patches=[{points=[[0,0],[1,0],[0,1],[1,1]], elements=[4,1]},"
                        + " {points=[[4,3],[1,0],[4,4],[1,1]], elements=[1,2]}]")
                .mesh());
        assertThat(quality.skewness().value()).isCloseTo(45, within(1e-9));
        assertThat(quality.skewness().at().get(0)).isCloseTo(2.5, within(1e-9));
        assertThat(quality.stretching().value()).isCloseTo(12 * Math.sqrt(2), within(1e-9));
        assertThat(quality.stretching().at().get(0)).isCloseTo(0.875, within(1e-9));
        assertThat(quality.aspect().value()).isCloseTo(6 * Math.sqrt(2), within(1e-9));
    }

    @Test
    void closesAGapOnlyIfAllowed() {
        String squares = "patches=[{points=[[0,0],[0.3,0],[0,0.7],[0.3,0.7]]},"
                + " {points=[[0.3,0],[0.7,0],[0.3006,0.7],[0.7,0.7]]}]";
        assertThat(problems(FLOW + "mesh={" + squares + "}").get(0))
                .contains("gap of 0.000600 near (0.3, 0.7)", "mesh.gap");
        MeshSection closed = mesh(squares + ", gap=1e-3");
        assertThat(closed.mesh().joints()).hasSize(1);
        assertThat(Gaps.of(closed.mesh(), closed.numbers()))
                .singleElement()
                .asString()
                .contains("1 closed", "0.00060");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            box=[[0,1],[0,1]], elements=4, map=['x','y*(x-0.2)']                      | over an area of about 0.02
            box=[[0,1],[0,1]], elements=4, map=['x','y+x'], periodic=['x']            | differ by 1.00 near
            box=[[0,1],[0,1]], elements=4, map=['x','y*(1+x)'], periodic=[['xmin','xmax']], \
                boundaries={a='(y<1e-9)*(x>0.5)'}                                     | do not repeat
            box=[[0,1],[0,1]], elements=4, map=['x','y+log(x)']                       | entry 2 is not finite at (0, 0)
            box=[[0,1],[0,1]], elements=4, map=['x','y+t']                            | cannot change in time
            annulus={}, map=['x','y']                                                 | only together with box
            box=[[0,1],[0,1]], elements=2, first_height={y=0.01}                      | too few elements
            box=[[0,1],[0,1]], elements=2, first_height={ymn=0.01}                    | Did you mean "ymin"
            box=[[0,1],[-1,1]], elements=2, revolve={}                                | crosses the axis
            patches=[{points=[[0,0],[1,1],[0,1],[1,2]]}], revolve={}                  | a corner on it at (0, 0)
            pipe={}, revolve={}                                                       | 3D already
            sweep={}                                                                  | give the centre line
            sweep={path=[{arc=90}]}                                                   | missing
            sweep={path=[{arc=90,radius=0.5}]}                                        | is folded
            sweep={path=[{straight=2}], radius='1-s'}                                 | must be above 0
            sweep={path=[{arc=90,radius=2,roll=10}], width=1}                         | must stay in the plane
            sweep={points=[[0,0],[0,0]]}                                              | repeated
            airfoil={naca='12'}                                                       | four digits
            airfoil={topology='O', wake=3}                                            | only to a C mesh
            cylinder={far_field=3, length=2}                                          | together with length
            box=[[0,1],[0,1],[0,1]], elements=2, boundaries={a='(z<1e-9)*(x>y+0.1)'}  | do not follow the mesh lines
            """)
    void refuses(String keys, String message) {
        assertThat(problems(FLOW + "mesh = { " + keys + " }"))
                .singleElement()
                .asString()
                .contains(message);
    }
}
