package subscale.core.physics;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.form.Prescribed;
import subscale.core.form.Problem;
import subscale.core.form.Surface;
import subscale.core.geometry.CircularSection;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Shape;
import subscale.core.spline.Basis;

/**
 * The directions along which a flow's statistics do not vary.
 *
 * @param directions the coordinates among them, each of which is also the parameter of that number in every patch
 * @param azimuth the section, if the azimuth about its centre is among them
 */
public record Homogeneity(List<Integer> directions, Optional<CircularSection> azimuth) {
    public static final Homogeneity NONE = new Homogeneity(List.of(), Optional.empty());

    /** What cases and results call the three coordinates and the azimuth. */
    public static final List<String> NAMES = List.of("x", "y", "z", "theta");

    /** Those that neither the mesh, nor the equations, nor their boundary conditions single out a place along. */
    public static Homogeneity of(Mesh mesh, Problem problem) {
        Set<Symbol> used = Expr.symbols(Stream.of(
                        Stream.of(problem.volume()),
                        problem.boundaryData().stream().map(Surface::integrand),
                        problem.prescribed().stream().map(Prescribed::value))
                .flatMap(Function.identity())
                .toList());
        return new Homogeneity(
                IntStream.range(0, mesh.dimension())
                        .filter(d -> isStraight(mesh, d)
                                && mesh.patch(0).axis(d).isPeriodic()
                                && !used.contains(Coordinate.along(d)))
                        .boxed()
                        .toList(),
                CircularSection.of(mesh).filter(section -> new Axisymmetry(mesh, problem, section).holds()));
    }

    /** Whether every patch is swept along a coordinate, over the same interval, so that a mean along it exists. */
    public static boolean isStraight(Mesh mesh, int direction) {
        Basis first = mesh.patch(0).axis(direction);
        return direction < mesh.dimension()
                && mesh.patches().stream()
                        .allMatch(patch ->
                                direction >= patch.shape().map(Shape::dimension).orElse(0)
                                        && patch.axis(direction).breakAt(0) == first.breakAt(0)
                                        && patch.axis(direction).length() == first.length());
    }

    public boolean has(int direction) {
        return directions.contains(direction);
    }

    public List<String> names() {
        return Stream.concat(
                        azimuth.stream().map(section -> NAMES.get(3)),
                        directions.stream().map(NAMES::get))
                .toList();
    }

    /** A number that tells it from the others of the same mesh. */
    public int code() {
        return names().stream().mapToInt(name -> 1 << NAMES.indexOf(name)).sum();
    }
}
