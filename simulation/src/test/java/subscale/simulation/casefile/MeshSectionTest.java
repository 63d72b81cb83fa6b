package subscale.simulation.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static subscale.simulation.casefile.Cases.parse;
import static subscale.simulation.casefile.Cases.problems;

import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.geometry.Face;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Side;
import subscale.core.geometry.build.Pipe;
import subscale.core.physics.BoundaryCondition;
import subscale.core.spline.Basis;
import subscale.io.casefile.Case;
import subscale.io.text.TextFile;

class MeshSectionTest {
    private static final String FLOW = """
            physics.viscosity = 1
            time = { step = 0.1, end = 1 }
            boundary.default.type = "wall"
            """;

    /** Two unit squares side by side; the second is left-handed. */
    private static final String SQUARES = FLOW + """
            [[mesh.patches]]
            points = [[0, 0], [1, 0], [0, 1], [1, 1]]
            [[mesh.patches]]
            points = [[2, 0], [1, 0], [2, 1], [1, 1]]
            [mesh.boundaries]
            Left = "x < 1e-9"
            "right side" = [[2, "umin"]]
            floor = ["patch1_vmin", "patch2_vmin"]
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mesh.pipe={} | 3 | 640 | wall inlet outlet
            mesh.pipe={};mesh.periodic=[z];mesh.refine=1;mesh.stretch.wall=2 | 3 | 5120 | wall
            mesh.annulus.outer_radius=3;mesh.degree=1 | 2 | 64 | inner outer
            mesh.annulus={};mesh.extrude={z=[0,1],elements=3};mesh.stretch.z=1 | 3 | 192 | inner outer zmin zmax
            mesh.cylinder={} | 2 | 416 | inlet outlet bottom top cylinder
            mesh.cylinder={};mesh.periodic=[[bottom,top]] | 2 | 416 | inlet outlet cylinder
            mesh.step.upstream=0 | 2 | 1024 | inlet outlet bottom top step
            mesh.ramp={} | 2 | 704 | inlet outlet top symmetry plate ramp
            mesh.hill={};mesh.extrude={z=[0,4.5],elements=2};mesh.periodic=[x,z] | 3 | 3072 | bottom top
            mesh={box=[[0,1],[0,1]],elements=3,refine=2,boundaries.Lid="y>0.99"} | 2 | 144 | Lid xmin xmax ymin
            """)
    void buildsAMeshAndWritesACaseThatReadsBack(String overrides, int dimension, long elements, String names) {
        Case read = parse(FLOW, overrides.split(";"));
        assertEquals(dimension, read.mesh().dimension());
        assertEquals(elements, read.mesh().mesh().elements());
        assertThat(read.boundaries().keySet()).containsExactly(names.split(" "));
        assertThat(parse(read.toToml()).settings()).isEqualTo(read.settings());
    }

    @Test
    void namesPairsAndExtrudesTypedPatches() {
        Case read = parse(
                SQUARES,
                "mesh.periodic=[[\"left\",\"right side\"],\"z\"]",
                "mesh.extrude={z=[1,4],elements=5}",
                "physics.bulk_velocity=1");
        Mesh mesh = read.mesh().mesh();
        assertEquals(6, Measure.of(mesh), 1e-12);
        assertThat(read.mesh().periodic()).containsExactly(true, false, true);
        assertThat(mesh.boundary("floor")).containsExactly(new Face(0, Side.YMIN), new Face(1, Side.YMIN));
        assertThat(mesh.patches()).map(patch -> patch.axis(2)).allMatch(Basis::isCirculant);
        assertEquals(0, read.physics().heldMeans().get(0).field());
        assertThat(parse(read.toToml()).settings()).isEqualTo(read.settings());
        assertThat(parse(parse(SQUARES, "boundary.LEFT.type=slip").toToml())
                        .boundaries()
                        .get("Left")
                        .type())
                .isEqualTo(BoundaryCondition.Kind.SLIP);
    }

    @Test
    void aPipeIsDrivenAlongItsAxis() {
        Case pipe = parse(FLOW, "mesh.pipe.radius=0.5", "mesh.periodic=[z]", "physics.bulk_velocity=1");
        assertEquals(2, pipe.physics().heldMeans().get(0).field());
        assertThat(pipe.mesh().builder()).contains(new Pipe(0.5, 10, 0.6, 16, 4, 8, true));
    }

    @Test
    void theStabilisationFollowsTheDegreeThatTheGeometryForces() {
        assertEquals(
                182.25, parse(FLOW, "mesh.hill={}").method().stabilisation().inverseEstimate());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mesh.refine=1 | or one of: file, patches, pipe
            mesh.file=none.xml | none.xml
            mesh.pipe={};mesh.elements=4 | only together with box
            mesh.pipe.radus=1 | Did you mean "radius"?
            mesh.pipe.elements=[6,2,2] | multiple of 4
            mesh.pipe={};mesh.extrude={z=[0,1],elements=1} | 3D already
            mesh.pipe={};mesh.periodic=[[inlet,outlet]] | list "z" in place of this pair
            mesh.pipe={};mesh.refine=19 | more than 1e12 control points
            mesh.annulus.inner_radius=2 | must be above inner_radius
            mesh.annulus={};mesh.periodic=[x] | no xmin and xmax
            mesh.annulus={};mesh.periodic=[[inner,outer]] | not a translate
            mesh.annulus={};mesh.periodic=[[inner,outer]];mesh.periodic=inner | a list of its own
            mesh.annulus={};mesh.stretch.iner=1 | Did you mean "inner"?
            mesh.annulus={};mesh.stretch.outer=50 | too thin
            mesh.annulus={};mesh.boundaries.far=x>9 | picks no side
            mesh.annulus={};mesh.boundaries.a=t>0 | cannot change in time
            mesh.annulus={};mesh.boundaries.a=[[5,vmin]] | from 1 to 4
            mesh.annulus={};mesh.boundaries.a=[[1,umin]] | not on the boundary
            mesh.annulus={};mesh.boundaries={a=["inner"],b=[[1,"vmin"]]} | belongs to a already
            mesh.annulus={};boundary.wall.type=slip | one of: inner, outer, default
            mesh.annulus={};boundary.inner.velocity=[x,y] | net inflow of 6.283
            mesh.annulus={};boundary.outer.velocity=[x,y] | net outflow of 25.13
            mesh.annulus={};physics.force=[sqrt(x),0] | not finite
            mesh.annulus={};physics.bulk_velocity=1 | mesh.periodic
            mesh.cylinder.radius=0.2 | inside the channel
            mesh.cylinder={};boundary.inlet.velocity=[1,0] | net inflow of 0.4100
            mesh.ramp.angle=60 | must be above the ramp's end
            mesh.hill.elements=[8,8] | at least 15
            mesh.patches=[{points=[[0,0],[1,0],[0,1]]}] | need 4 points, not 3
            mesh.patches=[{points=[[0,0],[1,0],[1,1],[0,1]]}] | patch 1
            mesh.patches=[{points=[[0,0]],knots=[[0,1],[0,0,1,1]]}] | each come 2 times
            mesh.patches=[] | no patches
            mesh.ramp={};boundary.top={type="slip",weak=true} | only to the type wall or inflow
            mesh.ramp={};boundary.top={type="outflow",velocity=[0,0]} | only to the type wall or inflow
            mesh.ramp={};boundary.top={type="wall",penalty=4} | only with weak
            mesh.ramp={};boundary.top={type="wall",wall_law=true,weak=false} | a weak condition
            mesh.ramp={};boundary.top.type=traction | give the traction
            mesh.ramp={};boundary.top.traction=[0,sqrt(-y)] | not finite
            """)
    void refuses(String overrides, String message) {
        assertThat(problems(FLOW, overrides.split(";")))
                .singleElement()
                .asString()
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mesh.annulus={};boundary.inner={type="wall",velocity=["-y","x"]}
            mesh.annulus={};boundary.inner.velocity=[x,y];boundary.outer.velocity=[x/4,y/4]
            mesh.pipe={};boundary.inlet.velocity=[0,0,2*(1-x^2-y^2)];boundary.outlet.velocity=[0,0,1]
            mesh.cylinder={};boundary.inlet.velocity=[1,0];boundary.outlet.type=outflow
            """)
    void acceptsFlowsThatCanLeave(String overrides) {
        assertThat(parse(FLOW, overrides.split(";")).boundaries()).isNotEmpty();
    }

    @Test
    void readsOpenAndWeakConditions() {
        Case read = parse(
                FLOW,
                "mesh.step={}",
                "boundary.outlet.traction=[1,0]",
                "boundary.top={type=\"wall\",wall_law=true,penalty=8}");
        BoundaryCondition outlet = read.boundaries().get("outlet");
        BoundaryCondition top = read.boundaries().get("top");
        assertThat(List.of(outlet.type(), outlet.backflow(), outlet.traction().size()))
                .isEqualTo(List.of(BoundaryCondition.Kind.TRACTION, OptionalDouble.empty(), 2));
        assertThat(List.of(top.weak(), top.wallLaw(), top.penalty()))
                .isEqualTo(List.of(true, true, OptionalDouble.of(8)));
    }

    @Test
    void theManualsExamplesAreValid() {
        String[] parts =
                TextFile.read(Cases.ROOT.resolve("docs/meshes.md"), 1 << 20).split("```toml\n");
        List<String> examples = List.of(parts).subList(1, parts.length).stream()
                .map(part -> part.substring(0, part.indexOf("```")))
                .filter(example -> !example.contains("file ="))
                .toList();
        assertThat(examples).hasSizeGreaterThan(2).allSatisfy(example -> assertThat(
                        parse(FLOW + example).mesh().mesh().isBox())
                .isFalse());
    }
}
