package subscale.core.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import subscale.core.spline.Basis;

/**
 * A tensor product of three spline bases; in two dimensions the third is {@link Basis#FLAT}. A shape maps
 * its parameters to the coordinates; without one it is a box, and they are the coordinates themselves. The bases
 * contain those of the shape. A flat shape under three bases is extruded: the third parameter is z.
 */
public record Patch(List<Basis> axes, Optional<Shape> shape) {
    public Patch {
        axes = axes.size() == 2 ? List.of(axes.get(0), axes.get(1), Basis.FLAT) : List.copyOf(axes);
    }

    /** A box. */
    public Patch(List<Basis> axes) {
        this(axes, Optional.empty());
    }

    /** A shape with its own bases, not refined. */
    public Patch(Shape shape) {
        this(shape.axes(), Optional.of(shape));
    }

    /** The three coordinates at three parameters. */
    public double[] position(double... parameters) {
        double[] position = shape.map(map -> map.position(parameters)).orElse(new double[3]);
        for (int d = shape.map(Shape::dimension).orElse(0); d < dimension(); d++) {
            position[d] = parameters[d];
        }
        return position;
    }

    /** The two points at which the line of one parameter, through a point, enters and leaves that point's element. */
    public double[][] elementEnds(int direction, double... parameters) {
        int element = axis(direction).elementAt(parameters[direction]);
        return IntStream.range(0, 2)
                .mapToObj(end -> {
                    double[] at = parameters.clone();
                    at[direction] = axis(direction).breakAt(element + end);
                    return position(at);
                })
                .toArray(double[][]::new);
    }

    /** The unit normal of a side that points into the patch, at three parameters. */
    public double[] inwardNormal(Side side, double... parameters) {
        double[][] tangents = tangents(parameters);
        double[] normal = Triples.cofactor(tangents, side.direction());
        return Triples.times(
                (side.isUpper() ? -1 : 1)
                        * Math.signum(Triples.dot(normal, tangents[side.direction()]))
                        / Triples.norm(normal),
                normal);
    }

    /**
     * The parameter across a side at which the line from a point of it is a distance from the side, or else leaves the
     * patch.
     */
    public double parameterAt(Side side, double distance, double... parameters) {
        int d = side.direction();
        double[] foot = position(parameters);
        double[] normal = inwardNormal(side, parameters);
        double[] at = parameters.clone();
        double near = parameters[d];
        double far = axis(d).breakAt(side.isUpper() ? 0 : axis(d).elements());
        for (int halving = 0; halving < 40; halving++) {
            at[d] = (near + far) / 2;
            if (Triples.dot(Triples.minus(position(at), foot), normal) < distance) {
                near = at[d];
            } else {
                far = at[d];
            }
        }
        return far;
    }

    /** The coordinate that is constant on a side, if the side is flat and normal to an axis. */
    public OptionalInt axisNormalTo(Side side) {
        return shape.filter(map -> side.direction() < map.dimension())
                .map(map -> map.axisNormalTo(side))
                .orElse(OptionalInt.of(side.direction()));
    }

    /**
     * The lattice of the divergence-conforming spaces of this patch's degree. Field d, a velocity component, has the
     * raised basis in direction d. In other directions, and for other fields, the basis is this patch's.
     */
    public Patch divConforming() {
        return new Patch(axes.stream().limit(dimension()).map(Basis::raised).toList(), shape);
    }

    public boolean isDivConforming() {
        return axis(0).isRaised();
    }

    /** Whether a scalar field has the {@link Basis#lower} basis in a direction. */
    public boolean isLowered(int field, int direction) {
        return axis(direction).isRaised() && field != direction;
    }

    /** Whether the velocity's coefficients are those of the Piola map, and not of its components. */
    public boolean isPiolaMapped() {
        return shape.isPresent() && isDivConforming();
    }

