package subscale.core.space;

import java.util.Arrays;
import java.util.stream.IntStream;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/** Rising positions along one direction of a patch, with their weights and the values of the basis there. */
public final class Stations {
    /** The gradient of a Piola-mapped velocity has second derivatives of the shape. */
    private static final int HIGHEST_ORDER = 2;

    private final double[] positions;
    private final double[] weights;
    private final int[] elements;
    private final Basis axis;

    /** By the order of the derivative, each for the basis and for the lower one. Filled when first asked for. */
    private final double[][] tables = new double[2 * (HIGHEST_ORDER + 1)][];

    private Stations(Basis axis, double[] positions, double[] weights) {
        this.positions = positions;
        this.weights = weights;
        elements = Arrays.stream(positions).mapToInt(axis::elementAt).toArray();
        this.axis = axis;
    }

    private double[] table(int order, boolean lower) {
        return IntStream.range(0, size())
                .mapToObj(i -> axis.evaluate(elements[i], positions[i], order, lower))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /** Each has the weight 1. */
    public static Stations at(Basis axis, double... positions) {
        return new Stations(
                axis, positions.clone(), Arrays.stream(positions).map(x -> 1).toArray());
    }

    /** The ends of equal parts of every element, as in the field files. */
    public static Stations lattice(Basis axis, int perElement) {
        return at(
                axis,
                IntStream.rangeClosed(0, axis.degree() == 0 ? 0 : axis.elements() * perElement)
                        .mapToDouble(i -> i % perElement == 0
                                ? axis.breakAt(i / perElement)
                                : axis.position(i / perElement, 2.0 * (i % perElement) / perElement - 1))
                        .toArray());
    }

    /** Gauss points, whose weights give the integral along the direction. */
    public static Stations gauss(Basis axis, int perElement) {
        Rule rule = Rule.gauss(perElement);
        double[] positions = new double[axis.elements() * perElement];
        double[] weights = new double[positions.length];
        Arrays.setAll(positions, i -> axis.position(i / perElement, rule.point(i % perElement)));
        Arrays.setAll(weights, i -> rule.weight(i % perElement, axis.width(i / perElement)));
        return new Stations(axis, positions, weights);
    }

    public int size() {
        return positions.length;
    }

    public double position(int station) {
        return positions[station];
    }

    public double weight(int station) {
        return weights[station];
    }

    /** A station between two elements belongs to the upper one. */
    public int element(int station) {
        return elements[station];
    }

    /** The number of stations in the elements before this one. */
    public int before(int element) {
        int low = 0;
        for (int high = size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (elements[middle] < element) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** A derivative of the functions of each station's element, as [station][function]. Read only. */
    double[] values(int order, boolean lower) {
        int slot = 2 * order + (lower ? 1 : 0);
        if (tables[slot] == null) {
            tables[slot] = table(order, lower);
        }
        return tables[slot];
    }
}
