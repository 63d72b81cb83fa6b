package subscale.core.kernel;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import subscale.core.algebra.Canonical;
import subscale.core.algebra.CommonParts;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Derivatives;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Memo;
import subscale.core.algebra.Symbol;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Level;
import subscale.core.form.Metric;
import subscale.core.form.Normal;
import subscale.core.form.Slot;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.core.space.Index;

/**
 * Rewrites expressions in x, y and z as expressions in the parameters of a region's patch. A NURBS field is U/W, where
 * U is the spline of the weighted coefficients, so each of its derivatives in space is a sum of parametric derivatives
 * of U. The factors follow from the chain rule, applied symbolically, and depend on the shape alone. On a box there are
 * none, and nothing is added to the work. Divergence-conforming fields have no
 * weights, and their velocity is Piola-mapped: u = J û/det J.
 */
final class Pullback {
    /** 4/h² for the parametric width h of the element in one direction. */
    record Scale(int direction) implements Symbol {}

    /** A factor that depends on the shape alone, and so may be kept from one evaluation to the next. */
    record Fixed(Expr definition) implements Symbol {}

    /** The volume or the area per unit of the parameters. */
    private enum Measure implements Symbol {
        SYMBOL
    }

    /** The factor of one parametric derivative in a derivative in space. */
    private record Factor(Derivative inSpace, Derivative parametric) implements Symbol {}

    /** A derivative of the Piola map's entry, (∂x_i/∂ξ_k)/det J. */
    private record Piola(int i, int k, Derivative inSpace) implements Symbol {}

    /** All that the rewriting depends on. */
    private record Kind(Index degrees, int mapped, boolean rational, boolean piola, Optional<Side> side) {}

    /** What the volume and all sides of a patch share. */
    private record Interior(Mat adjugate, Mat inverse, Map<Symbol, Expr> known) {}

    private static final Memo<Kind, Interior> INTERIORS = new Memo<>();
    private static final Memo<Kind, Map<Symbol, Expr>> FACTORS = new Memo<>();
    private static final Memo<List<Object>, List<Expr>> REWRITTEN = new Memo<>();
    private static final Memo<Expr, Expr> WEIGHTED = new Memo<>();

    private final Kind kind;
    private final int dimension;
    private final Index degrees;
    /** The number of parameters that the shape maps; the others are coordinates already. */
    private final int mapped;
    /** ∂ξ_k/∂x_j in row k, once the factors have been derived here. */
    private Mat inverse = Mat.of(3, (k, j) -> Expr.ZERO);

    /** Whether the velocity is Piola-mapped, and no field has weights. */
    private final boolean piola;

    private final Map<Symbol, Expr> known = new LinkedHashMap<>();

    Pullback(Region region) {
        Patch patch = region.block().patch();
        dimension = patch.dimension();
        degrees = Index.of(d -> patch.axis(d).degree());
        mapped = patch.shape().map(Shape::dimension).orElse(0);
        piola = mapped > 0 && patch.isDivConforming();
        kind = new Kind(degrees, mapped, patch.shape().filter(Shape::isRational).isPresent(), piola, region.side());
    }

    private Map<Symbol, Expr> factors() {
        Interior interior =
                INTERIORS.get(new Kind(degrees, mapped, kind.rational, piola, Optional.empty()), this::interior);
        inverse = interior.inverse;
        known.putAll(interior.known);
        kind.side.ifPresent(side -> addSurface(side, interior.adjugate));
        if (mapped > 0) {
            fix();
        }
        return new LinkedHashMap<>(known);
    }

