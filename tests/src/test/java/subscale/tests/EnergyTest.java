package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.History;
import subscale.io.output.Table;

/** The identities of the energy budget, on fields with no symmetry. */
class EnergyTest {
    private static final double STEP = 0.05;
    private static final double ROUND_OFF = 1e-10;

    private static final String COMMON = """
            [physics]
            viscosity = 0.002
            [time]
            step = 0.05
            end = 0.2
            rho_infinity = 1
            [solver]
            tolerance = 1e-12
            kernels = "plain"
            [output]
            fields = false
            energy_budget = true
            """;

    private static final String PLANE = COMMON + """
            [mesh]
            box = [[0, 2], [0, 1.5]]
            elements = [6, 5]
            [initial]
            velocity = ["0.3 + sin(3*x + 4*y + 1) + x*y/2", "cos(5*x - 2*y)*exp(-y) - 0.2"]
            """;

    private static final String SPACE = COMMON + """
            [mesh]
            box = [[0, 2], [0, 1.5], [0, 1]]
            elements = [4, 3, 3]
            [initial]
            velocity = ["0.3 + sin(3*x + 4*y + z)", "cos(2*x - 5*z)*exp(-y)", "x*y/2 - sin(3*y + 2*z + x)"]
            """;

    private static final String SLIP = "boundary.default.type=slip";

    @TempDir
    Path folder;

    /** The directions that are not named in {@code periodic} have slip walls. */
    private Run box(int dimension, String periodic, int ranks, String... overrides) {
        Stream<String> sides = Stream.of(
                        "mesh.periodic="
                                + periodic.chars()
                                        .mapToObj(axis -> "'" + (char) axis + "'")
                                        .toList(),
                        SLIP)
                .limit(periodic.length() < dimension ? 2 : 1);
        return Run.of(
                folder,
                ranks,
                dimension == 2 ? PLANE : SPACE,
                Stream.concat(sides, Stream.of(overrides)).toArray(String[]::new));
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElseThrow();
    }

    /** Entry n is of step n + 1. */
    private static double[] rates(Run run, String column) {
        double[] values = run.history(column);
        return IntStream.range(1, values.length)
                .mapToDouble(n -> (values[n] - values[n - 1]) / STEP)
                .toArray();
    }

    private static double[] ofSteps(Run run, String column) {
        return Arrays.stream(run.history(column)).skip(1).toArray();
    }

    private static void assertSame(Run run, Run expected, String... columns) {
        for (String column : columns) {
            assertThat(run.history(column)).as(column).containsExactly(expected.history(column), within(ROUND_OFF));
        }
    }

    /** The values come from an independent implementation of the same methods. */
    @ParameterizedTest
    @CsvSource({
        "glsdd, 1, 0.124500770593, 0.123722439135, 0.122620451567, 0.124884517482, 0.124750291848, 0.124555951902",
        "glsdd, 3, 0.124500770593, 0.123722439135, 0.122620451567, 0.124884517482, 0.124750291848, 0.124555951902",
        "galerkin, 1, 0.124889317090, 0.124794703186, 0.124698461560, 0.124889317090, 0.124794703186, 0.124698461560",
        "galerkin, 3, 0.124889317090, 0.124794703186, 0.124698461560, 0.124889317090, 0.124794703186, 0.124698461560"
    })
    void theVortexHasTheCheckValuesOnMpjRanks(
            String method, int ranks, double k1, double k2, double k3, double e1, double e2, double e3) {
        new Program(folder)
                .onRanks(
                        ranks,
                        "run",
                        Program.ROOT.resolve("cases/taylor-green.toml").toString(),
                        "--output=out",
                        "--set=method.formulation=" + method,
                        "--set=constants.n=3",
                        "--set=time.step=0.2",
                        "--set=time.end=0.6",
                        "--set=solver.tolerance=1e-10",
                        "--set=output.fields=false",
                        "--set=output.report=false")
                .succeeded();
        Table history = History.read(folder.resolve("out/history.csv"));
        double first = 0.124983180795;
        assertThat(history.column("kinetic_energy")).containsExactly(new double[] {first, k1, k2, k3}, within(1e-9));
        assertThat(history.column("total_energy")).containsExactly(new double[] {first, e1, e2, e3}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "glsdd, 2, xy, 1, 0, 0, 1",
        "glsdd, 2, xy, 3, 1, 0, 3",
        "glsdd, 2, x, 2, 0, 1.2, 2",
        "glsdd, 2, '', 3, 2, 1.2, 3",
        "glsdd, 3, xyz, 2, 1, 0, 2",
        "glsdd, 3, z, 1, 0, 1.2, 3",
        "glsdd, 3, '', 2, 1, 1.2, 1",
        "galerkin, 2, xy, 2, 1, 0, 2",
        "galerkin, 2, x, 3, 0, 1.2, 1",
        "galerkin, 2, '', 1, 0, 1.2, 3",
        "galerkin, 3, xz, 2, 1, 1.2, 2"
    })
    void noEnergyIsCreatedAndNoMassIsLost(
            String method, int dimension, String periodic, int degree, int continuity, double stretch, int ranks) {
        Run run = box(
                dimension,
                periodic,
                ranks,
                "method.formulation=" + method,
                "mesh.degree=" + degree,
                "mesh.continuity=" + continuity,
                "mesh.stretch.y=" + stretch);
        assertThat(largest(run.history("max_divergence"))).isLessThan(ROUND_OFF);
        assertThat(largest(run.history("energy_defect"))).isLessThan(ROUND_OFF);
        assertThat(Arrays.stream(rates(run, "total_energy"))).hasSize(4).allMatch(rate -> rate < 0);
        boolean fine = method.equals("glsdd");
        assertThat(run.last("small_scale_dissipation") > 1e-6).isEqualTo(fine);
        // A wall's pressure changes the momentum across it.
        for (char axis : periodic.toCharArray()) {
            double[] source = fine ? ofSteps(run, "momentum_source_" + axis) : new double[4];
            assertThat(largest(source) > 100 * ROUND_OFF).isEqualTo(fine);
            assertThat(rates(run, "momentum_" + axis)).containsExactly(source, within(ROUND_OFF));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "2, x, physics.bulk_velocity=1",
        "3, xyz, physics.power=0.5 mesh.elements=6",
        "2, x, physics.viscosity=0",
        "2, y, time.courant=0.4",
        "2, x, 'mesh.degree=[3,1]'",
        "3, z, 'mesh.elements=[4,3,1]'",
        "3, y, solver.kernels=auto"
    })
    void norInLessUsualCases(int dimension, String periodic, String overrides) {
        assertThat(largest(box(dimension, periodic, 2, ("method.formulation=glsdd " + overrides).split(" "))
                        .history("energy_defect")))
                .isLessThan(ROUND_OFF);
    }

