package subscale.core.physics.system;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Normal;
import subscale.core.form.Slot;

/**
 * The weak form of a {@link TransportSystem} (Modirkhazeni and Trelles 2016, eq. 13 and 39–43):
 *
 * <pre>
 * (W, A₀ ∂t Y + A_i ∂_i Y − S₁Y − S₀) + (∂_i W, K_ij ∂_j Y + F_i)
 *   + ((A_iᵀ ∂_i + K_ijᵀ ∂_i ∂_j + S₁ᵀ) W, τR) + (∂_i W, ν_DC (G⁻¹)_ij ∂_j Y) = 0
 * Y_r = √(∂_i Y (G⁻¹)_ij ∂_j Y)      ν_DC = min(2|τR|/Y_r, τ/τ_a) |R|/Y_r
 * </pre>
 *
 * If a matrix L combines the equations into conservation laws, each term is multiplied by it. The added terms are then
 * fluxes of the conserved quantities, so shocks keep their jumps.
 */
public final class TransportForm {
    /** A change over an element below this share of the field is no discontinuity. */
    private static final double FAINT = 1e-3;

    private final TransportSystem system;
    private final TransportMethod method;
    private final int dimension;
    private final boolean steady;
    private final Field y;
    private final Mat conserving;
    private final TimeScales scales;

    /** R without the diffusive term. */
    private final Vec local;

    private final Vec residual;

    private final Vec tauR;
    private final List<Vec> modelledFluxes;

    /** In a {@code steady} form, the transport-equivalent τ and ν_DC come from {@link Level#LAGGED}. */
    public TransportForm(TransportSystem system, TransportMethod method, boolean steady) {
        this.steady = steady;
        this.system = system;
        this.method = method;
        dimension = system.dimension();
        y = system.all();
        conserving =
                Mat.isotropic(system.size(), Expr.ONE).plus(system.conserving().value());
        scales = new TimeScales(system, method);
        local = sum(i -> system.a(i).value().times(y.partial(i)))
                .plus(system.a0().value().times(y.rate()))
                .minus(system.s1().value().times(y.value()))
                .minus(system.s0());
        residual = local.minus(sum(i -> Derivative.of(system.diffusiveFlux(i), i)));
        tauR = Vec.of(system.size(), v -> (method.equivalent()
                        ? lagged(scales.tau(v))
                        : scales.tau(v).frozen())
                .times(residual.get(v)));
        Mat metric = TimeScales.metric(dimension);
        List<Vec> captured = IntStream.range(0, system.size())
                .mapToObj(v -> captured(v, metric))
                .toList();
        modelledFluxes = IntStream.range(0, dimension)
                .mapToObj(i -> frozen(system.a(i).value()).times(tauR).plus(Vec.of(system.size(), v -> captured.get(v)
                        .get(i))))
                .toList();
    }

    private Vec sum(IntFunction<Vec> byDirection) {
        return IntStream.range(0, dimension)
                .mapToObj(byDirection)
                .reduce(Vec::plus)
                .orElseThrow();
    }

    private static Mat frozen(Mat m) {
        return Mat.of(m.size(), (row, column) -> m.get(row, column).frozen());
    }

    private Expr lagged(Expr factor) {
        return !steady
                ? factor.frozen()
                : factor.substitute(symbol -> Expr.of(
                        symbol instanceof Slot slot && slot.level() == Level.STATE
                                ? new Slot(Level.LAGGED, slot.field(), slot.derivative())
                                : symbol));
    }

