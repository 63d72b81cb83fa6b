package subscale.simulation.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import subscale.io.casefile.Case;
import subscale.io.casefile.schema.StoredCase;

/** Every valid case is stored, and reads back as the same case. {@code -Dseed=N} tries other cases. */
class StoredCaseTest {
    private static final String SYSTEM = """
            mesh = { box = [[0, 2], [0, 1]], elements = 2 }
            physics = { model = "transport", unknowns = ["a"], A0 = [[1]] }
            boundary = { xmin = { a = 1 }, default = {} }
            time = { step = 0.1, end = 1 }
            """;

    private static void assertReadsBack(Case original) {
        String stored = original.toStoredToml();
        Case again = assertDoesNotThrow(() -> Cases.parse(stored), stored);
        assertThat(again.settings()).as(stored).isEqualTo(original.settings());
        assertThat(again.toStoredToml()).isEqualTo(stored);
        assertThat(meaning(again)).as(stored).isEqualTo(meaning(original));
    }

    /** What the settings do not show: which tables are there, and what was made of the keys. */
    private static List<Object> meaning(Case input) {
        return List.of(
                input.boundaries().entrySet().stream()
                        .map(side -> side.getKey() + " " + side.getValue().type())
                        .toList(),
                input.mesh().mesh().elements(),
                input.mesh().mesh().highestDegree(),
                input.symmetry().kind(),
                input.initial().preset(),
                input.initial().shells(),
                input.exact().keySet(),
                input.statistics().isPresent(),
                input.sampling().averages(),
                input.output(),
                input.checkpoint(),
                input.reference());
    }

    @Test
    void casesMadeFromTheDeclaredKeys() {
        CaseGenerator.seeds().forEach(StoredCaseTest::assertReadsBack);
        long seed = Long.getLong("seed", 16);
        CaseGenerator generator = new CaseGenerator(seed);
        List<CaseGenerator.Declared> keys = new ArrayList<>(CaseGenerator.declared());
        Collections.shuffle(keys, new Random(seed));
        List<String> missed = new ArrayList<>();
        for (CaseGenerator.Declared key : keys) {
            generator.with(key).ifPresentOrElse(StoredCaseTest::assertReadsBack, () -> missed.add(key.path()));
        }
        assertThat(missed).hasSizeLessThan(keys.size() / 4);
    }

    @Test
    void aCaseThatGrowsPastTheSizeLimitWhenItIsStored() {
        String title = "title = '" + "\t".repeat(200_000) + "'\n";
        Case input = Cases.parse(title + Cases.SQUARE);
        assertThat(input.toStoredToml().length()).isGreaterThan(1 << 20);
        assertThat(Cases.parse(input.toStoredToml()).title()).isEqualTo(input.title());
    }

    @Test
    void onlyTheReleasesOwnTextMayLackAnEmptyBoundary() {
        Case input = Cases.parse(SYSTEM);
        String lacking = input.toStoredToml().replaceAll("\n\\[boundary\\.(xmax|ymin|ymax)]\n", "");
        assertThat(Cases.problems(lacking)).singleElement().asString().contains("no condition on xmax, ymin, ymax");
        assertThat(Cases.parse(lacking.replace(StoredCase.HEADING, "")).toToml())
                .isEqualTo(input.toToml());
    }
}
