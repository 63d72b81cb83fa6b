package subscale.core.form;

import java.util.List;
import java.util.stream.IntStream;
import subscale.core.space.Index;

/** A sum of partial derivatives, each given by its order in the three directions. */
public record Derivative(List<Index> terms) {
    public static final Derivative VALUE = new Derivative(List.of(Index.ORIGIN));

    public Derivative {
        terms = List.copyOf(terms);
    }

    public static Derivative first(int direction) {
        return new Derivative(List.of(Index.ORIGIN.with(direction, 1)));
    }

    public static Derivative laplacian(int dimension) {
        return new Derivative(IntStream.range(0, dimension)
                .mapToObj(d -> Index.ORIGIN.with(d, 2))
                .toList());
    }
}
