package subscale.core.physics.system;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Metric;
import subscale.core.form.Parameter;

/**
 * The diagonal of τ (Modirkhazeni and Trelles 2016, eq. 15–32), with their G = 1/h²:
 *
 * <pre>
 * 1/τ_v = 2|Ã₀|/Δt + √(Ã_i G_ij Ã_j) + c √(Σ (K̃_ij G_ij)²) + |S̃₁|
 * </pre>
 *
 * The diagonal τ has M̃ = M_vv, and adds the Schur complement ρ Σ τ_u G_ii for a pressure. The transport-equivalent τ
 * has M̃ = (M s)_v/s_v, where s is what M multiplies, or M_vv if s_v is negligible. The paper's ε has
 * units, so here it is a share of the unknown's size, and is not added to 1/τ.
 */
final class TimeScales {
    /** Gives M̃ for unknown v. {@code slope} and {@code noise} are squares of sizes that s_v is small against. */
    @FunctionalInterface
    private interface Scaling {
        Expr of(Mat m, Vec s, int v, Expr slope, Expr noise);
    }

    /** 1/τ, and its advective part. */
    private record Rate(Expr total, Expr advective) {}

    private static final double EPSILON = 1e-7;

    /** The smooth transport-equivalent τ stays within this factor of the diagonal one. */
    private static final double BOUND = 2;

    private final TransportSystem system;
    private final TransportMethod method;
    private final Mat metric;
    private final List<Expr> sizes = new ArrayList<>();
    private final List<Expr> taus = new ArrayList<>();
    private final List<Expr> advectiveShares = new ArrayList<>();

    TimeScales(TransportSystem system, TransportMethod method) {
        this.system = system;
        this.method = method;
        metric = metric(system.dimension());
        List<Rate> diagonal = IntStream.range(0, system.size())
                .mapToObj(v -> rate(v, Expr.ZERO, (m, s, row, slope, noise) -> m.get(row, row)))
                .toList();
        for (int v = 0; v < system.size(); v++) {
            Rate own = diagonal.get(v);
            Rate corrected = new Rate(own.total.plus(schur(v, diagonal)), own.advective);
            sizes.add(sizeSquared(v, inverse(corrected.total)));
            Rate rate = !method.equivalent()
                    ? corrected
                    : rate(v, noiseSquared(v), method.smooth() ? TimeScales::faded : TimeScales::switched);
            taus.add(inverse(
                    method.equivalent() && method.smooth() ? bounded(rate.total, corrected.total) : rate.total));
            advectiveShares.add(rate.advective.times(inverse(rate.total)));
        }
    }

    static Mat metric(int dimension) {
        return Metric.tensor(dimension).times(Expr.of(0.25));
    }

    Expr tau(int v) {
        return taus.get(v);
    }

    /** The square of a change of an unknown that is too small to mean anything. */
    Expr noiseSquared(int v) {
        return sizes.get(v).times(EPSILON * EPSILON);
    }

    /** The square of an unknown's own size. The level of a liquid's pressure means nothing, so it is not that. */
    Expr levelSquared(int v) {
        return hasLevel(v) ? system.magnitudeSquared(v) : sizes.get(v);
    }

    private boolean hasLevel(int v) {
        return system.partners(v).isEmpty() || !system.a0().value().get(v, v).is(0);
    }

    /** Its own, and what the others can make of it within its time scale, since it may be all round-off itself. */
    private Expr sizeSquared(int v, Expr tau) {
        int n = system.dimension();
        Expr driven = Expr.sum(system.size(), w -> {
            Vec a = Vec.of(n, i -> w == v ? Expr.ZERO : system.a(i).value().get(v, w));
            if (!system.partners(w).isEmpty()) {
                return a.dot(a).times(slopeSquared(w));
            }
            Expr source = w == v ? Expr.ZERO : system.s1().value().get(v, w);
            return a.dot(metric.times(a)).plus(source.squared()).times(system.magnitudeSquared(w));
        });
        return driven.times(tau.squared()).plus(hasLevel(v) ? system.magnitudeSquared(v) : Expr.ZERO);
    }

