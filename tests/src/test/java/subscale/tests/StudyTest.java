package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.casefile.Case;
import subscale.io.output.History;
import subscale.io.output.StudyFile;
import subscale.report.page.StudyReport;
import subscale.simulation.Registry;
import subscale.simulation.run.StoppedException;
import subscale.simulation.study.Refiner;
import subscale.simulation.study.Study;
import subscale.simulation.study.Variation;

class StudyTest {
    /** A mode that diffuses, on linear elements. */
    private static final String MODE = """
            [mesh]
            box = [[10, 11], [-3, -2]]
            elements = [8, 8]
            degree = 1
            periodic = ["x", "y"]
            [physics]
            model = "transport"
            unknowns = ["c"]
            A0 = [[1]]
            Kxx = [["1/(4*pi^2)"]]
            [initial]
            c = "cos(2*pi*x)"
            [exact]
            c = "cos(2*pi*x)*exp(-t)"
            [time]
            step = 0.125
            end = 1
            [solver]
            tolerance = 1e-10
            kernels = "plain"
            [probes]
            crest = [10, -3]
            [output]
            fields = false
            """;

    @TempDir
    Path folder;

    private final List<String> started = new ArrayList<>();
    private Set<String> failing = Set.of();
    private Set<String> stopping = Set.of();

    private static Case read(String toml, List<String> overrides) {
        return Registry.BUILT_IN.reader().parse("test.toml", toml, Path.of(""), overrides);
    }

    private List<Path> study(Variation variation, boolean overwrite, String... set) {
        started.clear();
        return new Study(variation, more -> read(MODE, join(set, more)), folder, overwrite, line -> {})
                .run((more, output) -> {
                    String name = String.valueOf(output.getFileName());
                    started.add(name);
                    if (failing.contains(name)) {
                        return 3;
                    }
                    boolean stops = stopping.contains(name);
                    Run.resume(
                            output,
                            1,
                            MODE,
                            Stream.concat(
                                            join(set, more).stream(),
                                            Stream.of("time.steps=2").filter(any -> stops))
                                    .toArray(String[]::new));
                    return stops ? StoppedException.EXIT_STATUS : 0;
                });
    }

    private static List<String> join(String[] first, List<String> second) {
        return Stream.concat(Stream.of(first), second.stream()).toList();
    }

    private static Variation refine(Refiner what, String factors) {
        return Variation.ofFactors(what, factors, read(MODE, List.of()));
    }

    private String report() {
        StringBuilder printed = new StringBuilder();
        StudyReport.prepare(folder);
        StudyReport.write(folder, line -> printed.append(line).append('\n'));
        return printed.toString();
    }

