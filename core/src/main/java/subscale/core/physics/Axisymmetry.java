package subscale.core.physics;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Metric;
import subscale.core.form.Normal;
import subscale.core.form.PerBoundary;
import subscale.core.form.PerElement;
import subscale.core.form.PerPoint;
import subscale.core.form.Prescribed;
import subscale.core.form.Problem;
import subscale.core.form.Slot;
import subscale.core.form.Surface;
import subscale.core.geometry.CircularSection;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.spline.Basis;

/**
 * Tells whether a problem stays the same when it is turned about the centre of its section. Its integrands are
 * evaluated
 * for one arbitrary state, turned to several angles, so that forces, coefficients and boundary values count alike.
 */
final class Axisymmetry {
    /** The random places and times at which terms are tried: many if they name a coordinate, as a local heater does. */
    private static final int FEW = 3;

    private static final int MANY = 400;

    /** Elements this small leave out the stabilisation, which need not be isotropic. */
    private static final double FINE_METRIC = 1e24;

    private final Mesh mesh;
    private final Problem problem;
    private final CircularSection section;
    private final Map<Symbol, Double> state = new HashMap<>();
    private final SplittableRandom random = new SplittableRandom(1);

    Axisymmetry(Mesh mesh, Problem problem, CircularSection section) {
        this.mesh = mesh;
        this.problem = problem;
        this.section = section;
    }

    boolean holds() {
        Map<Double, List<Face>> circles = new TreeMap<>();
        for (Face face :
                mesh.boundaries().values().stream().flatMap(List::stream).toList()) {
            if (face.side().direction() < 2) {
                circles.computeIfAbsent(section.rimAt(mesh.pointOn(face, 0.5, 0.5)), r -> new ArrayList<>())
                        .add(face);
            } else if (!isLevel(terms(face), () -> mesh.pointOn(face, random.nextDouble(), random.nextDouble()), 1)) {
                return false;
            }
        }
        Basis z = mesh.patch(0).axis(2);
        return circles.values().stream().allMatch(this::isLevel)
                && isLevel(
                        problem.volume(),
                        () -> section.point(
                                random.nextDouble(section.inner(), section.outer()),
                                randomAngle(),
                                z.breakAt(0) + random.nextDouble() * z.length()),
                        FINE_METRIC);
    }

    /** All that a face adds to the equations, with a prescribed value as a penalty. */
    private Expr terms(Face face) {
        Stream<Expr> held = problem.prescribed().stream()
                .filter(condition -> condition.faces().contains(face))
                .map(condition -> condition.fit() == Prescribed.Fit.NORMAL
                                || (mesh.isDivConforming() && condition.field() < mesh.dimension())
                        ? condition.value()
                        : slot(Level.TEST, condition.field())
                                .times(slot(Level.STATE, condition.field()).minus(condition.value())));
        return Stream.concat(
                        held,
                        problem.boundaryData().stream()
                                .filter(surface -> surface.faces().contains(face))
                                .map(Surface::integrand))
                .reduce(Expr.ZERO, Expr::plus);
    }

    private static Expr slot(Level level, int field) {
        return Expr.of(new Slot(level, field, Derivative.VALUE));
    }

    private double randomAngle() {
        return random.nextDouble(2 * Math.PI);
    }

    /** Times of every size, since a term may set in late. */
    private double randomTime() {
        return Math.exp(random.nextDouble(-7, 9));
    }

    private static int trials(Expr terms) {
        return terms.symbols().contains(Coordinate.X) || terms.symbols().contains(Coordinate.Y) ? MANY : FEW;
    }

    private boolean isLevel(Expr terms, Supplier<double[]> points, double metric) {
        return Stream.generate(points).limit(trials(terms)).allMatch(x -> {
            double time = randomTime();
            return areEqual(
                    value(terms, x, time, metric),
                    value(terms, section.point(section.radius(x), randomAngle(), x[2]), time, metric));
        });
    }