    @Test
    void aForceEntersTheBalanceAsItsPower() {
        Run run =
                box(2, "x", 2, "method.formulation=glsdd", "physics.force=['2 + sin(pi*x + 3*y + t)', 'y*cos(pi*x)']");
        assertThat(Math.abs(run.last("power_input"))).isGreaterThan(0.1);
        assertThat(largest(run.history("energy_defect"))).isLessThan(ROUND_OFF);
    }

    @ParameterizedTest
    @CsvSource({
        "rbvms, equal-order, 2, x",
        "rbvms, div-conforming, 2, ''",
        "supg, div-conforming, 2, xy",
        "vmsd, equal-order, 2, xy",
        "vmsd, div-conforming, 3, z"
    })
    void theDefectOfTheOtherMethodsIsWhatTheyCreate(String method, String spaces, int dimension, String periodic) {
        Run run = box(dimension, periodic, 2, "method.formulation=" + method, "method.spaces=" + spaces);
        double[] convection = run.history("created_by_convection");
        double[] viscosity = run.history("created_by_viscosity");
        double[] time = run.history("created_by_time");
        double[] created = IntStream.range(0, time.length)
                .mapToDouble(n -> convection[n] + viscosity[n] + time[n])
                .toArray();
        assertThat(largest(created)).isGreaterThan(1e-5);
        // The start crosses the slip sides. Equal-order spaces then damp two steps, which takes energy of its own.
        int from = run.log().contains("first steps are damped") ? 3 : 0;
        assertThat(Arrays.copyOfRange(run.history("energy_defect"), from, time.length))
                .isNotEmpty()
                .containsExactly(Arrays.copyOfRange(created, from, time.length), within(ROUND_OFF));
    }

    @ParameterizedTest
    @CsvSource({"glsdd, slip", "galerkin, wall", "rbvms, wall"})
    void thePreconditionersAgree(String method, String walls) {
        Run[] runs = Stream.of("schwarz", "fourier", "kronecker")
                .map(name -> box(
                        2,
                        "x",
                        2,
                        "method.formulation=" + method,
                        "method.spaces=div-conforming",
                        "mesh.stretch.y=1",
                        "boundary.default.type=" + walls,
                        "solver.preconditioner=" + name))
                .toArray(Run[]::new);
        assertSame(runs[1], runs[0], "kinetic_energy", "total_energy", "dissipation");
        assertSame(runs[2], runs[0], "kinetic_energy", "total_energy", "dissipation");
    }

    @ParameterizedTest
    @CsvSource({"2, 1", "3, 0.5"})
    void theFineScalesOfGlsddSurviveARestartOnOtherRanks(int dimension, double rho) {
        assertResumes(
                dimension == 2 ? PLANE : SPACE,
                "method.formulation=glsdd",
                "time.rho_infinity=" + rho,
                "mesh.periodic=['x']",
                SLIP);
    }

    @Test
    void andThoseOfVmsdOnSeveralPatches() {
        assertResumes(
                PLANE.replace("box = [[0, 2], [0, 1.5]]\nelements = [6, 5]", "annulus = { elements = [8, 3] }"),
                "method.formulation=vmsd",
                "time.rho_infinity=0.5",
                "boundary.default.type=wall");
    }

    private void assertResumes(String toml, String... overrides) {
        Run unbroken = Run.of(folder, 1, toml, overrides);
        Run half = Run.of(folder, 2, toml.replace("end = 0.2", "end = 0.1"), overrides);
        assertThat(half.last("small_scale_energy")).isGreaterThan(1e-6);
        assertSame(
                Run.resume(half.folder(), 3, toml, overrides),
                unbroken,
                "kinetic_energy",
                "small_scale_energy",
                "cross_energy",
                "energy_defect");
    }
}
