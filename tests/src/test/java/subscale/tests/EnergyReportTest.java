package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.output.History;
import subscale.report.page.Report;
import subscale.report.reference.DissipationPeak;

class EnergyReportTest {
    @TempDir
    Path folder;

    private Run vortex(String... overrides) {
        return Run.of(
                folder,
                1,
                Run.shipped("taylor-green"),
                Stream.concat(
                                Stream.of("constants.n=3", "time.end=2", "output.fields=false", "solver.kernels=plain"),
                                Stream.of(overrides))
                        .toArray(String[]::new));
    }

    private String page(List<Path> references, Run... runs) throws IOException {
        Path output = folder.resolve("out");
        Report.write(Arrays.stream(runs).map(Run::folder).toList(), references, output, message -> {});
        String page = Files.readString(output.resolve("report.html"));
        assertThat(page).doesNotContain("class=\"warning\"");
        return page;
    }

    @Test
    void theVerdictJudgesOnlyWhatTheMethodPromises() throws IOException {
        Run exact = vortex();
        assertThat(page(List.of(), exact))
                .contains("Divergence-free. Energy balances.", "figure-energy-terms", "figure-energy-defect")
                .doesNotContain("figure-energy-created", "figure-history-total-energy");
        assertThat(page(List.of(), vortex("solver.tolerance=0.3"))).contains("Energy does not balance");
        assertThat(page(List.of(), vortex("time.rho_infinity=0.5")))
                .contains("Divergence-free")
                .doesNotContain("The defect is");
        Run vmss = vortex("method.formulation=rbvms");
        assertThat(page(List.of(), vmss)).doesNotContain("The divergence is", "The defect is");
        assertThat(page(List.of(), exact, vmss))
                .contains("figure-energy-created-created-by-convection", "figure-energy-fine-cross-energy");
    }

    @Test
    void thePeakIsComparedWithThatOfAReference() throws IOException {
        Run run = vortex("method.formulation=galerkin", "physics.viscosity=0.005", "time.end=12");
        DissipationPeak ours = DissipationPeak.of(History.read(run.folder().resolve("history.csv")))
                .orElseThrow();
        assertThat(ours.height())
                .isEqualTo(Arrays.stream(run.history("dissipation")).max().orElseThrow());
        Path near = Files.writeString(
                folder.resolve("near.gdiag"),
                "# Time - Energy - Dissipation - Enstrophy\n0 0.125 0 1\n" + ours.time() + " 0.1 "
                        + ours.height() / 1.02 + " 2\n30 0 0 0\n");
        Path far = Files.writeString(
                folder.resolve("far.csv"), "time,dissipation\n0,0\n20," + 2 * ours.height() + "\n30,0\n");
        assertThat(page(List.of(near, far), run))
                .contains("Peak dissipation within 2\u00a0%", "Peak dissipation off by 50\u00a0%, too early");
        assertThat(folder.resolve("out/figures/energy.svg")).content().contains(">near<");
        Files.writeString(near, "0 0.125 0\n");
        assertThatThrownBy(() -> page(List.of(near), run)).hasMessageContaining("near.gdiag:1: this line has 3 cells");
    }
}