    /** The faces of one circle may have conditions of their own. */
    private boolean isLevel(List<Face> circle) {
        Expr first = terms(circle.get(0));
        return circle.stream().allMatch(face -> {
            Expr terms = terms(face);
            return IntStream.range(0, Math.max(FEW, trials(terms) / circle.size()))
                    .allMatch(trial -> {
                        double height = random.nextDouble();
                        double time = randomTime();
                        return areEqual(
                                value(terms, onRim(face, height), time, 1),
                                value(first, onRim(circle.get(0), height), time, 1));
                    });
        });
    }

    /** A random point of a face at a fraction of the length, moved onto the exact circle. */
    private double[] onRim(Face face, double height) {
        double[] x = mesh.pointOn(face, random.nextDouble(), height);
        return section.point(section.rimAt(x), section.angle(x), x[2]);
    }

    private static boolean areEqual(double a, double b) {
        return Math.abs(a - b) <= 1e-9 * (1 + Math.abs(a));
    }

    private double value(Expr terms, double[] x, double time, double metric) {
        double angle = section.angle(x);
        return terms.evaluate(symbol -> {
            if (symbol instanceof Slot slot && slot.level().content().isPresent()) {
                return projected(slot, x);
            }
            if (symbol instanceof Slot slot) {
                return turned(slot, angle);
            }
            if (symbol instanceof Normal n) {
                return turned(n.direction(), angle, d -> arbitrary(new Normal(d)));
            }
            if (symbol instanceof Metric g) {
                return g.i() == g.j() ? metric : 0;
            }
            if (symbol instanceof Coordinate c) {
                return c == Coordinate.T ? time : x[c == Coordinate.X ? 0 : c == Coordinate.Y ? 1 : 2];
            }
            return symbol instanceof PerPoint || symbol instanceof PerElement || symbol instanceof PerBoundary
                    ? 0
                    : arbitrary(symbol);
        });
    }

    /** The projection of a formula stands for the formula. */
    private static double projected(Slot slot, double[] x) {
        Vec formula = new Vec(List.of(slot.level().content().orElseThrow().formula()));
        for (int d = 0; d < 3; d++) {
            formula = slot.derivative().equals(Derivative.first(d)) ? Derivative.of(formula, d) : formula;
        }
        return formula.get(0).evaluate(symbol -> symbol == Coordinate.X ? x[0] : symbol == Coordinate.Y ? x[1] : x[2]);
    }

    /** Values and first derivatives turn as tensors. Higher derivatives and auxiliary fields are taken as zero. */
    private double turned(Slot slot, double angle) {
        int along = IntStream.range(0, 3)
                .filter(d -> slot.derivative().equals(Derivative.first(d)))
                .findAny()
                .orElse(-1);
        boolean auxiliary = !List.of(Level.STATE, Level.RATE, Level.END, Level.LAGGED, Level.TEST)
                .contains(slot.level());
        if (auxiliary || (along < 0 && !slot.derivative().equals(Derivative.VALUE))) {
            return 0;
        }
        IntToDoubleFunction ofField = f -> along < 0
                ? arbitrary(new Slot(slot.level(), f, Derivative.VALUE))
                : turned(along, angle, d -> arbitrary(new Slot(slot.level(), f, Derivative.first(d))));
        Field field = problem.fields().get(Field.owners(problem.fields())[slot.field()]);
        return field.components() == 1
                ? ofField.applyAsDouble(slot.field())
                : turned(slot.field() - field.first(), angle, c -> ofField.applyAsDouble(field.first() + c));
    }

    private static double turned(int component, double angle, IntToDoubleFunction vector) {
        return component == 2
                ? vector.applyAsDouble(2)
                : Math.cos(angle) * vector.applyAsDouble(component)
                        + (2 * component - 1) * Math.sin(angle) * vector.applyAsDouble(1 - component);
    }

    private double arbitrary(Symbol symbol) {
        return state.computeIfAbsent(symbol, unused -> random.nextDouble(0.5, 1.5));
    }
}
