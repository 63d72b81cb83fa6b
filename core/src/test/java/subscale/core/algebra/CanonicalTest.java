package subscale.core.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CanonicalTest {
    private static List<Expr> built(double factor, Coordinate along) {
        return List.of(along.expr().times(factor).plus(Coordinate.Y.expr()).sqrt());
    }

    @Test
    void onlyExpressionsThatWereBuiltAlikeShareAStandIn() {
        List<Expr> first = Canonical.of(built(2, Coordinate.X));
        assertThat(Canonical.of(built(2, Coordinate.X))).isEqualTo(first);
        assertThat(Canonical.of(built(Math.nextUp(2.0), Coordinate.X))).isNotEqualTo(first);
        assertThat(Canonical.of(built(2, Coordinate.Z))).isNotEqualTo(first);
    }
}
