package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.History;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.launcher.Simulation;

/** The channel's controls and statistics, against laminar flow and against the balances that hold in any flow. */
class ChannelTest {
    /** Poiseuille flow in a channel of half-height 2, which quadratics hold exactly: u_τ = 0.2 and Re_τ = 4. */
    private static final String LAMINAR = """
            [mesh]
            box = [[0, 3], [1, 5], [0, 2]]
            elements = [3, 7, 2]
            degree = 2
            periodic = ["x", "z"]
            stretch = { y = 1.2 }
            [physics]
            viscosity = 0.1
            force = [0.02, 0, 0]
            [boundary.default]
            type = "wall"
            [initial]
            velocity = ["0.1*(4 - (y-3)^2)", 0, 0]
            [time]
            step = 0.5
            end = 2
            [solver]
            tolerance = 1e-10
            [statistics]
            every_steps = 1
            """;

    private static final String[] SMALL = {
        "mesh.elements=[8, 8, 6]", "time.end=1", "solver.tolerance=1e-11", "statistics.start=0.4"
    };

    @TempDir
    Path folder;

    @Test
    void laminarStatisticsAreExact() {
        Run run = Run.of(folder, 3, LAMINAR);
        Table profile = Table.readCsv(run.folder().resolve("statistics.csv"));
        double[] parabola =
                Arrays.stream(profile.column("y_plus")).map(y -> y - y * y / 8).toArray();
        assertThat(profile.column("u_plus")).hasSize(4).containsExactly(parabola, within(1e-10));
        assertThat(profile.column("uv_plus")).containsOnly(new double[] {0}, within(1e-10));
        assertThat(run.history("re_tau")).containsOnly(new double[] {4}, within(1e-10));
        assertThat(run.result("statistics", "skin_friction")).isCloseTo(2 * 0.04 / Math.pow(0.8 / 3, 2), within(1e-9));
        assertThat(run.result("statistics", "stress_imbalance")).isLessThan(1e-10);
        assertThat(run.last("dissipation")).isCloseTo(0.02 * 0.8 / 3, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fourier", "schwarz"})
    void aHeldBulkVelocityFindsTheLaminarForce(String solver) {
        String held = LAMINAR.replace("force = [0.02, 0, 0]", "bulk_velocity = 2");
        Run run = Run.of(
                folder,
                2,
                held,
                "initial.velocity=[0, 0, 0]",
                "time.step=5",
                "time.end=200",
                "solver.preconditioner=" + solver);
        double[] bulk = run.history("bulk_velocity");
        assertThat(Arrays.copyOfRange(bulk, 1, bulk.length)).containsOnly(new double[] {2}, within(1e-8));
        assertThat(run.last("driving_force")).isCloseTo(3 * 0.1 * 2 / 4, within(1e-8));
    }

    @Test
    void energyAndMomentumBalanceInATurbulentStart() {
        Run run = Run.of(folder, 2, Run.shipped("channel-395-paper"), with(SMALL, "time.rho_infinity=1"));
        double force = 3.37204e-3;
        double[] energy = run.history("kinetic_energy");
        double[] bulk = run.history("bulk_velocity");
        for (int n = 1; n < energy.length; n++) {
            double power = force * (bulk[n] + bulk[n - 1]) / 2;
            assertThat((energy[n] - energy[n - 1]) / 0.1)
                    .isCloseTo(power - run.history("dissipation")[n], within(1e-9));
            double shear = Math.pow(run.history("re_tau")[n] * 1.472e-4, 2);
            assertThat((bulk[n] - bulk[n - 1]) / 0.1).isCloseTo(force - shear, within(1e-9));
        }
    }

    @ParameterizedTest
    @CsvSource({"5, fourier", "7, schwarz", "23, fourier"})
    void neitherRanksNorSolverChangeTheResult(int ranks, String solver) {
        Run one = Run.of(folder, 1, Run.shipped("channel-quick"), with(SMALL, "solver.kernels=plain"));
        Run many = Run.of(folder, ranks, Run.shipped("channel-quick"), with(SMALL, "solver.preconditioner=" + solver));
        assertThat(many.history("kinetic_energy")).containsExactly(one.history("kinetic_energy"), within(1e-10));
        assertThat(Table.readCsv(many.folder().resolve("statistics.csv")).column("uv_plus"))
                .containsExactly(
                        Table.readCsv(one.folder().resolve("statistics.csv")).column("uv_plus"), within(1e-7));
    }

    @Test
    void courantControlHoldsItsNumberAndLandsOnTheEnd() {
        String controlled = Run.shipped("channel-quick")
                .replace("step = 0.2", "courant = 0.4")
                .replace("preset = \"les\"", "");
        Run run = Run.of(folder, 1, controlled, "mesh.elements=[8, 8, 6]", "time.end=3");
        double[] courant = run.history("courant");
        assertThat(Arrays.copyOfRange(courant, 2, courant.length - 2))
                .isNotEmpty()
                .containsOnly(new double[] {0.4}, within(0.03));
        assertThat(run.last("time")).isEqualTo(3);
    }

    @Test
    void sixtyFourRealRanksGiveTheOneRankResult() {
        List<String> args = new ArrayList<>(List.of("-np", "64", Program.JAR.toString(), "run", "channel-quick"));
        String[] overrides = with(SMALL, "time.end=0.4");
        Arrays.stream(overrides).forEach(override -> args.addAll(List.of("--set", override)));
        new Program(folder).script("mpjrun.sh", args.toArray(String[]::new)).succeeded();
        assertThat(History.read(folder.resolve("runs/channel-quick/history.csv"))
                        .column("kinetic_energy"))
                .containsExactly(
                        Run.of(folder, 1, Run.shipped("channel-quick"), overrides)
                                .history("kinetic_energy"),
                        within(1e-10));
    }

    @Test
    void fieldFilesHoldTheSolution() {
        Run run = Run.of(folder, 5, LAMINAR, "output.fields_every=1");
        RunFolder files = RunFolder.at(run.folder());
        assertThat(List.of(0, 2, 4))
                .allSatisfy(step -> assertThat(files.snapshot(step)).exists());
        assertThat(files.snapshot(1)).doesNotExist();
        try (var grid = Hdf5Reader.open(files.coordinates(), FieldSeries.COORDINATES_FORMAT);
                var fields = Hdf5Reader.open(files.snapshot(4), FieldSeries.SNAPSHOT_FORMAT)) {
            assertThat(fields.shape("patch_0/velocity")).containsExactly(5, 15, 7, 3);
            double[] x = grid.doubles("patch_0/coordinates");
            double[] u = fields.doubles("patch_0/velocity");
            double[] vorticity = fields.doubles("patch_0/vorticity");
            for (int i = 0; i < x.length; i += 3) {
                assertThat(u[i]).isCloseTo(0.1 * (4 - Math.pow(x[i + 1] - 3, 2)), within(1e-11));
                assertThat(vorticity[i + 2]).isCloseTo(0.2 * (x[i + 1] - 3), within(1e-10));
            }
        }
    }

    @Test
    void theJavaApiRunsACase() throws IOException {
        Path file = Files.writeString(folder.resolve("laminar.toml"), LAMINAR);
        Simulation simulation = Simulation.of(file).set("time.end", "1").output(folder.resolve("out"));
        assertThat(simulation.check()).contains("216");
        assertThat(simulation.run()).containsEntry("status", "finished").containsEntry("steps", 2L);
        assertThatThrownBy(simulation.ranks(43)::check).hasMessageContaining("42 elements");
    }

    private static String[] with(String[] overrides, String more) {
        return Stream.concat(Stream.of(overrides), Stream.of(more)).toArray(String[]::new);
    }
}
