package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/** What a run writes on div-conforming spaces, against exact flows, and the patches that those spaces refuse. */
class ConformingOutputTest {
    private static final String REST = """
            [time]
            step = 0.1
            end = 0.1
            [solver]
            tolerance = 1e-11
            kernels = "plain"
            [method]
            formulation = "glsdd"
            """;

    /** Poiseuille flow under a pressure gradient, with p = 1 − 0.8 x − 3 (y − ½) at zero mean. */
    private static final String DUCT = """
            [mesh]
            box = [[0, 2.5], [0, 1]]
            elements = [3, 4]
            stretch = { y = 1 }
            [physics]
            viscosity = 0.1
            force = [0, -3]
            [boundary.xmin]
            type = "inflow"
            velocity = ["4*y*(1-y)", 0]
            [boundary.xmax]
            type = "inflow"
            velocity = ["4*y*(1-y)", 0]
            [boundary.default]
            type = "wall"
            [initial]
            velocity = ["4*y*(1-y)", 0]
            [exact]
            velocity = ["4*y*(1-y)", 0]
            pressure = "-0.8*x - 3*y"
            [probes]
            a = [0.3, 0.2]
            [lines.across]
            from = [0, 0]
            to = [2.5, 1]
            points = 5
            [averages]
            start = 0
            """ + REST;

    private static final String RING = """
            [[mesh.patches]]
            degree = [2, 1]
            points = [[1, 0], [1, 1], [0, 1], [2, 0], [2, 2], [0, 2]]
            weights = [1, "sqrt(0.5)", 1, 1, "sqrt(0.5)", 1]
            """;

    /** Couette flow in a quarter ring whose inner wall is at rest: u_θ = r − 1/r, and p = ½r² − 2 ln r − ½/r². */
    private static final String COUETTE = """
            [mesh]
            refine = 3
            degree = 3
            [mesh.boundaries]
            inner = "x^2 + y^2 < 1.001"
            """ + RING + """
            [physics]
            viscosity = 1
            [boundary.inner]
            type = "wall"
            [boundary.default]
            type = "inflow"
            velocity = ["-y*(1 - 1/(x^2+y^2))", "x*(1 - 1/(x^2+y^2))"]
            [initial]
            velocity = ["-y*(1 - 1/(x^2+y^2))", "x*(1 - 1/(x^2+y^2))"]
            [probes]
            a = [1.2, 0.9]
            """ + REST;

    @TempDir
    Path folder;

    private static Table table(Run run, String name) {
        return Table.readCsv(run.folder().resolve(name + ".csv"));
    }

    @Test
    void forcesSamplesAndErrorsOfAnExactFlowInABox() {
        Run run = Run.of(folder, 3, DUCT);
        assertThat(run.log()).contains("elements of degree 2, 2").contains("Unknowns   " + (6 * 6 + 5 * 7 + 2 * 5 * 6));
        assertThat(run.error("velocity")).isLessThan(1e-9);
        assertThat(run.error("pressure")).isLessThan(1e-9);
        assertThat(run.last("force_x_ymin")).isCloseTo(0.4 * 2.5, within(1e-9));
        assertThat(run.last("force_y_ymin")).isCloseTo(-1.5 * 2.5, within(1e-9));
        assertThat(run.last("force_y_ymax")).isCloseTo(-1.5 * 2.5, within(1e-9));

        Table wall = table(run, "walls/ymin");
        assertThat(wall.column("pressure"))
                .hasSize(5)
                .containsExactly(
                        Arrays.stream(wall.column("x")).map(x -> 2.5 - 0.8 * x).toArray(), within(1e-9));

        Table probes = table(run, "probes");
        assertThat(probes.names()).containsExactly("step", "time", "a_u", "a_v", "a_p");
        assertThat(probes.column("a_u")[1]).isCloseTo(0.64, within(1e-9));
        assertThat(probes.column("a_p")[1]).isCloseTo(1.66, within(1e-9));
        assertThat(table(run, "lines/across").column("u_mean"))
                .containsExactly(new double[] {0, 0.75, 1, 0.75, 0}, within(1e-9));

        RunFolder files = RunFolder.at(run.folder());
        for (RunFolder series : List.of(files, files.mean())) {
            try (var grid = Hdf5Reader.open(series.coordinates(), FieldSeries.COORDINATES_FORMAT);
                    var fields = Hdf5Reader.open(series.snapshot(1), FieldSeries.SNAPSHOT_FORMAT)) {
                double[] x = grid.doubles("patch_0/coordinates");
                double[] p = IntStream.range(0, x.length / 3)
                        .mapToDouble(i -> 2.5 - 0.8 * x[3 * i] - 3 * x[3 * i + 1])
                        .toArray();
                assertThat(fields.doubles("patch_0/pressure")).containsExactly(p, within(1e-9));
                assertThat(fields.datasets("patch_0")).doesNotContain("zeta");
            }
        }
    }

