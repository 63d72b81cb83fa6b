package subscale.core.kernel;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.form.Derivative;
import subscale.core.space.Index;

/**
 * Plans how some derivatives of some fields follow from their coefficients by one contraction per direction: x first,
 * on the least data, then y, then z. Derivatives share what they can: a value, a gradient and a Laplacian take three
 * contractions in x, five in y and six in z. Integration against test functions runs the same plan backwards.
 */
final class Stages {
    /**
     * One contraction: quantity {@code outer} gains the derivative of this order of quantity {@code inner} of the
     * stage before.
     */
    record Step(int outer, int order, int inner) {}

    private final Step[][] steps = new Step[3][];
    private final int[] quantities = new int[3];

    /** A sum of derivatives of one of the fields. */
    private record Quantity(int field, List<Index> terms) {}

    /** The quantities after z are the derivatives in their order, and those before x are the fields. */
    Stages(List<List<Derivative>> fields) {
        List<Quantity> outer = new ArrayList<>();
        for (int f = 0; f < fields.size(); f++) {
            for (Derivative derivative : fields.get(f)) {
                outer.add(new Quantity(f, derivative.terms()));
            }
        }
        for (int d = 2; d >= 0; d--) {
            List<Quantity> inner = new ArrayList<>();
            List<Step> stage = new ArrayList<>();
            for (int k = 0; k < outer.size(); k++) {
                Map<Integer, List<Index>> byOrder = new LinkedHashMap<>();
                for (Index term : outer.get(k).terms()) {
                    byOrder.computeIfAbsent(term.get(d), order -> new ArrayList<>())
                            .add(term.with(d, 0));
                }
                for (Map.Entry<Integer, List<Index>> part : byOrder.entrySet()) {
                    Quantity source = new Quantity(outer.get(k).field(), part.getValue());
                    if (!inner.contains(source)) {
                        inner.add(source);
                    }
                    stage.add(new Step(k, part.getKey(), inner.indexOf(source)));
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
