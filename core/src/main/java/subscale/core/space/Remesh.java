package subscale.core.space;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import subscale.core.geometry.Patch;
import subscale.core.spline.Transfer;

/** Carries the coefficients of some functions of a patch over from a patch with other knots or degrees. */
public final class Remesh {
    private final Patch from;
    private final Patch to;
    private final Selection target;
    private final Selection source;
    private final List<List<SortedMap<Integer, Double>>> weights;

    /** For patches on which all fields have the same bases. */
    public Remesh(Patch from, Patch to, Selection target) {
        this(from, 0, to, 0, target);
    }

    /** For one scalar field, which has an index of its own on each patch. */
    public Remesh(Patch from, int oldField, Patch to, int newField, Selection target) {
        this.from = from;
        this.to = to;
        this.target = target;
        weights = IntStream.range(0, 3)
                .mapToObj(d -> target.indices(d)
                        .mapToObj(place -> weightsAt(place, d, oldField, newField))
                        .toList())
                .toList();
        source = new Selection(target.patch(), d -> weights.get(d).stream()
                .flatMap(row -> row.keySet().stream())
                .mapToInt(Integer::intValue));
    }

    private SortedMap<Integer, Double> weightsAt(int place, int d, int oldField, int newField) {
        SortedMap<Integer, Double> byPlace = new TreeMap<>();
        int function = to.functionAt(newField, d, place);
        if (function >= 0) {
            new Transfer(from.basis(oldField, d), to.basis(newField, d))
                    .weights(function)
                    .forEach((old, weight) -> byPlace.put(from.placeOf(oldField, d, old), weight));
        }
        return byPlace;
    }

    /** The old functions whose coefficients are needed. */
    public Selection source() {
        return source;
    }

    /** Carries NURBS coefficients over. The weighted ones are the splines that refinement leaves unchanged. */
    public double[] applyToFields(double[] old, int fields) {
        double[] before = ControlNet.weights(from, source);
        double[] after = ControlNet.weights(to, target);
        double[] carried = apply(
                IntStream.range(0, old.length)
                        .mapToDouble(i -> old[i] * before[i / fields])
                        .toArray(),
                fields);
        Arrays.setAll(carried, i -> carried[i] / after[i / fields]);
        return carried;
    }

    /** Turns data on {@link #source} into data on the target, one direction at a time. */
    public double[] apply(double[] old, int fields) {
        double[] data = old;
        Index extent = source.extent();
        int run = fields;
        for (int d = 0; d < 3; d++) {
            int before = extent.get(d);
            int after = target.extent().get(d);
            extent = extent.with(d, after);
            double[] next = new double[Math.toIntExact(extent.volume() * fields)];
            for (int line = 0; line < next.length / Math.max(1, run); line++) {
                for (Map.Entry<Integer, Double> weight :
                        weights.get(d).get(line % after).entrySet()) {
                    int start = (line / after * before + source.place(d, weight.getKey())) * run;
                    for (int i = 0; i < run; i++) {
                        next[line * run + i] += weight.getValue() * data[start + i];
                    }
                }
            }
            data = next;
            run *= after;
        }
        return data;
    }
}