    /** J/det J at three parameters, as [coordinate][parameter]. */
    public double[][] piola(double... parameters) {
        double[][] tangents = tangents(parameters);
        double determinant = Triples.determinant(tangents);
        return IntStream.range(0, 3)
                .mapToObj(i -> Arrays.stream(tangents)
                        .mapToDouble(tangent -> tangent[i] / determinant)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The parameters of the Greville point of a scalar field's function; at a gap, those of the next one. */
    public double[] greville(int field, int... place) {
        return IntStream.range(0, 3)
                .mapToDouble(d -> basis(field, d).greville(Math.max(0, functionAt(field, d, place[d]))))
                .toArray();
    }

    /**
     * What a coefficient of the velocity takes of each Cartesian component: a row of the inverse of the Piola map, if
     * there is one.
     */
    public double[] coefficientRow(int component, double... parameters) {
        double[] unit = new double[3];
        unit[component] = 1;
        return isPiolaMapped() ? Triples.cofactor(tangents(parameters), component) : unit;
    }

    /** The derivative of the position along each of three parameters. */
    public double[][] tangents(double... parameters) {
        double[][] tangents = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
        shape.ifPresent(
                map -> IntStream.range(0, map.dimension()).forEach(d -> tangents[d] = map.tangent(d, parameters)));
        return tangents;
    }

    /** How far a short step from a point of a side leads off it. Where the side has no normal, all of it does. */
    public double offSide(Side side, double[] parameters, double[] step) {
        double[] normal = Triples.cofactor(tangents(parameters), side.direction());
        return Triples.norm(normal) > 0 ? Math.abs(Triples.dot(step, Triples.unit(normal))) : Triples.norm(step);
    }

    /** The basis of a scalar field in a direction. */
    public Basis basis(int field, int direction) {
        return isLowered(field, direction) ? axis(direction).lower() : axis(direction);
    }

    /** The function of that basis at a place of the lattice; −1 at a gap. */
    public int functionAt(int field, int direction, int place) {
        return isLowered(field, direction) ? axis(direction).lowerAt(place) : place;
    }

    /** The inverse of {@link #functionAt}. */
    public int placeOf(int field, int direction, int function) {
        return isLowered(field, direction) ? axis(direction).wrap(function + 1) : function;
    }

    /** The bases of the shape, and of the pressure. */
    public Patch lower() {
        return new Patch(axes.stream().map(Basis::lower).toList(), shape);
    }

    /**
     * Cuts the seams of the periodic directions that the shape maps, whose control points do not repeat but move on.
     */
    public Patch unrolled() {
        int mapped = shape.map(Shape::dimension).orElse(0);
        return new Patch(
                IntStream.range(0, 3)
                        .mapToObj(d -> d < mapped ? axis(d).unrolled() : axis(d))
                        .toList(),
                shape);
    }

    public Basis axis(int direction) {
        return axes.get(direction);
    }

    public int dimension() {
        return axis(2).degree() == 0 ? 2 : 3;
    }

    public int highestDegree() {
        return axes.stream().mapToInt(Basis::degree).max().orElseThrow();
    }

    /** The parameters of a point, which may lie outside a shape by the given part of the shape's size. */
    Optional<List<Double>> parametersOf(List<Double> x, double slack) {
        List<Double> parameters = new ArrayList<>();
        if (shape.isPresent()) {
            Shape map = shape.get();
            double[] target = {x.get(0), x.get(1), map.dimension() == 3 ? x.get(2) : 0};
            Bounds hull = new Bounds();
            Arrays.stream(Draft.plain(map)).forEach(hull::add);
            double reach = slack * hull.diagonal() + 1e-14 * Triples.norm(target);
            Optional<Nearest> nearest = hull.holds(target, reach)
                    ? Nearest.within(reach, target, Cell.of(map), Optional.empty())
                    : Optional.empty();
            if (nearest.isEmpty()) {
                return Optional.empty();
            }
            Arrays.stream(nearest.get().parameters(), 0, map.dimension()).forEach(parameters::add);
        }
        for (int d = parameters.size(); d < 3; d++) {
            Basis axis = axis(d);
            double wanted = d < dimension() ? x.get(d) : 0;
            double nearest = Math.max(axis.breakAt(0), Math.min(axis.breakAt(axis.elements()), wanted));
            if (!(Math.abs(wanted - nearest) <= 1e-10 * axis.length() + 4 * Math.ulp(nearest))) {
                return Optional.empty();
            }
            parameters.add(nearest);
        }
        return Optional.of(parameters);
    }

    public long elements() {
        return axes.stream().mapToLong(Basis::elements).reduce(1, Math::multiplyExact);
    }
}
