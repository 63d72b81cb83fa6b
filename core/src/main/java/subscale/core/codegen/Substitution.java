package subscale.core.codegen;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One row of a triangular solve, x_row −= Σ_k a_k x_k, for many complex systems side by side. The rows of factors are
 * read side by side, which gets more from the memory than one stream would. Both backends give the same bits.
 */
public abstract class Substitution {
    private static final Map<List<Enum<?>>, Substitution> COMPILED = new ConcurrentHashMap<>();

    public static Substitution of(Precision precision, Backend backend) {
        return COMPILED.computeIfAbsent(
                List.of(precision, backend), key -> new SubstitutionWriter(precision, backend).compile());
    }

    /**
     * Both arrays are of the loop's precision, and laid out as [k][re, im][system].
     *
     * @param shift how much further on a_k is in the factors than x_k is in x
     * @param row where x_row starts; it may be among the x_k
     * @param from where the first x_k starts
     * @param to where the last x_k ends
     * @param systems a multiple of {@link Precision#lanes}
     */
    public abstract void run(Object factors, int shift, Object x, int row, int from, int to, int systems);
}
