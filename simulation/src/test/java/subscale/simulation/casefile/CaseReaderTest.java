package subscale.simulation.casefile;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static subscale.simulation.casefile.Cases.CHANNEL;
import static subscale.simulation.casefile.Cases.parse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.algebra.Coordinate;
import subscale.core.physics.BoundaryCondition;
import subscale.core.spline.Basis;
import subscale.io.casefile.Case;
import subscale.io.casefile.sections.SolverSection;
import subscale.io.casefile.sections.StatisticsSection;
import subscale.simulation.Registry;
import subscale.simulation.setup.Setup;

class CaseReaderTest {
    @Test
    void readsValuesAndFillsInDefaults() {
        Case channel = parse(CHANNEL, "statistics.start=1");
        assertThat(channel.name()).isEqualTo("a");
        assertThat(channel.title()).isEqualTo("Kármán's \"channel\"");
        assertThat(channel.mesh().periodic()).containsExactly(true, false, true);
        assertThat(channel.mesh().mesh().isBox()).isTrue();
        List<Basis> axes = channel.mesh().mesh().patch(0).axes();
        assertThat(axes).map(Basis::length).containsExactly(2 * Math.PI, 2.0, 2.0);
        assertThat(axes).map(Basis::functions).containsExactly(6, 7, 4);
        assertThat(axes.get(1).breakAt(1)).isCloseTo(Math.tanh(-0.9) / Math.tanh(1.5), within(1e-15));
        assertThat(Setup.of(channel).flow().viscosity()).isEqualTo(0.01);
        assertThat(channel.boundaries().keySet()).containsExactly("ymin", "ymax");
        assertThat(channel.boundaries().values()).allMatch(BoundaryCondition::isWallAtRest);
        assertThat(channel.initial().fields().get("velocity"))
                .map(u -> u.evaluate(s -> s == Coordinate.Y ? 0.5 : 3))
                .containsExactly(75.0, 9.0, 0.0);
        assertThat(channel.time().rhoInfinity()).isEqualTo(0.5);
        assertThat(channel.solver())
                .isEqualTo(new SolverSection(
                        1e-3, false, Registry.BUILT_IN.reader().preconditioners(), true, 1000, 500, false));
        assertThat(channel.statistics())
                .contains(new StatisticsSection(
                        OptionalDouble.of(1),
                        5,
                        OptionalDouble.empty(),
                        Optional.empty(),
                        true,
                        List.of(0.025, 0.05, 0.25, 1.0),
                        StatisticsSection.Planes.KNOTS));
        assertThat(channel.output().samplesPerElement()).isEqualTo(2);
        assertThat(parse(CHANNEL).statistics()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, 36", "2, 36", "3, 182.25", "'[2,4,1]', 576"})
    void inverseEstimateFollowsTheHighestDegree(String degree, double expected) {
        assertThat(parse(CHANNEL, "mesh.degree=" + degree)
                        .method()
                        .stabilisation()
                        .inverseEstimate())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            TIME.End=2*pi; time.end; 6.283185307179586
            constants.Re=4; physics.viscosity; 0.25
            solver.preconditioner=Schwarz; solver.preconditioner; "schwarz"
            mesh.periodic=[z,x,y]; mesh.periodic; ["x", "y", "z"]
            mesh.stretch.x=1; mesh.stretch; { x = 1, y = 1.5, z = 0 }
            mesh.elements=8; mesh.elements; [8, 8, 8]
            exact.velocity=[max(x,Re),0,0]; exact.velocity; ["max(x,100)", 0, 0]
            boundary.ymax.type=slip; boundary.ymax.type; "slip"
            title=run #2 = b; title; "run #2 = b"
            time.courant=0.5; time.step;
            physics.bulk_velocity=1; physics.force;
            initial.preset=turbulent-channel; initial.velocity;
            """)
    void appliesAnOverrideAndWritesACaseThatReadsBack(String override, String key, String expected) {
        Case changed = parse(CHANNEL, override);
        assertThat(changed.settings().get(key)).isEqualTo(expected);
        assertThat(parse(changed.toToml()).settings()).isEqualTo(changed.settings());
        assertThat(parse(changed.toToml()).toToml()).isEqualTo(changed.toToml());
    }

    @ParameterizedTest
    @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG"})
    void ignoresLocaleEncodingAndLetterCase(String language, @TempDir Path temporary) throws IOException {
        String expected = parse(CHANNEL).toToml();
        String text = CHANNEL.replace("[initial]", "[INITIAL]")
                .replace("viscosity", "VISCOSITY")
                .replace("\"wall\"", "\"Wall\"")
                .replace("\n", "\r\n");
        Path folder = Files.createDirectory(temporary.resolve("my cases"));
        Path file = Files.writeString(folder.resolve("first try.TOML"), text, UTF_16);
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag(language));
        try {
            Case read = Registry.BUILT_IN.reader().read(file, List.of("PHYSICS.MODEL=INCOMPRESSIBLE"));
            assertThat(read.toToml()).isEqualTo(expected);
            assertThat(read.name()).isEqualTo("first try");
            assertThat(read.folder()).isEqualTo(folder);
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void laterRefusalsPointAtTheKeyOrItsSection() {
        Case channel = parse(CHANNEL, "time.end=1");
        assertThat(channel.refusal("mesh.elements", "no")).hasMessage("a.toml:7: mesh.elements: no");
        assertThat(channel.refusal("mesh.degree", "no")).hasMessage("a.toml:5: mesh.degree: no");
        assertThat(channel.refusal("solver.kernels", "no")).hasMessage("a.toml: solver.kernels: no");
        assertThat(channel.refusal("time.end", "no")).hasMessage("--set: time.end: no");
    }

    @ParameterizedTest
    @CsvSource({
        "method.tau=transient, incompressible",
        "method.tau=diagonal, incompressible-transport",
        "METHOD.Tau=Transport-Equivalent, incompressible-transport"
    })
    void aCaseThatImpliesItsModelByTauIsStoredWithTheModelsName(String override, String model) {
        assertThat(parse(Cases.SQUARE, override).toToml()).contains("model = \"" + model + '"');
    }
}