    private List<String> column(String name) {
        try {
            List<String> lines = Files.readAllLines(folder.resolve("study.csv"));
            int at = List.of(lines.get(0).split(",", -1)).indexOf(name);
            return lines.stream().skip(1).map(line -> line.split(",", -1)[at]).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private double finest(String name) {
        List<String> cells = column(name);
        return Double.parseDouble(cells.get(cells.size() - 1));
    }

    @Test
    void aStudyOutlivesAFailureAndAStopAndFindsTheExactLimit() {
        failing = Set.of("both-1");
        stopping = Set.of("both-3");
        assertThatThrownBy(() -> study(refine(Refiner.BOTH, "3,1,2"), false)).isInstanceOf(StoppedException.class);
        assertThat(StudyFile.read(folder).runs())
                .extracting(StudyFile.Member::status)
                .containsExactly("failed", "finished", "stopped");
        failing = Set.of();
        stopping = Set.of();
        assertThat(study(refine(Refiner.BOTH, "1,2.0,3,4"), false)).isEmpty();
        assertThat(started).containsExactly("both-1", "both-3", "both-4");
        assertThat(report()).contains("The time step differs too").doesNotContain("incomplete", "c_mean");
        assertThat(column("steps")).containsExactly("8", "16", "24", "32");
        assertThat(finest("error_l2_c_order")).isCloseTo(2, within(0.1));
        assertThat(finest("c_variance_order")).isCloseTo(2, within(0.2));
        assertThat(finest("c_crest")).isCloseTo(Math.exp(-1), within(1e-4));
        double variance = Math.exp(-2) / 2;
        double error = Math.abs(finest("c_variance") - variance);
        assertThat(finest("c_variance_extrapolated")).isCloseTo(variance, within(error / 20));
        assertThat(finest("c_variance_gci") * finest("c_variance")).isBetween(error, 1.5 * error);
    }

    @Test
    void aChangedCaseIsRefusedButALaterEndExtendsEveryRun() {
        Variation tolerance = Variation.ofKey("solver.tolerance=1e-8");
        study(tolerance, false, "time.end=0.25");
        assertThatThrownBy(() -> study(Variation.ofKey("solver.tolerance=1e-9"), false, "initial.c=1", "time.end=0.25"))
                .hasMessageContaining("The case has changed")
                .hasMessageContaining("initial.c");
        assertThatThrownBy(() -> study(tolerance, false, "time.end=0.125")).hasMessageContaining("time.end was");
        assertThatThrownBy(() -> study(refine(Refiner.MESH, "1"), false))
                .hasMessageContaining("holds a study of solver.tolerance");
        study(tolerance, false, "time.end=0.5");
        Path history = folder.resolve("tolerance-1e-8/history.csv");
        assertThat(History.read(history).column("step")).endsWith(4);
        study(tolerance, true, "time.end=0.125");
        assertThat(History.read(history).column("step")).containsExactly(0, 1);
    }

    @Test
    void theCommandReportsOnTheRunsThatDidNotFail() throws IOException {
        Files.writeString(folder.resolve("mode.toml"), MODE);
        Outcome outcome = new Program(folder)
                .run("study", "mode.toml", "--output=.", "--resume", "--vary=physics.S0=['exp(1e3*c)'],[0]")
                .expect(3);
        assertThat(outcome.stderr()).contains("Failed: ");
        assertThat(column("status")).containsExactly("failed", "finished");
        assertThat(finest("c_crest")).isCloseTo(Math.exp(-1), within(1e-3));
    }

    @Test
    void meshesOfDifferentDomainsAreNoRefinement() {
        String[] longer = {
            "constants.L=1", "mesh.box=[[10, '10 + L'], [-3, -2]]", "mesh.elements=['4*L', 4]", "time.end=0.125"
        };
        study(Variation.ofKey("constants.L=1,2"), false, longer);
        assertThat(report()).contains("No order of convergence is given, since the runs differ in mesh.box");
    }

    @ParameterizedTest
    @CsvSource({"cavity, 1.5", "cylinder-steady, 0.5", "airfoil, 0.5", "nozzle, 2"})
    void everyKindOfMeshIsRefinedInAllDirections(String shipped, double factor) {
        Case given = read(Run.shipped(shipped), List.of());
        Case refined = read(Run.shipped(shipped), Refiner.MESH.overrides(given, factor));
        for (int d = 0; d < given.mesh().dimension(); d++) {
            assertThat(elements(refined, d) / elements(given, d)).isCloseTo(factor, within(0.02));
        }
    }

    private static double elements(Case input, int direction) {
        return input.mesh().mesh().patches().stream()
                .mapToInt(patch -> patch.axis(direction).elements())
                .sum();
    }

    @Test
    void theFirstHeightAndTheCourantNumberFollowTheFactor() {
        Case given = read(
                Run.shipped("cavity"), List.of("mesh.first_height={ymin=2e-5, ymax=0.004}", "time={courant=1, end=1}"));
        assertThat(read(Run.shipped("cavity"), Refiner.MESH.overrides(given, 2)).settings())
                .containsEntry("mesh.first_height", "{ ymin = 1e-5, ymax = 0.002 }");
        assertThat(Refiner.STEP.overrides(given, 2)).containsExactly("time.courant=0.5");
        assertThat(Refiner.BOTH.overrides(given, 2)).noneMatch(override -> override.startsWith("time"));
    }

    @Test
    void theFinestElementsOfAStepFollowTheFactor() {
        String step = Run.shipped("step-5100");
        Case given = read(step, List.of());
        assertThat(read(step, Refiner.MESH.overrides(given, 0.5)).settings().get("mesh.step"))
                .contains("finest = 0.05");
    }

    @Test
    void finishedRunsStayInTheTableWhenAValueIsAddedUnderANewTitle() {
        study(Variation.ofKey("solver.tolerance=1e-8"), false, "time.end=0.125");
        study(Variation.ofKey("solver.tolerance=1e-9"), false, "time.end=0.125", "title=Mode");
        assertThat(StudyFile.read(folder).runs())
                .extracting(StudyFile.Member::status)
                .containsExactly("finished", "finished");
    }

    @Test
    void stepsFromRestAreMeasuredByTheirCourantNumber() {
        study(Variation.ofKey("time.courant=1,0.5"), false, "physics.Ax=[['t']]", "time={end=1, courant=1}");
        report();
        assertThat(column("size")).containsExactly("0.5", "1");
    }

    @Test
    void valuesMayBeListsFormulasOrTexts() {
        assertThat(Variation.ofKey("a.b=[4, 8],max(1,2), 'x,y',{c=1,d=2}").values())
                .containsExactly("[4, 8]", "max(1,2)", "'x,y'", "{c=1,d=2}");
    }
}
