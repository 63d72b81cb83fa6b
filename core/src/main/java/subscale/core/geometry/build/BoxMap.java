package subscale.core.geometry.build;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.geometry.Assembly;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Nets;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Rotation;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Sheet;
import subscale.core.geometry.Triples;
import subscale.core.spline.Basis;
import subscale.core.spline.Collocation;

/**
 * Formulas that bend a box. They are interpolated by the mesh's own splines, so a periodic direction stays as smooth as
 * it was. If they leave z alone the shape is flat, and the mesh an extrusion.
 *
 * @param formulas the new coordinates, in the box's x, y and z
 */
public record BoxMap(List<Expr> formulas) {
    /** Every rank keeps the shape, so beyond this many control points it takes only every second knot, and so on. */
    private static final int MOST_POINTS = 500_000;

    private static final int NO_POLYNOMIAL = 1000;
    private static final int SAMPLES = 64;

    /**
     * The rotation from the lower end of a box along a direction to the upper, if the formulas bend it into a sector.
     */
    public Optional<Rotation> rotation(Patch box, int direction) {
        List<double[]> from = end(box, direction, 0);
        List<double[]> to = end(box, direction, 1);
        Bounds bounds = new Bounds();
        from.forEach(bounds::add);
        double tolerance = 1e-6 * bounds.diagonal();
        int middle = from.size() / 2;
        double[] inward = Triples.minus(end(box, direction, 1e-3).get(middle), from.get(middle));
        return Rotation.fit(from, to, box.dimension(), tolerance)
                .filter(rotation -> IntStream.range(0, from.size())
                        .allMatch(i -> Triples.distance(rotation.moved(from.get(i)), to.get(i)) <= tolerance))
                .map(rotation -> rotation.through(from.get(middle), inward));
    }

    /**
     * The images of a lattice on the plane at a share of one direction. Its middle point is in the middle of the list.
     */
    private List<double[]> end(Patch box, int direction, double share) {
        int side = SAMPLES - 1;
        return IntStream.range(0, side * side)
                .mapToObj(i -> IntStream.range(0, 3)
                        .mapToDouble(d -> box.axis(d).breakAt(0)
                                + box.axis(d).length()
                                        * (d == direction
                                                ? share
                                                : (d == (direction + 1) % 3 ? i % side : i / side) / (side - 1.0)))
                        .toArray())
                .map(at -> Triples.plus(Arrays.copyOf(Arrays.copyOf(at, box.dimension()), 3), 1, displacement(at)))
                .toList();
    }

    /** Refuses formulas that do not repeat with a box along one of its directions. */
    public void requirePeriodic(Patch box, int direction) {
        double period = box.axis(direction).length();
        double size = box.axes().stream()
                .limit(box.dimension())
                .mapToDouble(Basis::length)
                .max()
                .orElseThrow();
        for (int i = 0; i < SAMPLES * SAMPLES; i++) {
            double[] start = new double[3];
            for (int d = 0; d < 3; d++) {
                int step = d == direction ? 0 : d == (direction + 1) % 3 ? i % SAMPLES : i / SAMPLES;
                start[d] = box.axis(d).breakAt(0) + box.axis(d).length() * step / (SAMPLES - 1);
            }
            double[] end = start.clone();
            end[direction] += period;
            double miss = Triples.distance(displacement(start), displacement(end));
            if (miss > 1e-6 * size) {
                throw new GeometryException("the formulas do not repeat with the box along " + "xyz".charAt(direction)
                        + ": the two ends differ by " + Extreme.of(miss, start, box.dimension())
                        + ", and are not rotations of each other.");
            }
        }
    }

    private double[] displacement(double[] at) {
        double[] moved = new double[3];
        for (int c = 0; c < formulas.size(); c++) {
            moved[c] =
                    formulas.get(c).evaluate(symbol -> at[symbol == Coordinate.X ? 0 : symbol == Coordinate.Y ? 1 : 2])
                            - at[c];
            if (!Double.isFinite(moved[c])) {
                throw new GeometryException("entry " + (c + 1) + " is not finite at "
                        + Extreme.of(0, at, formulas.size()).place() + ".");
            }
        }
        return moved;
    }

