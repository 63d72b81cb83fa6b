package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.formula.Formula;
import subscale.io.formula.Scope;
import subscale.launcher.PointwiseModel;
import subscale.launcher.Simulation;
import subscale.launcher.Term;

/** The example of docs/transport.md. */
class PointwiseModelTest {
    /** The Fisher–KPP equation has a travelling wave in closed form (Ablowitz and Zeppetella 1979). */
    private static final String CASE = """
            [mesh]
            box = [[-10, 10], [0, 1]]
            elements = [40, 1]
            periodic = ["y"]
            [initial]
            c = "(1 + exp(x/sqrt(6)))^-2"
            [boundary.default]
            c = "(1 + exp(x/sqrt(6) - 5*t/6))^-2"
            [exact]
            c = "(1 + exp(x/sqrt(6) - 5*t/6))^-2"
            [time]
            step = 0.025
            end = 1
            [output]
            report = false
            """;

    @Test
    void solvesAModelWrittenInJavaAndStoresItWithTheRun(@TempDir Path folder) throws IOException {
        PointwiseModel model = new PointwiseModel("c");
        Term one = Term.of(1);
        model.a0("c", "c", one).s1("c", "c", one.minus(model.unknown("c")));
        for (int i = 0; i < 2; i++) {
            model.k(i, i, "c", "c", one);
        }
        Path run = folder.resolve("run");
        Map<String, Object> summary = Simulation.of(Files.writeString(folder.resolve("front.toml"), CASE))
                .model(model)
                .output(run)
                .run();
        assertThat(new Run(run, summary).error("c")).isLessThan(1e-4);

        Run longer = Run.resume(run, 2, Files.readString(run.resolve("case.toml")), "time.end=2");
        assertThat(longer.last("time")).isEqualTo(2);
        assertThat(longer.error("c")).isLessThan(2e-4);
    }

    @Test
    void termsKeepTheirGrouping() {
        Term two = Term.of(-2).plus(Term.of(4));
        Term term = Term.of(1)
                .minus(two)
                .over(two.times(two))
                .plus(Term.call("max", Term.of(-3).pow(2), two));
        assertThat(new Formula(term.toString()).parse(Scope.EMPTY).value()).isEqualTo(8.75);
    }

    @Test
    void refusesAnUnknownThatIsNotDeclared() {
        assertThatThrownBy(() -> new PointwiseModel("c").s0("d", Term.X))
                .hasMessage("d is not one of the unknowns [c]");
    }
}
