package subscale.io.casefile;

import java.util.ArrayList;
import java.util.List;

/** A side of the box. */
record Side(int direction, boolean upper) {
    static List<Side> all(int dimension) {
        List<Side> sides = new ArrayList<>();
        for (int d = 0; d < dimension; d++) {
            sides.add(new Side(d, false));
            sides.add(new Side(d, true));
        }
        return sides;
    }

    String axis() {
        return BoxTypes.AXES.get(direction);
    }

    String name() {
        return axis() + (upper ? "max" : "min");
    }
}