    private Expr slopeSquared(int v) {
        return Expr.sum(system.dimension(), i -> system.all().partial(i).get(v).squared());
    }

    /** τ/τ_a. */
    Expr advectiveShare(int v) {
        return advectiveShares.get(v);
    }

    /** Where nothing moves, diffuses or reacts, τ is zero as in the paper's Table 3. */
    private static Expr inverse(Expr rate) {
        return Expr.apply(Op.IF, rate, Expr.ONE.over(rate), Expr.ZERO);
    }

    private Rate rate(int v, Expr noise, Scaling scaling) {
        Field y = system.all();
        int n = system.dimension();
        Expr slope = slopeSquared(v);
        Expr noiseOfSlope = noise.times(metric.trace());
        Expr overStep = Expr.of(2).over(Parameter.DT.expr());
        Vec a = Vec.of(n, i -> scaling.of(system.a(i).value(), y.partial(i), v, slope, noiseOfSlope));
        Mat k = Mat.of(n, (i, j) -> scaling.of(system.k(i, j).value(), y.partial(j), v, slope, noiseOfSlope)
                .times(metric.get(i, j)));
        Expr advective = a.dot(metric.times(a)).sqrt();
        Expr inTime = scaling.of(system.a0().value(), y.rate(), v, Expr.ZERO, noise.times(overStep.squared()))
                .abs()
                .times(overStep);
        Expr reactive =
                scaling.of(system.s1().value(), y.value(), v, Expr.ZERO, noise).abs();
        return new Rate(
                inTime.plus(advective)
                        .plus(k.contract(k).sqrt().times(method.diffusiveFactor()))
                        .plus(reactive),
                advective);
    }

    private Expr schur(int v, List<Rate> diagonal) {
        List<Integer> partners = system.partners(v);
        return Expr.sum(partners.size(), k -> coupling(system, v, partners.get(k))
                .times(inverse(diagonal.get(partners.get(k)).total)));
    }

    /** Σ_i |A_i,vw A_i,wv| G_ii: how strongly the gradients of two unknowns drive each other. */
    static Expr coupling(TransportSystem system, int v, int w) {
        return Expr.sum(system.dimension(), i -> {
            Mat a = system.a(i).value();
            return a.get(v, w)
                    .times(a.get(w, v))
                    .abs()
                    .times(metric(system.dimension()).get(i, i));
        });
    }

    private static Expr offDiagonal(Mat m, Vec s, int v) {
        return Expr.sum(
                s.size(), other -> other == v ? Expr.ZERO : m.get(v, other).times(s.get(other)));
    }

    private static Expr switched(Mat m, Vec s, int v, Expr slope, Expr noise) {
        Expr large = Expr.apply(Op.LESS, noise, s.get(v).squared());
        return m.get(v, v).plus(Expr.apply(Op.IF, large, offDiagonal(m, s, v).over(s.get(v)), Expr.ZERO));
    }

    /** The switch made smooth: the other unknowns fade out as s_v gets small against the whole gradient of v. */
    private static Expr faded(Mat m, Vec s, int v, Expr slope, Expr noise) {
        Expr own = s.get(v);
        return m.get(v, v)
                .plus(offDiagonal(m, s, v)
                        .times(own)
                        .over(own.squared().plus(slope).plus(noise).plus(Double.MIN_NORMAL)));
    }

    /** Equal to the rate where that equals the reference, and never further from it than {@link #BOUND} times. */
    private static Expr bounded(Expr rate, Expr reference) {
        Expr blend = reference
                .times(rate.times(BOUND).plus(reference))
                .over(reference.times(BOUND).plus(rate));
        return Expr.apply(Op.IF, reference, blend, rate);
    }
}
