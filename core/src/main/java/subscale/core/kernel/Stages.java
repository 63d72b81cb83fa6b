package subscale.core.kernel;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import subscale.core.form.Derivative;
import subscale.core.space.Index;

/**
 * Plans how some derivatives of one field follow from its coefficients by one contraction per direction: x first, on
 * the least data, then y, then z. Derivatives share what they can: a value, a gradient and a Laplacian take three
 * contractions in x, five in y and six in z. Integration against test functions runs the same plan backwards.
 */
final class Stages {
    /**
     * One contraction: quantity {@code outer} gains the derivative of this order of quantity {@code inner} of the
     * stage before. It is {@code fresh} if it is the first to write {@code outer}.
     */
    record Step(int outer, int order, int inner, boolean fresh) {}

    private final Step[][] steps = new Step[3][];
    private final int[] quantities = new int[3];

    Stages(List<Derivative> derivatives) {
        List<List<Index>> outer = derivatives.stream().map(Derivative::terms).toList();
        for (int d = 2; d >= 0; d--) {
            List<List<Index>> inner = new ArrayList<>();
            List<Step> stage = new ArrayList<>();
            Set<Integer> written = new HashSet<>();
            for (int k = 0; k < outer.size(); k++) {
                Map<Integer, List<Index>> byOrder = new LinkedHashMap<>();
                for (Index term : outer.get(k)) {
                    byOrder.computeIfAbsent(term.get(d), order -> new ArrayList<>())
                            .add(term.with(d, 0));
                }
                for (Map.Entry<Integer, List<Index>> part : byOrder.entrySet()) {
                    if (!inner.contains(part.getValue())) {
                        inner.add(part.getValue());
                    }
                    stage.add(new Step(k, part.getKey(), inner.indexOf(part.getValue()), written.add(k)));
                }
            }
            steps[d] = stage.toArray(Step[]::new);
            quantities[d] = outer.size();
            outer = inner;
        }
    }

    Step[] steps(int direction) {
        return steps[direction];
    }

    /** How many quantities there are after the contraction in a direction. */
    int quantities(int direction) {
        return quantities[direction];
    }
}
