package subscale.core.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import subscale.core.spline.Basis;

/**
 * A tensor product of three spline bases; in two dimensions the third is {@link Basis#FLAT}. Its parameters are the
 * coordinates themselves.
 */
public record Patch(List<Basis> axes) {
    public Patch {
        axes = axes.size() == 2 ? List.of(axes.get(0), axes.get(1), Basis.FLAT) : List.copyOf(axes);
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

    Optional<List<Double>> parametersOf(List<Double> x) {
        List<Double> parameters = new ArrayList<>();
        for (int d = 0; d < 3; d++) {
            Basis axis = axis(d);
            double wanted = d < dimension() ? x.get(d) : 0;
            double nearest = Math.max(axis.breakAt(0), Math.min(axis.breakAt(axis.elements()), wanted));
            if (!(Math.abs(wanted - nearest) <= 1e-10 * axis.length())) {
                return Optional.empty();
            }
            parameters.add(nearest);
        }
        return Optional.of(parameters);
    }

    public long elements() {
        return axes.stream().mapToLong(Basis::elements).reduce(1, Math::multiplyExact);
    }

    public long controlPoints() {
        return axes.stream().mapToLong(Basis::functions).reduce(1, Math::multiplyExact);
    }
}