    /** ν_DC G⁻¹∇Y for one unknown. */
    private Vec captured(int v, Mat metric) {
        Expr r = residual.get(v);
        Vec gradient = Vec.of(dimension, j -> y.partial(j).get(v));
        Vec scaled = metric.solve(gradient);
        Expr jumpSquared = gradient.dot(scaled);
        Expr share = scales.advectiveShare(v);
        Expr fine = tauR.get(v);
        Expr diffusivity;
        if (!method.capturing()) {
            diffusivity = Expr.ZERO;
        } else if (method.smooth()) {
            // With τR added to Y_r, a flat spot gets the diffusivity of upwinding and not an infinite one.

            Expr squared = jumpSquared
                    .plus(fine.squared())
                    .plus(scales.levelSquared(v).times(FAINT * FAINT))
                    .plus(scales.noiseSquared(v));
            Expr least = fine.squared()
                    .times(4)
                    .over(squared)
                    .plus(share.squared())
                    .plus(Double.MIN_NORMAL)
                    .sqrt();
            diffusivity = Expr.apply(
                    Op.IF,
                    squared,
                    share.over(least).times(fine).times(r).times(2).over(squared),
                    Expr.ZERO);
        } else {
            Expr jump = jumpSquared.sqrt();
            Expr least = Expr.apply(Op.MIN, fine.abs().times(2).over(jump), share);
            diffusivity = Expr.apply(
                    Op.IF,
                    Expr.apply(Op.LESS, scales.noiseSquared(v), jumpSquared),
                    least.times(r.abs()).over(jump),
                    Expr.ZERO);
        }
        return scaled.times(lagged(diffusivity));
    }

    public Expr weakForm() {
        Field w = y.test();
        Mat mixing = frozen(conserving);
        Expr form = tests().dot(local.plus(frozen(system.s1().value()).times(tauR)));
        for (int i = 0; i < dimension; i++) {
            form = form.plus(Derivative.of(tests(), i).dot(system.diffusiveFlux(i)))
                    .plus(w.partial(i).dot(mixing.times(modelledFluxes.get(i))));
            for (int j = 0; j < dimension; j++) {
                form = form.plus(Derivative.of(w.partial(i), j)
                        .dot(mixing.times(frozen(system.k(i, j).value()).times(tauR))));
            }
        }
        return form;
    }

    /** LR, the equations as they are tested. */
    Vec combined() {
        return conserving.times(residual);
    }

    /** LᵀW: what multiplies each equation, in boundary terms too. */
    public Vec tests() {
        return conserving.transposed().times(y.test().value());
    }

    /** The mass term of pseudo-time steps: A₀ or, if the system has none, the identity on all but the pressures. */
    public Expr pseudoMass() {
        boolean timeless = system.fields().stream().noneMatch(Field::evolves);
        Mat mass = timeless
                ? Mat.of(
                        system.size(),
                        (row, column) -> row == column && system.partners(row).isEmpty() ? Expr.ONE : Expr.ZERO)
                : system.a0().value();

        return y.test().value().dot(frozen(conserving).times(frozen(mass).times(y.rate())));
    }

    public Expr tau(int unknown) {
        return scales.tau(unknown);
    }

    /** What diffuses in through a boundary, (K_ij ∂_j Y + F_i) n_i. */
    public Vec inflow() {
        return sum(i -> system.diffusiveFlux(i).times(Expr.of(new Normal(i))));
    }

    /** What diffusion, and on request the added terms, take from the squares of a field. */
    public Expr dissipation(Field field, boolean modelled) {
        return Expr.sum(dimension, i -> {
            Vec flux = modelled ? system.diffusiveFlux(i).plus(modelledFluxes.get(i)) : system.diffusiveFlux(i);
            return field.partial(i).dot(Vec.of(field.components(), c -> flux.get(field.first() + c)));
        });
    }

    /** The square of the largest Courant number per unit step at which an unknown is carried. */
    public Expr crossingRateSquared() {
        Expr most = Expr.ZERO;
        for (int v = 0; v < system.size(); v++) {
            int row = v;
            Expr mass = system.a0().value().get(v, v);
            Vec a = Vec.of(dimension, i -> system.a(i).value().get(row, row));
            Expr carried = a.dot(TimeScales.metric(dimension).times(a)).over(mass.squared());
            most = Expr.apply(Op.MAX, most, Expr.apply(Op.IF, mass, carried.plus(waveRateSquared(v)), Expr.ZERO));
        }
        return most;
    }

    /**
     * That of the waves between an unknown and the others. Sound is left out, since implicit steps need not follow it.
     */
    private Expr waveRateSquared(int v) {
        Mat mass = system.a0().value();
        return system.coupledTo(v).stream()
                .filter(w -> system.partners(v).isEmpty() && system.partners(w).isEmpty())
                .map(w -> {
                    Expr masses = mass.get(v, v).times(mass.get(w, w));
                    return Expr.apply(
                            Op.IF, masses, TimeScales.coupling(system, v, w).over(masses.abs()), Expr.ZERO);
                })
                .reduce(Expr.ZERO, Expr::plus);
    }
}
