package subscale.io.geometry;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Shape;
import subscale.core.spline.Basis;

/** Reads G+Smo files: the first multipatch, as G+Smo itself does, or without one all patches. */
final class Gismo {
    private static final Pattern TYPE = Pattern.compile("Tensor(BSpline|Nurbs)([23])");
    private static final Set<String> CURVES = Set.of("BSpline", "Nurbs");

    private static final int MOST_UNIFORM_POINTS = 1_000_000;

    private Gismo() {}

    static Contents read(Xml root) {
        Optional<Xml> multipatch = root.children("MultiPatch").stream().findFirst();
        List<Xml> geometries = root.children("Geometry");
        Contents contents = new Contents();
        multipatch
                .map(chosen -> listed(chosen.child("patches"), geometries))
                .orElseGet(() -> all(root, geometries))
                .forEach((id, geometry) -> contents.add(id, patch(geometry, "patch " + id)));
        multipatch.ifPresent(chosen -> topology(chosen, contents));
        return contents;
    }

    private static Optional<Integer> id(Xml geometry) {
        return geometry.attribute("id").map(given -> geometry.integer("id", 0, Integer.MAX_VALUE));
    }

    /** By their ids if each has its own, and otherwise by position, from 0. */
    private static Map<Integer, Xml> all(Xml root, List<Xml> geometries) {
        List<Xml> patches = geometries.stream()
                .filter(geometry -> !CURVES.contains(geometry.attribute("type").orElse("")))
                .toList();
        if (patches.isEmpty()) {
            throw root.error("there is no <Geometry> of two or three parameters in this file.");
        }
        List<Integer> ids =
                patches.stream().flatMap(patch -> id(patch).stream()).distinct().toList();
        Map<Integer, Xml> numbered = new LinkedHashMap<>();
        for (int i = 0; i < patches.size(); i++) {
            numbered.put(ids.size() == patches.size() ? ids.get(i) : i, patches.get(i));
        }
        return numbered;
    }

    private static Map<Integer, Xml> listed(Xml patches, List<Xml> geometries) {
        Map<Integer, List<Xml>> byId = new HashMap<>();
        geometries.forEach(geometry -> id(geometry).ifPresent(id -> byId.computeIfAbsent(id, key -> new ArrayList<>())
                .add(geometry)));
        Words words = patches.words();
        IntStream ids;
        if (patches.attribute("type").orElse("").equals("id_range")) {
            int first = words.integer("the first id", 0, Integer.MAX_VALUE);
            ids = IntStream.rangeClosed(first, words.integer("the last id", first, Integer.MAX_VALUE));
            words.end("the last id");
        } else {
            IntStream.Builder each = IntStream.builder();
            while (words.hasNext()) {
                each.add(words.integer("an id", 0, Integer.MAX_VALUE));
            }
            ids = each.build();
        }
        Map<Integer, Xml> numbered = new LinkedHashMap<>();
        ids.forEach(id -> {
            List<Xml> found = byId.getOrDefault(id, List.of());
            if (found.size() != 1) {
                throw words.error("there must be one <Geometry> with the id " + id + ", not " + found.size() + ".");
            }
            numbered.put(id, found.get(0));
        });
        return numbered;
    }

    private static void topology(Xml multipatch, Contents contents) {
        for (Xml records : Stream.of("interfaces", "interface")
                .flatMap(tag -> multipatch.children(tag).stream())
                .toList()) {
            for (Words words = records.words(); words.hasNext(); ) {
                contents.join(contents.face(words), contents.face(words));
                words.numbers(2L * multipatch.integer("parDim", 2, 3), "the orientation of an interface");
            }
        }
        for (Xml boundary : multipatch.children("boundary")) {
            for (Words words = boundary.words(); words.hasNext(); ) {
                Face face = contents.face(words);
                boundary.attribute("name").filter(name -> !name.isEmpty()).ifPresent(name -> contents.name(name, face));
            }
        }
    }

    private static Shape patch(Xml geometry, String patch) {
        String type = geometry.attribute("type").orElse("");
        Matcher known = TYPE.matcher(type);
        if (!known.matches()) {
            throw geometry.error(patch + " is of type '" + type
                    + "', but only TensorBSpline2, TensorBSpline3, TensorNurbs2 and TensorNurbs3 can be read.");
        }
        int dimension = Integer.parseInt(known.group(2));
        boolean rational = known.group(1).equals("Nurbs");
        Xml outer = geometry.child("Basis");
        Xml tensor = rational ? outer.child("Basis") : outer;
        List<Basis> axes = tensor.children("Basis").stream()
                .map(basis -> basis.child("KnotVector"))
                .map(knots -> basis(knots, patch))
                .toList();
        if (axes.size() != dimension) {
            throw tensor.error(patch + " needs " + dimension + " knot vectors, not " + axes.size() + ".");
        }
        Xml coefs = geometry.child("coefs");
        if (!geometry.children("transform").isEmpty()
                || coefs.attribute("order").isPresent()) {
            throw geometry.error(patch + " has a <transform> or reordered <coefs>, which cannot be read."
                    + " Load it in G+Smo and save it again.");
        }
        int width = coefs.integer("geoDim", dimension, 3);
        long points = Splines.points(axes);
        double[] x = numbers(coefs, width * points, "coordinates", patch);
        double[] w = rational ? numbers(outer.child("weights"), points, "weights", patch) : new double[0];
        return Splines.shape(axes, width, (i, c) -> x[width * i + c], i -> rational ? w[i] : 1, false);
    }

    private static Basis basis(Xml knots, String patch) {
        int degree = knots.integer("degree", 1, Splines.HIGHEST_DEGREE);
        if (knots.attribute("mode").filter("uniform"::equals).isEmpty()) {
            return Splines.basis(knots.words(), degree, numbers(knots), patch);
        }
        int elements = knots.integer("csize", degree + 1, MOST_UNIFORM_POINTS) - degree;
        return Basis.of(Basis.stretchedBreaks(0, 1, elements, 0), degree, degree - 1, false);
    }

    private static double[] numbers(Xml element, long count, String what, String patch) {
        double[] numbers = numbers(element);
        if (numbers.length != count) {
            throw element.error(
                    "the knots of " + patch + " call for " + count + " " + what + ", not " + numbers.length + ".");
        }
        return numbers;
    }

    private static double[] numbers(Xml element) {
        String format = element.attribute("format").orElse("ascii");
        DoubleStream.Builder numbers = DoubleStream.builder();
        switch (format.toLowerCase(Locale.ROOT)) {
            case "ascii" -> {
                for (Words words = element.words(); words.hasNext(); ) {
                    numbers.add(words.fraction("a number"));
                }
            }
            case "b64float64" -> {
                for (ByteBuffer bytes = bytes(element); bytes.remaining() >= Double.BYTES; ) {
                    numbers.add(bytes.getDouble());
                }
            }
            default -> throw element.error("the format " + format + " cannot be read; ASCII and B64Float64 can.");
        }
        double[] all = numbers.build().toArray();
        if (!DoubleStream.of(all).allMatch(Double::isFinite)) {
            throw element.error("a number here is not finite.");
        }
        return all;
    }

    private static ByteBuffer bytes(Xml element) {
        try {
            return ByteBuffer.wrap(Base64.getDecoder().decode(element.text().replaceAll("\\s+", "")))
                    .order(ByteOrder.LITTLE_ENDIAN);
        } catch (IllegalArgumentException e) {
            throw element.error("this is not valid Base64: " + e.getMessage());
        }
    }
}
