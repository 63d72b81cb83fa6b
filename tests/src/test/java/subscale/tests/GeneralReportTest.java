package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.report.page.Report;
import subscale.report.picture.MeanProfile;
import subscale.report.reference.Gap;
import subscale.report.reference.ReferenceData;

/** Reports on flows that are neither channels nor boxes. */
class GeneralReportTest {
    private static final Path PUBLISHED = Program.ROOT.resolve("../shared/reference");

    /** Couette flow against a pressure gradient, with the exact solution u = y - 3 y (1 - y). */
    private static final String BACKFLOW = """
            [mesh]
            box = [[0, 3], [0, 1]]
            elements = [3, 3]
            [physics]
            viscosity = 1
            [boundary]
            ymin = { type = "wall" }
            ymax = { type = "wall", velocity = [1, 0] }
            default = { velocity = ["y - 3*y*(1 - y)", 0] }
            [time]
            steady = true
            [solver]
            kernels = "plain"
            [statistics]
            [lines]
            a = { from = [1, 0], to = [1, 1] }
            b = { from = [2, 0], to = [2, 1] }
            """;

    @TempDir
    Path folder;

    private String page(List<Path> runs, Path... references) throws IOException {
        Report.write(runs, List.of(references), folder.resolve("out"), message -> {});
        String page = Files.readString(folder.resolve("out/report.html"));
        assertThat(page).doesNotContain("class=\"warning\"");
        return page;
    }

    @Test
    void referencesGoToTheirStationsAndToTheWallThatTheyFit() throws IOException {
        Path run = Run.of(folder, 1, BACKFLOW).folder();
        // The second station is off by a tenth of the largest speed.
        Files.writeString(folder.resolve("exact_x1.dat"), "# y/h U/U0\n0 0\n0.5 -0.25\n1 1\n");
        Files.writeString(folder.resolve("exact_x2.dat"), "# y/h U/U0\n0 0.1\n0.5 -0.15\n");
        Files.writeString(folder.resolve("exact_wall.csv"), "x,tau_w\n1,-2\n2,-2\n");
        assertThat(page(List.of(run), folder.resolve("exact")))
                .contains(
                        "Profiles off by 10.0\u00a0%",
                        "of u on the line b", "figure-flow-streamlines", "figure-stations-u");
        assertThat(folder.resolve("out/figures/mean-wall-ymin-cf.svg"))
                .content()
                .contains(">exact<");
        assertThat(folder.resolve("out/figures/mean-wall-ymax-cf.svg"))
                .content()
                .doesNotContain(">exact<");
    }

    @Test
    void aFlowThatVariesInOneDirectionGetsAProfile() throws IOException {
        String couette = BACKFLOW.replaceFirst("default = .*", "");
        Path run = Run.of(folder, 1, couette, "mesh.periodic=['x']").folder();
        assertThat(page(List.of(run))).contains("figure-profile-velocity").doesNotContain("figure-flow-streamlines");
        Table profile = MeanProfile.of(RunFolder.at(run).statistics()).orElseThrow();
        assertThat(profile.column("u_mean")).containsExactly(profile.column("y"), within(1e-6));
    }

    @Test
    void quadraticSplinesConvergeAtThirdOrderOnUnevenlyRefinedMeshes() throws IOException {
        List<Path> runs = Stream.of("[14, 14]", "[6, 6]", "[8, 8]")
                .map(elements -> Run.of(
                                folder,
                                1,
                                Run.shipped("laminar-square")
                                        .replaceFirst("step = .*\nend = .*", "steady = true")
                                        .replaceFirst("(?s)\\[probes].*", ""),
                                "mesh.elements=" + elements,
                                "solver.kernels=plain",
                                "output.fields=false")
                        .folder())
                .toList();
        Matcher orders = Pattern.compile("(?s)error, velocity.*?<td>([\\d.]+), ([\\d.]+)</td>")
                .matcher(page(runs));
        assertThat(orders.find()).isTrue();
        assertThat(Double.parseDouble(orders.group(2))).isBetween(2.8, 3.4);
        Path changed = runs.get(0).resolve("case.toml");
        Files.writeString(changed, Files.readString(changed).replace("viscosity = 1", "viscosity = 2"));
        assertThat(page(runs)).contains("the runs differ in [physics]");
    }

    @Test
    void thePublishedFilesAreReadAsTheyAre() {
        assumeTrue(Files.isDirectory(PUBLISHED), "skipped: the data are not at ../shared/reference");
        Table hill = table("hill/breuer2009_re5600", ReferenceData.LINE);
        assertThat(Arrays.stream(hill.column("x")).distinct())
                .containsExactly(0.05, 0.5, 1., 2., 3., 4., 5., 6., 7., 8.);
        assertThat(hill.names()).contains("y", "u", "v", "u_rms", "v_rms", "uv");
        Table dns = table("hill/krank2018_re5600_wall.csv", ReferenceData.WALL);
        Table other = table("hill/breuer2009_mglet_re5600_wall.csv", ReferenceData.WALL);
        assertThat(Gap.between(other.column("x"), other.column("cf"), dns.column("x"), dns.column("cf"))
                        .rms())
                .as("two simulations, one of which gives half of cf")
                .isLessThan(0.001);
        assertThat(table("cylinder/re3900_parnaudeau2008", ReferenceData.LINE).names())
                .contains("u", "v", "u_rms", "v_rms", "uv");
        assertThat(table("cylinder/re3900_norberg_cp.csv", ReferenceData.WALL).names())
                .containsExactly("angle", "cp");
        assertThat(table("taylor-couette/lethe2025_q3_717M.csv", ReferenceData.HISTORY)
                        .names())
                .contains("time", "torque_z_inner");
        assertThat(ReferenceData.read(PUBLISHED.resolve("step/le_moin1997")).tables())
                .containsOnlyKeys(ReferenceData.LINE, ReferenceData.WALL);
        assertThatThrownBy(() -> table("step/jovic_driver1994_profiles.csv", ReferenceData.LINE))
                .hasMessageContaining("y_mm");
    }

    private static Table table(String path, String kind) {
        return ReferenceData.read(PUBLISHED.resolve(path)).tables().get(kind);
    }
}
