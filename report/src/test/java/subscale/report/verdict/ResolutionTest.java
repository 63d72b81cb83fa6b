package subscale.report.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.report.figure.Label;

class ResolutionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            800  | 350 | 5200 | Wall-modelled
            800  | 600 | 5200 | Coarse mesh
            2000 | 350 | 5200 | Coarse mesh
            800  | 350 | NaN  | Wall-modelled, layer not checked
            """)
    void aModelledWallIsJudgedByTheOuterLayer(double dx, double dy, double layer, String answer) {
        assertThat(new Resolution.WallUnits(dx, dy, 500, true, layer)
                        .finding(Label.plain("Elements"), ".")
                        .answer())
                .isEqualTo(answer);
    }
}
