package subscale.simulation.casefile;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.util.List;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.schema.Schema;
import subscale.simulation.Registry;

/** Small cases for the tests to vary. */
final class Cases {
    static final Path ROOT = Path.of(System.getProperty("subscale.root", ".."));

    static final Schema SCHEMA = Registry.BUILT_IN.reader().schema();

    static final String CHANNEL = """
            title = "Kármán's \\"channel\\""
            [constants]
            nu = "1/Re"
            Re = 100
            [mesh]
            box = [[0, "2*pi"], [-1, 1], [0, 2]]
            elements = [6, 5, 4]
            periodic = ["x", "z"]
            stretch = { y = 1.5 }
            [physics]
            viscosity = "nu"
            force = [0.02, 0, 0]
            [boundary.default]
            type = "wall"
            [initial]
            velocity = ["Re*(1-y^2)", "x*z", 0]
            [time]
            step = 0.1
            end = 2
            """;

    static final String SQUARE = """
            mesh = { box = [[0, 1], [0, 1]], elements = 4 }
            physics.viscosity = 1
            time = { step = 0.1, end = 1 }
            boundary.default.type = "wall"
            """;

    private Cases() {}

    static Case parse(String text, String... overrides) {
        return Registry.BUILT_IN.reader().parse("a.toml", text, Path.of("."), List.of(overrides));
    }

    static List<String> problems(String text, String... overrides) {
        return assertThrows(BadInputException.class, () -> parse(text, overrides))
                .getMessage()
                .lines()
                .toList();
    }
}
