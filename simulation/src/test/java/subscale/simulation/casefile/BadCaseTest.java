package subscale.simulation.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static subscale.simulation.casefile.Cases.CHANNEL;
import static subscale.simulation.casefile.Cases.SQUARE;
import static subscale.simulation.casefile.Cases.parse;
import static subscale.simulation.casefile.Cases.problems;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.simulation.setup.Setup;

class BadCaseTest {
    @Test
    void reportsEveryKindOfFaultTogetherInFileOrder() {
        String text = CHANNEL.replace("Re = 100", "Re = 100,5")
                        .replace("[6, 5, 4]", "[6, 0, 4]")
                        .replace("stretch", "strech")
                        .replace("0.02", "\"1/0\"")
                        .replace("step = 0.1", "step = true")
                + "end = 3\n";
        assertThat(problems(text, "solver.kernels=plane"))
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("a.toml:4: Re:").endsWith("a point, not a comma."),
                        line -> assertThat(line).startsWith("a.toml:7: mesh.elements: expected a whole number"),
                        line -> assertThat(line)
                                .isEqualTo("a.toml:9: mesh.strech: unknown key. Did you mean \"stretch\"?"),
                        line -> assertThat(line).isEqualTo("a.toml:12: physics.force: \"1/0\" is not a finite number"),
                        line -> assertThat(line).isEqualTo("a.toml:18: time.step: expected a number above 0, not true"),
                        line -> assertThat(line).startsWith("a.toml:20: end: given twice"),
                        line -> assertThat(line)
                                .startsWith("--set: solver.kernels:")
                                .contains("plain"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            step = 0.1 | step = .1 | 18 | a digit on each side
            step = 0.1 | step: 0.1 | 18 | Write key = value
            step = 0.1 | step = 1/10 | 18 | formulas go in quotes
            step = 0.1 | step = "0,1" | 18 | Decimals take a point
            step = 0.1 | step = nan | 18 | not a finite number
            step = 0.1 | | 17 | time.step: missing
            step = 0.1 | step = 0.1~STEP = 1 | 19 | given twice
            step = 0.1 | step = 0.1~courant = 1 | 19 | cannot be given together with step
            end = 2 | end = 2~[time] | 20 | given twice
            end = 2 | end = 2~degree = 3 | 20 | It belongs in [mesh]
            end = 2 | end = 2~[solvr] | 20 | Did you mean "solver"?
            "wall" | “wall” | 14 | straight quotes
            "wall" | "inflow" | 14 | needs a velocity
            [boundary.default] | [boundary.ymin] | 13 | no condition on ymax
            [physics] | [physics | 10 | not valid TOML
            Re = 100 | Re = "nu" | 3 | nu -> Re -> nu
            "x*z" | "sqrt(y)" | 16 | entry 2 is not finite at
            "x*z" | "x*Z" | 16 | column 3 of "x*Z"
            """)
    void oneSlipGivesOneMessage(String right, String wrong, int line, String message) {
        String text = CHANNEL.replace(right, wrong == null ? "" : wrong.replace('~', '\n'));
        assertThat(problems(text))
                .singleElement()
                .asString()
                .startsWith("a.toml:" + line + ": ")
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            physics.viscosity=1 | only in the models of a fluid
            physics.diffusivity=-1 | 0 or more
            physics.velocity=[1,0,0] | expected 2 entries
            physics.source=log(x-0.5) | not finite at
            boundary.xmin={} | give scalar or flux
            boundary.xmin={scalar=1,flux=0} | cannot be given together
            boundary.xmin={flux=0,monotone=true} | only together with scalar
            boundary.xmin.flux=sqrt(y-0.5) | not finite at
            boundary.xmin.type=inflow | needs the scalar that comes in
            boundary.default.type=traction | give flux
            boundary.default.weak=true | only in the incompressible model
            initial.pressure=0 | unknown key
            """)
    void aLoneScalarRefusesWhatIsNotForIt(String override, String message) {
        String text = SQUARE.replace("viscosity = 1", "model = \"advection-diffusion\"");
        assertThat(problems(text, override)).singleElement().asString().contains(message);
    }

    @ParameterizedTest
    @CsvSource({"physics.source=1", "initial.scalar=1", "boundary.default.scalar=1", "boundary.default.flux=1"})
    void aFlowTakesAScalarOnlyWithADiffusivity(String override) {
        assertThat(problems(SQUARE, override)).singleElement().asString().contains("physics.diffusivity");
        assertThat(Setup.of(parse(SQUARE, override, "physics.diffusivity=0"))
                        .model()
                        .scalar())
                .isPresent();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time.end | expected KEY=VALUE
            time.end=x | cannot depend on x
            time.step=1e-12 | more than 2e9 steps
            time.max_step=1 | only together with courant
            time.rho_infinity=1.1 | from 0 to 1
            physics.viscosity=-1 | 0 or more
            physics.force=[0,5,0] | expected 2 entries
            physics.bulk_velocity=1 | needs "x" in mesh.periodic
            mesh.elements=4294967300 | from 1 to 1000000
            mesh.elements=1000000 | more than 1e12 control points
            mesh.degree=2.5 | a whole number
            mesh.continuity=2 | below the degree
            mesh.box=[[1,0],[0,1]] | above the first
            mesh.stretch.y=50 | too thin
            mesh.periodic=[z] | no z direction
            exact.pressure=z | a 2D case has no z
            boundary.zmin.type=wall | no such side
            initial.preset=turbulent-channel | a 3D box
            constants.Re=1 | no formula uses this constant
            constants.pi=3 | cannot name a constant
            format_version=2 | newer Subscale
            """)
    void refusesImpossibleValues(String override, String message) {
        assertThat(problems(SQUARE, override))
                .singleElement()
                .asString()
                .startsWith("--set: ")
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            6*y*(1-y) | 0 | xmin.velocity: the box is closed but has a net inflow of 1.000 at t = 0.000
            6*y*(1-y) | 1.01 | xmax.velocity: the box is closed but has a net outflow of 0.01000
            1+t | 1 | net inflow of 0.4713 at t = 0.4713
            """)
    void refusesANetFlowIntoAClosedBox(String in, String out, String message) {
        assertThat(problems(SQUARE, duct(in, out, "")))
                .singleElement()
                .asString()
                .contains(message);
        assertThat(problems(SQUARE, duct(in, out, ",0")))
                .singleElement()
                .asString()
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            6*y*(1-y)*cos(t) | cos(t)
            pi/2*sin(pi*y) | 1
            if(y<0.3,1,0) | 0.3
            0.02 | if(abs(y-0.37)<0.01,1,0)
            sin(pi*x) | sin(pi*x)
            """)
    void acceptsBalancedFlowsWithJumpsAndRoundOff(String in, String out) {
        assertThat(parse(SQUARE, duct(in, out, "")).boundaries()).hasSize(4);
        assertThat(parse(SQUARE, duct(in, out, ",0")).boundaries()).hasSize(6);
    }

    private static String[] duct(String in, String out, String thirdComponent) {
        return new String[] {
            "mesh.box=[[0,1],[0,1]" + (thirdComponent.isEmpty() ? "]" : ",[0,1]]"),
            "boundary.xmin.velocity=[" + in + ",0" + thirdComponent + "]",
            "boundary.xmax.velocity=[" + out + ",0" + thirdComponent + "]"
        };
    }

    @Test
    void keepsToItsLimits() {
        assertThat(problems("")).singleElement().asString().contains("empty");
        assertThat(problems("#".repeat((1 << 20) + 1)))
                .singleElement()
                .asString()
                .contains("limit");
        assertThat(problems("a = " + "[".repeat(10_000)).get(0)).contains("too deep");
        assertThat(problems(SQUARE + numbered(100, "k"))).hasSize(41).endsWith("and 60 more problems");
        assertThat(problems(SQUARE + numbered(501, "constants.k")))
                .singleElement()
                .asString()
                .contains("at most 500");
    }

    private static String numbered(int count, String prefix) {
        return IntStream.range(0, count).mapToObj(i -> prefix + i + " = 1\n").collect(Collectors.joining());
    }

    @Provide
    Arbitrary<String> damagedCases() {
        return Combinators.combine(
                        Arbitraries.integers().between(0, CHANNEL.length() - 4),
                        Arbitraries.integers().between(0, 4),
                        Arbitraries.strings()
                                .withChars("[]{}\"'=,.#\n\\-019exz ")
                                .ofMaxLength(2))
                .as((at, cut, typed) -> CHANNEL.substring(0, at) + typed + CHANNEL.substring(at + cut));
    }

    @Property(seed = "3", tries = 500)
    void aDamagedFileIsReadOrRefusedWithItsPlace(@ForAll("damagedCases") String text) {
        readsBackOrIsRefused(text);
    }

    @Provide
    Arbitrary<List<String>> overrides() {
        List<String> keys = parse(CHANNEL).settings().keySet().stream().toList();
        Arbitrary<String> anyKey = Arbitraries.oneOf(
                Arbitraries.of(keys),
                Arbitraries.of(Cases.SCHEMA.topLevelNames()),
                Arbitraries.of(
                        "time.courant",
                        "time.max_step",
                        "initial.preset",
                        "initial.seed",
                        "statistics.start",
                        "physics.bulk_velocity",
                        "boundary.ymin.velocity",
                        "boundary.ymin",
                        "exact.pressure"));
        Arbitrary<String> anyValue = Arbitraries.of(
                "0 1 3 -1 0.5 1e308 inf true x nu slip turbulent-channel [] {} [1,2] [1,1,0] [[0,1],[0,1]] {y=1} [x]"
                        .split(" "));
        return Combinators.combine(anyKey, anyValue)
                .as((key, value) -> key + "=" + value)
                .list()
                .ofMaxSize(3);
    }

    @Property(seed = "4", tries = 500)
    void anyOverridesAreReadOrRefusedWithTheirPlace(@ForAll("overrides") List<String> overrides) {
        readsBackOrIsRefused(CHANNEL, overrides.toArray(String[]::new));
    }

    private static void readsBackOrIsRefused(String text, String... overrides) {
        Case read;
        try {
            read = parse(text, overrides);
        } catch (BadInputException e) {
            assertThat(e.getMessage().lines())
                    .isNotEmpty()
                    .allMatch(line -> line.matches("(a\\.toml(:\\d+)?|--set): .+"));
            return;
        }
        assertThat(parse(read.toToml()).settings()).isEqualTo(read.settings());
    }
}
