package subscale.core.geometry;

import java.util.List;

/** A point of the domain, by its patch and its three parameters there. */
public record Location(int patch, List<Double> parameters) {
    public Location {
        parameters = List.copyOf(parameters);
    }
}
