package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Map.Entry;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import subscale.io.casefile.Case;
import subscale.io.output.Table;
import subscale.launcher.job.ReportedJob;
import subscale.report.reference.ReferenceData;
import subscale.simulation.Registry;

/** Runs every file of cases/ on a coarse mesh. */
class ShippedCasesTest {
    /** By the start of a case's name; the longest match counts. */
    private static final Map<String, String> COARSE = Map.ofEntries(
            Map.entry("airfoil", "mesh.airfoil.elements=[16,6,4] mesh.extrude.elements=3 constants.Re=100"),
            Map.entry(
                    "bend",
                    "mesh.sweep={radius=0.5,path=[{arc=90,radius=3}],elements=[4,1,3]} lines={} constants.Re=10"),
            Map.entry("nozzle", "mesh.revolve.elements=4 constants.n=0.25 constants.Q=1e-8"),
            Map.entry("sphere", "mesh.sphere={far_field=3,elements=[4,4,3]} constants.Re=5"),
            Map.entry("cavity", "mesh.elements=8 constants.Re=100"),
            Map.entry("cavity-cube", "mesh.elements=4 constants.Re=100"),
            Map.entry("channel", "mesh.elements=[8,8,4] statistics.start=0"),
            Map.entry("cylinder", "mesh.cylinder.elements=[16,4,6]"),
            Map.entry("cylinder-3900", "mesh.cylinder.elements=[16,4,6] mesh.extrude.elements=3"),
            Map.entry("elbow", "mesh.sweep.elements=[8,2,8]"),
            Map.entry("duct", "mesh.elements=[4,6,6]"),
            Map.entry("hill", "mesh.hill.elements=[16,6] mesh.extrude.elements=3"),
            Map.entry("hartmann", "mesh.elements=[3,10,3]"),
            Map.entry("heated-cavity", "mesh.elements=8 constants.Ra=1e4"),
            Map.entry("isotropic", "constants.n=8 constants.spin_up=0"),
            Map.entry("l-front", "mesh.elements=4"),
            Map.entry("laminar-square", "mesh.elements=8"),
            Map.entry("natural-convection", "mesh.elements=8"),
            Map.entry("oblique-shock", "mesh.elements=10"),
            Map.entry("pipe", "mesh.pipe.elements=[8,3,4] statistics.start=0"),
            Map.entry("ramp", "mesh.ramp.elements=[2,10,10,12] constants.Re=1000"),
            Map.entry("step", "mesh.step.elements=[4,6,4,6] mesh.step.finest=0.2 mesh.extrude.elements=3"),
            Map.entry("taylor-couette", "mesh.annulus.elements=[8,4] mesh.extrude.elements=4"),
            Map.entry("rayleigh-benard", "mesh.elements=4"),
            Map.entry("taylor-green", "constants.n=6"));

    private static final Path DNS = Program.ROOT.resolveSibling("shared").resolve("reference/channel");

    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource({
        "channel-quick, 180, 15.679, 2.658",
        "channel-395, 395, 17.545, 2.739",
        "channel-180, 180, 15.679, 2.658",
        "channel-590, 590, 18.654, 2.774",
        "channel-395-paper, 395, 17.545, 2.739"
    })
    void theShippedFiguresAreThoseOfThePublishedFiles(String name, double reTau, double bulk, double peak) {
        assumeTrue(Files.isDirectory(DNS), "skipped: the DNS files are not at ../shared/reference/channel");
        ReferenceData dns = ReferenceData.read(DNS, reTau);
        assertThat(dns.scalars().get("bulk_velocity_plus")).isCloseTo(bulk, within(5e-4));
        assertThat(dns.scalars().get("u_rms_plus_peak")).isCloseTo(peak, within(5e-4));
        Table budget = dns.tables().get("budget");
        assertThat(Arrays.stream(budget.column("production")).max().orElseThrow())
                .isBetween(0.2, 0.25);
        assertThat(budget.column("dissipation")[0]).isNegative().isEqualTo(-budget.column("viscous_diffusion")[0]);
        assertThat(Registry.BUILT_IN
                        .reader()
                        .read(Program.ROOT.resolve("cases/" + name + ".toml"), List.of())
                        .reference()
                        .figures())
                .hasSize(7)
                .allSatisfy((key, value) ->
                        assertThat(value).isCloseTo(dns.scalars().get(key), within(5e-4)));
    }

    static List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(Program.ROOT.resolve("cases"))) {
            return files.map(file -> file.getFileName().toString().replace(".toml", ""))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("names")
    void isValidAtFullSizeAndRunsAtAReducedOne(String name) {
        Case full = Registry.BUILT_IN.reader().parse(name, Run.shipped(name), folder, List.of());
        assertThat(ReportedJob.check(full, 64)).contains(full.title());

        String coarse = COARSE.entrySet().stream()
                .filter(entry -> name.startsWith(entry.getKey()))
                .max(Entry.comparingByKey())
                .orElseThrow()
                .getValue();
        boolean steady = full.time().steady();
        Run run = Run.of(
                folder,
                1,
                Run.shipped(name),
                (coarse + " solver.kernels=plain" + (steady ? "" : " time.steps=3")).split(" "));
        assertThat(run.summary()).containsEntry("status", "finished");
        if (steady) {
            assertThat(run.last("residual")).isLessThanOrEqualTo(full.solver().tolerance());
        } else {
            assertThat(run.summary()).containsEntry("steps", 3L).containsEntry("failed_steps", 0L);
        }
        assertThat(run.folder().resolve("history.csv")).content().doesNotContain("NaN", "Infinity");
    }
}
