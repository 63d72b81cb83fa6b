package subscale.core.physics.flow;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Derivatives;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.algebra.Range;
import subscale.core.algebra.Vec;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.space.Index;
import subscale.core.spline.Rule;

/** A scalar that depends only on the height b·x along a uniform buoyancy b, so that a pressure can balance it. */
public final class Stratification {
    /** Directions whose angle is below this are the same. */
    private static final double ASKEW = 1e-6;

    /** The pressure is tabulated at the ends of this many layers, and integrated by a Gauss rule within each. */
    private static final int LAYERS = 64;

    private static final int GAUSS_POINTS = 4;

    /** The table's own quadrature has this many pieces in a layer, since the scalar may jump. */
    private static final int PIECES = 16;

    /** The range of heights is found on a lattice with this many points along each side of a patch. */
    private static final int LATTICE = 17;

    private final Vec b;
    private final Expr scalar;
    private final Range heights;

    private Stratification(Vec b, Expr scalar, Mesh mesh) {
        this.b = b;
        this.scalar = scalar;
        Index lattice = Index.of(d -> d < mesh.dimension() ? LATTICE : 1);
        heights = Range.spanning(mesh.patches().stream()
                .flatMapToDouble(patch -> LongStream.range(0, lattice.volume())
                        .mapToObj(lattice::unflatten)
                        .mapToDouble(at -> b.dot(position(patch, d -> at.get(d) / (LATTICE - 1.0)))
                                .value()))
                .toArray());
    }

    /** Whether a buoyancy has heights: it is constant, and normal to every period of the mesh. */
    public static boolean isPossible(Vec b, Mesh mesh) {
        if (!b.entries().stream().allMatch(Expr::isConstant) || b.dot(b).is(0)) {
            return false;
        }
        return mesh.periods().stream()
                .map(period -> Vec.of(b.size(), d -> Expr.of(period[d])))
                .allMatch(period -> b.dot(period).squared().over(b.dot(b)).value()
                        <= ASKEW * ASKEW * period.dot(period).value());
    }

    /** That of the terms of a formula that depend on the height alone; empty if there are none. */
    public static Optional<Stratification> within(Expr formula, Vec b, Mesh mesh) {
        if (!isPossible(b, mesh)) {
            return Optional.empty();
        }
        Expr still = formula.substitute(symbol -> symbol == Coordinate.T ? Expr.ZERO : Expr.of(symbol));
        return Optional.of(levelTerms(still, b))
                .filter(terms -> !terms.is(0))
                .map(terms -> new Stratification(b, terms, mesh));
    }

    private static Expr levelTerms(Expr e, Vec b) {
        if (isLevel(e, b)) {
            return e;
        }
        return isLinearStep(e)
                ? Expr.apply(
                        e.op(),
                        e.arguments().stream().map(term -> levelTerms(term, b)).toArray(Expr[]::new))
                : Expr.ZERO;
    }

    /** Whether the coordinates enter a formula only through multiples of the height. */
    public static boolean isLevel(Expr formula, Vec b) {
        Set<Expr> level = new HashSet<>();
        Set<Expr> affine = affineParts(formula);
        for (Expr part : Expr.parts(List.of(formula))) {
            if (affine.contains(part) ? risesAlong(part, b) : level.containsAll(part.arguments())) {
                level.add(part);
            }
        }
        return level.contains(formula);
    }

    private static Set<Expr> affineParts(Expr formula) {
        Set<Expr> affine = new HashSet<>();
        for (Expr part : Expr.parts(List.of(formula))) {
            if (part.arguments().isEmpty() || (isLinearStep(part) && affine.containsAll(part.arguments()))) {
                affine.add(part);
            }
        }
        return affine;
    }

    private static boolean isLinearStep(Expr e) {
        return switch (e.op()) {
            case ADD, SUBTRACT, NEGATE -> true;
            case MULTIPLY -> e.argument(0).isConstant() || e.argument(1).isConstant();
            case DIVIDE -> e.argument(1).isConstant();
            default -> false;
        };
    }

    private static boolean risesAlong(Expr affine, Vec b) {
        Vec slope = Vec.of(b.size(), d -> Derivatives.partial(affine, Coordinate.along(d)));
        Vec aside = slope.minus(b.times(slope.dot(b).over(b.dot(b))));
        return aside.dot(aside).value() <= ASKEW * ASKEW * slope.dot(slope).value();
    }

    private static Vec position(Patch patch, IntToDoubleFunction fraction) {
        double[] x = patch.position(IntStream.range(0, 3)
                .mapToDouble(d -> patch.axis(d).breakAt(0)
                        + fraction.applyAsDouble(d) * patch.axis(d).length())
                .toArray());
        return Vec.of(patch.dimension(), d -> Expr.of(x[d]));
    }

    public Expr scalar() {
        return scalar;
    }

    boolean isLinear() {
        return affineParts(scalar).contains(scalar);
    }

    /** The P with ∇P = bφ that is zero at the lowest point. */
    Expr pressure() {
        Expr height = b.dot(Vec.of(b.size(), d -> Coordinate.along(d).expr()));
        int layers = isLinear() ? 1 : LAYERS;
        double piece = heights.width() / (layers * PIECES);
        Expr floor = Expr.of(heights.least());
        Expr atFloor = Expr.ZERO;
        Expr sum = Expr.ZERO;
        for (int k = 1; k <= (layers - 1) * PIECES; k++) {
            Expr top = Expr.of(heights.least() + k * piece);
            sum = sum.plus(integral(top.plus(-piece), top));
            if (k % PIECES == 0) {
                Expr above = Expr.apply(Op.LESS, top, height);
                floor = Expr.apply(Op.IF, above, top, floor);
                atFloor = Expr.apply(Op.IF, above, sum, atFloor);
            }
        }
        return atFloor.plus(integral(floor, height));
    }

    private Expr integral(Expr from, Expr to) {
        Rule rule = Rule.gauss(GAUSS_POINTS);
        Expr width = to.minus(from);
        return Expr.sum(rule.size(), q -> at(from.plus(width.times((1 + rule.point(q)) / 2)))
                        .times(rule.weight(q, 1)))
                .times(width);
    }

    private Expr at(Expr height) {
        Vec x = b.times(height.over(b.dot(b)));
        List<Coordinate> axes = List.of(Coordinate.X, Coordinate.Y, Coordinate.Z);
        return scalar.substitute(symbol -> x.get(axes.indexOf(symbol)));
    }
}
