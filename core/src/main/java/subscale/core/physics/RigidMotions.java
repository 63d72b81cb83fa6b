package subscale.core.physics;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;

/**
 * The translations along the axes, and then the rotations about them through a centre; in 2D only that about z. The
 * work that a load does in each is a component of its force or of its torque.
 */
public final class RigidMotions {
    private RigidMotions() {}

    /** What each motion measures, such as {@code force_x} and {@code torque_z}. */
    public static List<String> names(int dimension) {
        return Stream.concat(
                        IntStream.range(0, dimension).mapToObj(d -> "force_" + "xyz".charAt(d)),
                        axes(dimension).mapToObj(d -> "torque_" + "xyz".charAt(d)))
                .toList();
    }

    public static int count(int dimension) {
        return dimension * (dimension + 1) / 2;
    }

    /** The work of a load, at the point of its action, in each motion. */
    public static List<Expr> work(Vec load, List<Double> centre) {
        Vec arm = arm(centre);
        return Stream.concat(load.entries().stream(), axes(load.size()).mapToObj(d -> {
                    int i = (d + 1) % 3;
                    int j = (d + 2) % 3;
                    return arm.get(i).times(load.get(j)).minus(arm.get(j).times(load.get(i)));
                }))
                .toList();
    }

    /** The same in numbers: adds to {@code work} that of the load which starts at {@code at}. */
    public static void addWork(double[] loads, int at, double[] arm, double[] work) {
        int dimension = arm.length;
        for (int d = 0; d < dimension; d++) {
            work[d] += loads[at + d];
        }
        for (int k = dimension; k < work.length; k++) {
            int d = k - work.length + 3;
            int i = (d + 1) % 3;
            int j = (d + 2) % 3;
            work[k] += arm[i] * loads[at + j] - arm[j] * loads[at + i];
        }
    }

    /** The position, counted from the centre. */
    public static Vec arm(List<Double> centre) {
        return Vec.of(centre.size(), d -> Coordinate.along(d).expr().minus(Expr.of(centre.get(d))));
    }

    private static IntStream axes(int dimension) {
        return IntStream.range(dimension == 2 ? 2 : 0, 3);
    }
}
