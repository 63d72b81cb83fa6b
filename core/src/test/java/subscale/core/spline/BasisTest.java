package subscale.core.spline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BasisTest {
    static Stream<Basis> bases() {
        List<Basis> all = new ArrayList<>();
        for (int degree = 1; degree <= 6; degree++) {
            for (int continuity = 0; continuity < degree; continuity++) {
                for (int elements : new int[] {1, 2, 7}) {
                    for (double stretch : new double[] {0, 1.3}) {
                        double[] breaks = Basis.stretchedBreaks(-1, 2, elements, stretch);
                        all.add(Basis.of(breaks, degree, continuity, false));
                        all.add(Basis.of(breaks, degree, continuity, true));
                    }
                }
            }
        }
        return all.stream();
    }

    @Test
    void functionsArePositiveAndSumToOne() {
        bases().forEach(basis -> {
            for (int e = 0; e < basis.elements(); e++) {
                double x = basis.position(e, 0.3);
                assertEquals(e, basis.elementAt(x));
                assertTrue(Arrays.stream(basis.evaluate(e, x, 0)).allMatch(value -> value > 0));
                assertEquals(1, Arrays.stream(basis.evaluate(e, x, 0)).sum(), 1e-14);
            }
        });
    }

    @Test
    void anElementBetweenTwoKinksIsABezierElement() {
        double[] breaks = {0, 1, 2, 3};
        assertThat(Basis.FLAT.hasBezierElement()).isTrue();
        assertThat(Basis.of(breaks, 1, 0, true).hasBezierElement()).isTrue();
        assertThat(Basis.of(breaks, 3, 1, false).hasBezierElement()).isFalse();
        assertThat(Basis.open(2, new double[] {0, 0, 0, 1, 1, 2, 3, 3, 3}).hasBezierElement())
                .isTrue();
        assertThat(Basis.open(2, new double[] {0, 0, 0, 1, 2, 2, 3, 4, 4, 4}).hasBezierElement())
                .isFalse();
    }

    @Test
    void grevillePointsReproduceTheCoordinate() {
        bases().forEach(basis -> {
            for (int e = 0; e < basis.elements(); e++) {
                double x = basis.position(e, -0.4);
                double[] points = IntStream.range(basis.first(e), basis.end(e))
                        .mapToDouble(basis::greville)
                        .toArray();
                assertEquals(x, dot(points, basis.evaluate(e, x, 0)), 1e-13);
            }
        });
    }

    /** Marsden's identity: (x − s)^p has the coefficients Π (t_(i+k) − s), k = 1 to p. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void reproducesPolynomialsWithTheirDerivatives(int p) {
        double[] breaks = Basis.stretchedBreaks(0, 2, 4, 1.1);
        double s = 0.3;
        for (int continuity = 0; continuity < p; continuity++) {
            List<Double> knots = new ArrayList<>();
            for (int b = 0; b <= 4; b++) {
                for (int copy = 0; copy < (b % 4 == 0 ? p + 1 : p - continuity); copy++) {
                    knots.add(breaks[b]);
                }
            }
            Basis basis = Basis.of(breaks, p, continuity, false);
            for (int e = 0; e < 4; e++) {
                double x = basis.position(e, 0.6);
                double[] coefficients = IntStream.range(basis.first(e), basis.end(e))
                        .mapToDouble(
                                i -> knots.subList(i + 1, i + p + 1).stream().reduce(1.0, (all, t) -> all * (t - s)))
                        .toArray();
                double factor = 1;
                for (int order = 0; order <= 2; order++) {
                    assertEquals(
                            factor * Math.pow(x - s, p - order), dot(coefficients, basis.evaluate(e, x, order)), 1e-10);
                    factor *= p - order;
                }
            }
        }
    }

    @Test
    void derivativesAgreeWithDifferences() {
        bases().forEach(basis -> {
            int e = basis.elements() - 1;
            double x = basis.position(e, 0.2);
            double h = 1e-6 * basis.width(e);
            for (int order = 1; order <= 2; order++) {
                double[] above = basis.evaluate(e, x + h, order - 1);
                double[] below = basis.evaluate(e, x - h, order - 1);
                Arrays.setAll(above, a -> (above[a] - below[a]) / (2 * h));
                assertArrayEquals(above, basis.evaluate(e, x, order), 1e-7 / Math.pow(basis.width(e), order));
            }
        });
    }

    @Test
    void continuityHoldsAtEveryBreakAndAcrossTheSeam() {
        bases().forEach(basis -> {
            int n = basis.elements();
            for (int e = 0; e < (basis.isPeriodic() ? n : n - 1); e++) {
                int repeats = basis.isPeriodic() ? basis.functions() / n : basis.first(1);
                for (int order = 0; order <= basis.degree() - repeats; order++) {
                    double[] left = atEnd(basis, e, 1, order);
                    double size = Math.pow(basis.degree() / basis.width(0), order);
                    assertArrayEquals(left, atEnd(basis, (e + 1) % n, -1, order), 1e-12 * size);
                }
            }
        });
    }

    @Test
    void aFunctionIsAtHomeOnAnElementThatCarriesIt() {
        bases().forEach(basis -> {
            for (int function = 0; function < basis.functions(); function++) {
                int home = basis.home(function);
                assertThat(IntStream.range(basis.first(home), basis.end(home)).map(basis::wrap))
                        .contains(function);
            }
        });
    }

    @Test
    void stretchingFollowsTheHyperbolicTangent() {
        double inner = Math.tanh(1) / Math.tanh(2);
        assertArrayEquals(new double[] {-1, -inner, 0, inner, 1}, Basis.stretchedBreaks(-1, 1, 4, 2), 1e-15);
    }

    @Test
    void refusesImpossibleBases() {
        assertThrows(IllegalArgumentException.class, () -> Basis.of(new double[] {0, 1}, 2, 2, false));
        assertThrows(IllegalArgumentException.class, () -> Basis.of(new double[] {0, 1, 1}, 2, 1, false));
    }

    private static double[] atEnd(Basis basis, int element, double xi, int order) {
        double[] all = new double[basis.functions()];
        double[] values = basis.evaluate(element, basis.position(element, xi), order);
        for (int a = 0; a < values.length; a++) {
            all[basis.wrap(basis.first(element) + a)] += values[a];
        }
        return all;
    }

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }
}
