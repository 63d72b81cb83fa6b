package subscale.io.geometry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.geometry.Assembly;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;

/** What a reader has found in a file. */
final class Contents {
    private final List<Shape> shapes = new ArrayList<>();
    private final Map<Integer, Integer> indexOfNumber = new LinkedHashMap<>();
    private final Map<String, List<Face>> names = new LinkedHashMap<>();
    private final Map<String, String> keyOfName = new HashMap<>();
    private final List<Assembly.Pair> pairs = new ArrayList<>();

    /** Adds a patch under the number that the file gives it. */
    void add(int number, Shape shape) {
        indexOfNumber.put(number, shapes.size());
        shapes.add(shape);
    }

    List<Integer> numbers() {
        return List.copyOf(indexOfNumber.keySet());
    }

    /** Reads the number of a patch and that of a side, from 1. */
    Face face(Words words) {
        int number = words.integer("the number of a patch", 0, Integer.MAX_VALUE);
        Integer index = indexOfNumber.get(number);
        if (index == null) {
            throw words.error("there is no patch " + number + ".");
        }
        int side = words.integer(
                "a side of patch " + number, 1, 2 * shapes.get(index).dimension());
        return new Face(index, Side.of((side - 1) / 2, side % 2 == 0));
    }

    void join(Face first, Face second) {
        pairs.add(new Assembly.Pair(first, second));
    }

    void name(String name, Face face) {
        names.computeIfAbsent(keyOfName.computeIfAbsent(name, this::key), key -> new ArrayList<>())
                .add(face);
    }

    /** A name as a bare TOML key that means nothing else in a case file. */
    private String key(String name) {
        String key = name.replaceAll("[^A-Za-z0-9_-]+", " ").strip().replace(' ', '_');
        key = key.isEmpty() ? "boundary" : key;
        while (names.containsKey(key) || key.equals("default")) {
            key += "_";
        }
        return key;
    }

    int dimension() {
        return shapes.isEmpty() ? 2 : shapes.get(0).dimension();
    }

    Mesh assemble(double gap) {
        return Assembly.of(shapes, names, numbers(), pairs, gap);
    }
}
