package subscale.core.geometry;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** An unmodifiable list of patches that knows their highest degree, which is asked for once for each of them. */
final class Patches extends AbstractList<Patch> implements RandomAccess {
    private final List<Patch> all;
    private final int highestDegree;

    Patches(List<Patch> patches) {
        all = List.copyOf(patches);
        highestDegree = all.stream().mapToInt(Patch::highestDegree).max().orElse(0);
    }

    int highestDegree() {
        return highestDegree;
    }

    @Override
    public Patch get(int index) {
        return all.get(index);
    }

    @Override
    public int size() {
        return all.size();
    }
}