    @Test
    void forcesAndProbesOnACurvedPatch() {
        Run run = Run.of(folder, 2, COUETTE);
        Table probes = table(run, "probes");
        assertThat(probes.column("a_u")[1]).isCloseTo(-0.9 * (1 - 1 / 2.25), within(1e-4));
        assertThat(probes.column("a_v")[1]).isCloseTo(1.2 * (1 - 1 / 2.25), within(1e-4));

        // On the wall the shear is 2, and the pressure is minus the mean of p over the ring.
        double pressure = -(15.0 / 8 - 4.5 * Math.log(2) + 1.5) / 1.5;
        assertThat(run.last("force_x_inner")).isCloseTo(-2 - pressure, within(1e-3));
        assertThat(run.last("force_y_inner")).isCloseTo(2 - pressure, within(1e-3));
        Table wall = table(run, "walls/inner");
        assertThat(Arrays.stream(wall.column("area")).sum()).isCloseTo(Math.PI / 2, within(1e-9));
        assertThat(wall.column("pressure")).containsOnly(new double[] {pressure}, within(0.01));
        // The rows lie on the wall, and a mean of vectors that turn under a function is up to 1 % shorter than they
        // are.
        assertThat(wall.column("shear_y"))
                .containsExactly(Arrays.stream(wall.column("x")).map(x -> 2 * x).toArray(), within(0.02));
    }

    @Test
    void aCurvedPatchStartsOnlyFromItsOwnKindOfSpaces() {
        Run coarse = Run.of(folder, 1, COUETTE, "mesh.refine=1");
        String carried = COUETTE.replaceFirst("\\[initial]\n.*", "[initial]\nfrom = '" + coarse.folder() + "'");
        Run fine = Run.of(folder, 2, carried, "mesh.refine=2", "time.end=0");
        // The finer mesh fits the boundary values anew.
        assertThat(table(fine, "probes").column("a_v")[0])
                .isCloseTo(table(coarse, "probes").column("a_v")[1], within(1e-3));
        assertThatThrownBy(() -> Run.of(folder, 1, carried, "method.formulation=rbvms"))
                .hasStackTraceContaining("both runs must have div-conforming spaces");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [0, 0, 0.5, 1, 1]       | [0, 0], [1, 0], [2, 1], [0, 1], [1, 1], [2, 2] | a kink
            [0, 0, 0.5, 1, 1]       | [0, 0], [1, 0], [3, 0], [0, 1], [1, 1], [3, 1] | a kink
            [0, 0, 1, 1]            | [0, 0], [1, 0], [0, 1], [0, 1]                 | a collapsed side
            [0, 0, 1, 1]            | [0, 0], [2, 0], [0, 2], [1, 1]                 | a flat corner
            """)
    void patchesWithoutAContinuousPiolaMapAreRefused(String knots, String points, String fault) {
        assertThatThrownBy(() -> Run.of(folder, 1, patch(knots, points))).hasMessageContaining(fault);
    }

    @Test
    void aKnotAtWhichTheJacobianIsContinuousIsNoKink() {
        String even = patch("[0, 0, 0.25, 1, 1]", "[0, 0], [1, 0], [4, 0], [0, 1], [1, 1], [4, 1]");
        assertThat(Run.of(folder, 1, even).last("kinetic_energy")).isZero();
    }

    private static String patch(String knots, String points) {
        return "[[mesh.patches]]\nknots = [" + knots + ", [0, 0, 1, 1]]\npoints = [" + points
                + "]\n[physics]\nviscosity = 1\n[boundary.default]\ntype = 'wall'\n" + REST;
    }
}