    private Interior interior() {
        Expr weight = kind.rational ? shape(Shape.WEIGHT) : Expr.ONE;
        Vec x = Vec.of(mapped, i -> shape(i).over(weight));
        Mat jacobian =
                Mat.of(3, (i, k) -> i < mapped && k < mapped ? along(k, x.get(i)) : i == k ? Expr.ONE : Expr.ZERO);
        Mat adjugate = jacobian.adjugate();
        Expr determinant = Expr.sum(3, j -> jacobian.get(j, 0).times(adjugate.get(0, j)));
        Expr overDeterminant = Expr.ONE.over(determinant);
        inverse = Mat.of(
                3, (k, j) -> k < mapped && j < mapped ? adjugate.get(k, j).times(overDeterminant) : jacobian.get(k, j));

        for (int i = 0; i < mapped; i++) {
            known.put(Coordinate.along(i), x.get(i));
        }
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j < dimension; j++) {
                known.put(new Metric(i, j), metric(Math.min(i, j), Math.max(i, j)));
            }
        }
        known.put(Measure.SYMBOL, determinant.abs());

        if (mapped > 0) {
            addFactors(piola ? Expr.ONE : weight);
            if (piola) {
                addPiola(jacobian.times(overDeterminant));
            }
        }
        return new Interior(adjugate, inverse, new LinkedHashMap<>(known));
    }

    private static Expr shape(int entry) {
        return Expr.of(new Slot(Level.SHAPE, entry, Derivative.VALUE));
    }

    /** The derivative along one parameter. */
    private Expr along(int k, Expr e) {
        return Derivatives.along(List.of(e), symbol -> {
                    Slot slot = (Slot) symbol;

                    return slot.level() == Level.SHAPE && k >= mapped
                            ? Expr.ZERO
                            : Expr.of(new Slot(
                                    slot.level(),
                                    slot.field(),
                                    slot.derivative().then(k)));
                })
                .get(0);
    }

    private Expr metric(int i, int j) {
        return Expr.sum(
                dimension, k -> inverse.get(k, i).times(inverse.get(k, j)).times(Expr.of(new Scale(k))));
    }

    /** The gradient of the parameter points out of its upper side, whichever hand the patch has. */
    private void addSurface(Side side, Mat adjugate) {
        Vec area = adjugate.rows().get(side.direction());
        Vec gradient = inverse.rows().get(side.direction());
        known.put(Measure.SYMBOL, area.dot(area).sqrt());
        Expr toUnit =
                Expr.of(side.isUpper() ? 1 : -1).over(gradient.dot(gradient).sqrt());
        for (int j = 0; j < dimension; j++) {
            known.put(new Normal(j), gradient.get(j).times(toUnit));
        }
    }

    private void addFactors(Expr weight) {
        Map<Derivative, Expr> derivatives =
                inSpace(Expr.of(new Slot(Level.STATE, 0, Derivative.VALUE)).over(weight));
        derivatives.forEach(this::addFactors);
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j <= i; j++) {
                addFactors(
                        Derivative.first(i).then(j),
                        inSpace(j, Objects.requireNonNull(derivatives.get(Derivative.first(i)))));
            }
        }
    }

    private void addPiola(Mat map) {
        new Index(dimension, dimension, 1).forEach(at -> inSpace(map.get(at.x(), at.y()))
                .forEach((derivative, factor) -> known.put(new Piola(at.x(), at.y(), derivative), factor)));
    }

    /** The value, the gradient and the Laplacian. */
    private Map<Derivative, Expr> inSpace(Expr e) {
        Map<Derivative, Expr> all = new LinkedHashMap<>();
        Vec gradient = Vec.of(dimension, j -> inSpace(j, e));
        all.put(Derivative.VALUE, e);
        for (int j = 0; j < dimension; j++) {
            all.put(Derivative.first(j), gradient.get(j));
        }
        all.put(Derivative.laplacian(dimension), Expr.sum(dimension, j -> inSpace(j, gradient.get(j))));
        return all;
    }

    private Expr inSpace(int j, Expr e) {
        return Expr.sum(dimension, k -> inverse.get(k, j).times(along(k, e)));
    }

    private void addFactors(Derivative inSpace, Expr linear) {
        for (Symbol symbol : linear.symbols()) {
            if (symbol instanceof Slot slot && slot.level() == Level.STATE) {
                known.put(new Factor(inSpace, slot.derivative()), Derivatives.partial(linear, slot));
            }
        }
    }

    /** Gives each distinct factor that varies with the shape a symbol. */
    private void fix() {
        Iterator<Expr> merged = CommonParts.merge(List.copyOf(known.values())).iterator();
        known.replaceAll((symbol, old) -> {
            Expr definition = merged.next();
            return definition.symbols().stream().anyMatch(Slot.class::isInstance)
                    ? Expr.of(new Fixed(definition))
                    : definition;
        });
    }

    List<Expr> apply(List<Expr> expressions) {
        List<Expr> canonical = Canonical.of(expressions);
        return REWRITTEN.get(List.of(kind, canonical), () -> {
            known.clear();
            known.putAll(FACTORS.get(kind, this::factors));
            Map<Symbol, Expr> done = new HashMap<>();
            return Expr.substitute(canonical, symbol -> done.computeIfAbsent(symbol, this::replace));
        });
    }

    /** An integrand, with the measure of the region multiplied in. */
    Expr integrand(Expr integrand) {
        return apply(List.of(weighted(integrand))).get(0);
    }

    /** What {@link #apply} turns into an integrand. */
    static Expr weighted(Expr integrand) {
        return WEIGHTED.get(integrand, () -> integrand.times(Expr.of(Measure.SYMBOL)));
    }

    private Expr replace(Symbol symbol) {
        if (mapped == 0 && symbol instanceof Slot slot && vanishes(slot.derivative())) {
            return Expr.ZERO;
        }
        if (mapped == 0 || !(symbol instanceof Slot slot)) {
            return known.getOrDefault(symbol, Expr.of(symbol));
        }
        return piola && slot.field() < dimension ? Expr.sum(dimension, k -> piolaTerm(slot, k)) : scalar(slot);
    }

    private boolean vanishes(Derivative derivative) {
        return derivative.terms().stream()
                .allMatch(order -> IntStream.range(0, 3).anyMatch(d -> order.get(d) > degrees.get(d)));
    }

    /** A derivative of P_ik û_k, by the product rule. */
    private Expr piolaTerm(Slot slot, int k) {
        BiFunction<Derivative, Derivative, Expr> product =
                (ofMap, ofField) -> Objects.requireNonNull(known.get(new Piola(slot.field(), k, ofMap)))
                        .times(scalar(new Slot(slot.level(), k, ofField)));
        Derivative wanted = slot.derivative();
        Expr term = product.apply(Derivative.VALUE, wanted);
        if (wanted.equals(Derivative.laplacian(dimension))) {
            term = term.plus(Expr.sum(dimension, j -> product.apply(Derivative.first(j), Derivative.first(j)))
                    .times(2));
        }
        return wanted.equals(Derivative.VALUE) ? term : term.plus(product.apply(wanted, Derivative.VALUE));
    }

    private Expr scalar(Slot slot) {
        Expr sum = Expr.ZERO;
        for (Map.Entry<Symbol, Expr> entry : known.entrySet()) {
            if (entry.getKey() instanceof Factor factor && factor.inSpace.equals(slot.derivative())) {
                sum = sum.plus(
                        entry.getValue().times(Expr.of(new Slot(slot.level(), slot.field(), factor.parametric))));
            }
        }
        if (sum.is(0)) {
            throw new IllegalArgumentException("curved patches do not have the derivative " + slot.derivative());
        }
        return sum;
    }
}