    /** Bends a refined box, or its parts. Their parameters must be the coordinates. */
    public Mesh apply(Mesh box) {
        if (IntStream.range(0, formulas.size()).allMatch(this::keeps)) {
            return box;
        }
        boolean flat = formulas.size() == 2
                || (keeps(2)
                        && degree(2, formulas.subList(0, 2)) == 0
                        && box.patch(0)
                                .shape()
                                .filter(shape -> shape.dimension() == 3)
                                .isEmpty());
        int stride = 1;
        while (points(box, flat ? 2 : 3, stride) > MOST_POINTS && stride < box.elements()) {
            stride *= 2;
        }
        List<Patch> patches = new ArrayList<>();
        for (Patch patch : box.patches()) {
            Shape shape = shape(bases(patch, flat ? 2 : 3, stride));
            Assembly.requireUnfolded(shape, patches.size() + 1);
            patches.add(new Patch(patch.axes(), Optional.of(shape)));
        }
        return new Mesh(patches, box.joints(), box.boundaries());
    }

    private boolean keeps(int direction) {
        Expr formula = formulas.get(direction);
        return formula.op() == Op.SYMBOL && formula.symbol() == Coordinate.along(direction);
    }

    private double points(Mesh box, int mapped, int stride) {
        return box.patches().stream()
                .mapToDouble(patch -> bases(patch, mapped, stride).stream()
                        .mapToDouble(Basis::functions)
                        .reduce(1, (a, b) -> a * b))
                .sum();
    }

    private List<Basis> bases(Patch patch, int mapped, int stride) {
        return IntStream.range(0, mapped)
                .mapToObj(d -> {
                    Basis axis = patch.axis(d);
                    int degree = Math.max(1, degree(d, formulas));
                    int n = axis.elements();
                    if (degree <= (axis.isPeriodic() ? 1 : axis.degree())) {
                        return Basis.of(new double[] {axis.breakAt(0), axis.breakAt(n)}, degree, 0, false);
                    }
                    double[] breaks = IntStream.rangeClosed(0, n)
                            .filter(e -> e % stride == 0 || e == n)
                            .mapToDouble(axis::breakAt)
                            .toArray();
                    return stride == 1 ? axis : Basis.of(breaks, axis.degree(), axis.degree() - 1, axis.isPeriodic());
                })
                .toList();
    }

    /** The highest degree of some formulas in one coordinate, if they are polynomials in it. */
    private static int degree(int direction, List<Expr> roots) {
        IdentityHashMap<Expr, Integer> degrees = new IdentityHashMap<>();
        for (Expr part : Expr.parts(roots)) {
            int[] of = part.arguments().stream()
                    .mapToInt(argument -> degrees.getOrDefault(argument, 0))
                    .toArray();
            int highest = Arrays.stream(of).max().orElse(0);
            degrees.put(
                    part,
                    switch (part.op()) {
                        case SYMBOL -> part.symbol() == Coordinate.along(direction) ? 1 : 0;
                        case ADD, SUBTRACT, NEGATE -> highest;
                        case MULTIPLY -> Math.min(NO_POLYNOMIAL, of[0] + of[1]);
                        case DIVIDE -> of[1] == 0 ? highest : NO_POLYNOMIAL;
                        case IF -> of[0] == 0 ? highest : NO_POLYNOMIAL;
                        default -> highest == 0 ? 0 : NO_POLYNOMIAL;
                    });
        }
        return roots.stream()
                .mapToInt(root -> degrees.getOrDefault(root, 0))
                .max()
                .orElseThrow();
    }

    /** Only the displacement is periodic, so that is what is interpolated. */
    private Shape shape(List<Basis> bases) {
        Shape moved = Nets.clamped(Nets.interpolate(bases, at -> Nets.unweighted(displacement(at))));
        double[] net = moved.net();
        int stride = Shape.WIDTH;
        for (int d = 0; d < bases.size(); d++) {
            double[] sites = new Collocation(moved.axis(d)).sites();
            for (int at = d; at < net.length; at += Shape.WIDTH) {
                net[at] += sites[at / stride % sites.length];
            }
            stride *= sites.length;
        }
        return new Shape(moved.axes(), net);
    }

    /** How far each boundary of the bent mesh is from the formulas, unless they differ by round-off. */
    public Map<String, Extreme> errors(Mesh bent) {
        Map<String, Extreme> errors = new LinkedHashMap<>();
        bent.boundaries()
                .forEach((name, faces) -> faces.forEach(face -> {
                    Patch patch = bent.patch(face.patch());
                    for (double[] at : new Sheet(patch, face.side()).betweenKnots()) {
                        double[] x = patch.position(at);
                        double[] miss = Triples.minus(x, Triples.plus(at, 1, displacement(at)));
                        double distance = patch.offSide(face.side(), at, miss);
                        if (distance > 1e-13 * (Triples.norm(x) + patch.axis(0).length())) {
                            errors.merge(name, Extreme.of(distance, x, bent.dimension()), Extreme::larger);
                        }
                    }
                }));
        return errors;
    }
}
