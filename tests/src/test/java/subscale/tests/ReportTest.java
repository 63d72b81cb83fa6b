package subscale.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.output.Housekeeping;
import subscale.parallel.comm.SerialCommunicator;
import subscale.report.page.Report;

class ReportTest {
    private static final String REPORT = "output.report=true";
    private static final String TITLE = "</title><marquee>Re_{τ} *180* & \"co\"</marquee><script>";
    private static final String SHORT = TinyChannel.endAt(40);

    @TempDir
    Path folder;

    @Test
    void poiseuilleFlowIsLaminarAndStationary() throws IOException {
        String laminar =
                TinyChannel.CASE.replace("preset = \"turbulent-channel\"", "velocity = [\"1.5*(1-y^2)\", 0, 0]");
        Run run = Run.of(folder, 1, laminar, REPORT, "time.step=0.5", "time.end=50", "statistics.start=10");
        String verdict = "Finished. Laminar. Stationary. Stresses balance. No failed steps.";
        assertThat(run.log()).contains(verdict);
        assertThat(page(run.folder())).contains(verdict).doesNotContain("Turbulent.", "class=\"warning\"");
    }

    @Test
    void aShortRunIsTooShortToTell() throws IOException {
        for (String end : List.of(SHORT, TinyChannel.endAt(3))) {
            Run run = Run.of(folder, 2, TinyChannel.CASE, REPORT, end);
            assertThat(page(run.folder()))
                    .contains("Too short to tell.")
                    .doesNotContain("Stationary", "Turbulent.", "class=\"warning\"");
        }
    }

    @Test
    void aFailedRunSaysWhy() throws IOException {
        Files.writeString(folder.resolve("case.toml"), TinyChannel.CASE);
        new Program(folder)
                .onRanks(2, "run", "case.toml", "--output", "out", "--set", "solver.max_iterations=1", "--set", REPORT)
                .expect(3);
        assertThat(page(folder.resolve("out"))).contains("headline bad\">Failed.", "converge");
    }

    @Test
    void aReportThatCannotBeWrittenLeavesTheRunFinished() throws IOException {
        Path run = Run.of(folder, 1, TinyChannel.CASE, REPORT, TinyChannel.endAt(1))
                .folder();
        Files.move(run.resolve("figures"), run.resolve("old-figures"));
        Files.writeString(run.resolve("figures"), "a file in the way");
        Run resumed = Run.resume(run, 1, TinyChannel.CASE, REPORT, TinyChannel.endAt(2));
        assertThat(resumed.summary()).containsEntry("status", "finished");
        assertThat(resumed.log()).contains("the report could not be written");
    }

    @Test
    void theCommandOverlaysRunsWithoutFontsOrADisplay() throws IOException {
        Path first = Run.of(folder, 1, TinyChannel.CASE, REPORT, SHORT).folder();
        Path second = Run.of(folder, 1, TinyChannel.CASE, REPORT, SHORT, "physics.viscosity=0.02")
                .folder();
        Files.move(first, folder.resolve("thin"));
        Files.move(second, folder.resolve("thick"));
        Files.delete(folder.resolve("thick/summary.json"));
        Outcome outcome = new Program(folder)
                .with("DISPLAY", "none")
                .with("JAVA_TOOL_OPTIONS", "-Xlog:class+load:file=classes.log")
                .run("report", "thin", "thick")
                .succeeded();
        assertThat(outcome.stdout()).contains("thin: Finished.", "thick: Not finished.");
        assertThat(folder.resolve("comparison/figures/mean-velocity.svg"))
                .content(UTF_8)
                .contains(">thin<", ">thick<");
        assertThat(Files.readString(folder.resolve("classes.log")).contains("FontManager"))
                .as("the font system was loaded")
                .isFalse();
    }

    @Test
    void badInputWritesNothing() {
        Path run = Run.of(folder, 1, TinyChannel.CASE, REPORT, TinyChannel.endAt(1))
                .folder();
        Path output = folder.resolve("out");
        List<String> said = new ArrayList<>();
        assertThatThrownBy(() -> Report.write(List.of(run, folder), List.of(), output, said::add))
                .hasMessageContaining("is not the folder of a run");
        assertThatThrownBy(() -> Report.write(List.of(run), List.of(folder.resolve("dns")), output, said::add))
                .hasMessageContaining("dns");
        assertThat(output).doesNotExist();
    }

    @Test
    void overwritingRemovesOnlyOurFigures() throws IOException {
        Path run = Run.of(folder, 1, TinyChannel.CASE, REPORT, SHORT).folder();
        Path copy = Files.copy(run.resolve("figures/mean-velocity.svg"), run.resolve("figures/paper.svg"));
        Housekeeping.create(new SerialCommunicator(), run, true);
        try (var left = Files.list(run.resolve("figures"))) {
            assertThat(left).containsExactly(copy);
        }
    }

    @Test
    void aBrowserLaysItOutWideAndNarrowWithTheUsersTextAsText() throws IOException, InterruptedException {
        Path run = Run.of(folder, 1, "title = '" + TITLE + "'\n" + TinyChannel.CASE, REPORT, SHORT)
                .folder();
        Path data = Files.writeString(folder.resolve("<img src=x>.csv"), "y_plus,u_plus\n1,1\n5,4\n15,6\n");
        Report.write(List.of(run), List.of(data), run, message -> {});
        assertThat(page(run)).contains("&lt;img src=x&gt;", "figure-budget", "figure-spectrum-x", "figure-flow");
        try (InputStream probe = ReportTest.class.getResourceAsStream("/report-probe.html")) {
            Files.copy(probe, run.resolve("probe.html"));
        }
        String found = Browser.open(run.resolve("probe.html")).split("</?pre[^>]*>")[1];
        assertThat(URLDecoder.decode(found, UTF_8))
                .contains("width 1400: 3 columns, faults []", "width 360: 1 columns, faults []", "title " + TITLE);
    }

    private static String page(Path run) throws IOException {
        return Files.readString(run.resolve("report.html"));
    }
}
