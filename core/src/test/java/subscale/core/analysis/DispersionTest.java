package subscale.core.analysis;

import static java.lang.Math.PI;
import static java.lang.Math.cos;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/** Equation numbers are those of Bazilevs et al. (2007). */
class DispersionTest {
    private static void assertSame(DoubleUnaryOperator ours, DoubleUnaryOperator exact) {
        for (int i = 1; i <= 200; i++) {
            double theta = PI * i / 200;
            assertThat(ours.applyAsDouble(theta))
                    .as("θ = %s", theta)
                    .isCloseTo(exact.applyAsDouble(theta), within(1e-13));
        }
    }

    @Test
    void quadraticSplinesFollowEquation117() {
        assertSame(
                new Dispersion(2, 1)::phaseSpeed,
                t -> 5 * (10 * sin(t) + sin(2 * t)) / (t * (33 + 26 * cos(t) + cos(2 * t))));
    }

    /** With the upper sign, and 2 sin²θ for 1 − cos 2θ, which would lose digits. */
    @Test
    void quadraticElementsFollowEquation121() {
        assertSame(
                new Dispersion(2, 0)::phaseSpeed,
                t -> (-2 * sin(2 * t) + sqrt(2 * sin(t) * sin(t) * (19 - cos(2 * t)))) / (t * (3 - cos(2 * t))));
    }

    @Test
    void linearElementsFollowTheirClosedForms() {
        assertSame(new Dispersion(1, 0)::phaseSpeed, t -> 3 * sin(t) / (t * (2 + cos(t))));
        assertSame(new Dispersion(1, 0)::decayRate, t -> 12 * sin(t / 2) * sin(t / 2) / (t * t * (2 + cos(t))));
    }

    /** The paper gives 2p for the phase of all C⁰ elements beyond linear; odd degrees gain two orders. */
    @ParameterizedTest
    @CsvSource({"1,0,4", "2,1,6", "3,2,8", "4,3,10", "2,0,4", "3,0,8", "4,0,8"})
    void errorsFallAtTheirOrders(int degree, int continuity, int phaseOrder) {
        var dispersion = new Dispersion(degree, continuity);
        assertThat(Dispersion.order(dispersion::phaseSpeed)).isCloseTo(phaseOrder, within(0.25));
        assertThat(Dispersion.order(dispersion::decayRate)).isCloseTo(2 * degree, within(0.25));
    }

    /** Every eigenvalue must turn up once: no branch is lost or taken twice. */
    @ParameterizedTest
    @CsvSource({"2,0", "3,0", "4,0", "5,0", "6,0", "4,1", "4,3"})
    void theBranchesAreTheWholeSpectrumOfAPeriodicMesh(int degree, int continuity) {
        int n = degree - continuity;
        double[] breaks = IntStream.rangeClosed(0, 11).mapToDouble(e -> e * n).toArray();
        Basis basis = Basis.of(breaks, degree, continuity, true);
        var dispersion = new Dispersion(degree, continuity);
        assertThat(sizesOfEigenvalues(basis, 1))
                .containsExactly(spectrum(basis, t -> t * t * dispersion.decayRate(t)), within(1e-9));
        assertThat(sizesOfEigenvalues(basis, 0))
                .containsExactly(spectrum(basis, t -> t * dispersion.phaseSpeed(t)), within(1e-9));
    }

    /** Where branches meet, the waves θ and −θ have one side of the gap each. */
    private static double[] spectrum(Basis basis, DoubleUnaryOperator rate) {
        int size = basis.functions();
        return IntStream.range(0, size)
                .mapToDouble(j -> 2 * j <= size ? 2 * PI * j / size : 2 * PI * (size - j) / size + 1e-11)
                .map(theta -> theta == 0 ? 0 : rate.applyAsDouble(theta))
                .sorted()
                .toArray();
    }

    /** Of the inverse mass matrix times ∫ Nₐ′ N′ or ∫ Nₐ N′. */
    private static double[] sizesOfEigenvalues(Basis basis, int testDerivative) {
        var operator = new DMatrixRMaj(basis.functions(), basis.functions());
        CommonOps_DDRM.solve(assemble(basis, 0, 0), assemble(basis, testDerivative, 1), operator);
        var eigen = DecompositionFactory_DDRM.eig(basis.functions(), false);
        assertThat(eigen.decompose(operator)).isTrue();
        return IntStream.range(0, basis.functions())
                .mapToDouble(i -> eigen.getEigenvalue(i).getMagnitude())
                .sorted()
                .toArray();
    }

    private static DMatrixRMaj assemble(Basis basis, int testDerivative, int trialDerivative) {
        var matrix = new DMatrixRMaj(basis.functions(), basis.functions());
        Rule rule = Rule.gauss(basis.degree() + 1);
        for (int e = 0; e < basis.elements(); e++) {
            for (int q = 0; q < rule.size(); q++) {
                double[] test = basis.evaluate(e, basis.position(e, rule.point(q)), testDerivative);
                double[] trial = basis.evaluate(e, basis.position(e, rule.point(q)), trialDerivative);
                for (int a = 0; a < test.length; a++) {
                    for (int b = 0; b < trial.length; b++) {
                        double term = rule.weight(q, basis.width(e)) * test[a] * trial[b];
                        matrix.add(basis.wrap(basis.first(e) + a), basis.wrap(basis.first(e) + b), term);
                    }
                }
            }
        }
        return matrix;
    }
}
