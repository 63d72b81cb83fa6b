package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Assembly;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Side;
import subscale.core.geometry.build.CoarseMesh;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Input;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Names;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The {@code [mesh.boundaries]} table, which gives sides names of the user's own. */
final class BoundaryNames {
    /** Picks sides from the boundaries that the geometry came with. */
    record Selector(Input input, Function<Mesh, List<Face>> faces) {}

    /** A formula is tried at the middles of this many cells along each direction of a side. */
    private static final int CELLS = 16;

    private static final List<String> SIDES =
            Arrays.stream(Side.values()).map(Assembly::nameOf).toList();
    private static final String FORMS = "a formula in quotes, or a list of boundary names and pairs like [1, \"umin\"]";

    static final Key<Map<String, Selector>> KEY = Key.optional(
            "boundaries",
            new Type<>("a table by name", input -> Parsed.table(input.entries(), BoundaryNames::selector)),
            "Names for sides. Each is a formula in x, y and z that holds on whole sides, or a list of existing "
                    + "names and of pairs of patch and side, like `[1, \"umin\"]`.");

    private BoundaryNames() {}

    static CoarseMesh apply(CoarseMesh layout, Values values) {
        Mesh mesh = layout.coarse();
        Map<String, List<Face>> names = new LinkedHashMap<>();
        Map<Face, String> taken = new HashMap<>();
        values.find(KEY).orElse(Map.of()).forEach((name, selector) -> {
            if (name.isBlank() || name.equalsIgnoreCase(Boundaries.DEFAULT)) {
                throw selector.input.refuse("this cannot name a boundary");
            }
            List<Face> faces = selector.faces.apply(mesh).stream().distinct().toList();
            if (faces.isEmpty()) {
                throw selector.input.refuse(
                        "this picks no side. A formula needs room for round-off, as in \"x < 1e-9\".");
            }
            for (Face face : faces) {
                String earlier = taken.put(face, name);
                if (earlier != null) {
                    throw selector.input.refuse(
                            describe(face, mesh, selector.input) + " belongs to " + earlier + " already");
                }
            }
            names.put(name, faces);
        });
        mesh.boundaries().forEach((name, faces) -> {
            List<Face> kept = new ArrayList<>(names.getOrDefault(name, List.of()));
            faces.stream().filter(face -> !taken.containsKey(face)).forEach(kept::add);
            if (!kept.isEmpty()) {
                names.put(name, List.copyOf(kept));
            }
        });
        return layout.with(new Mesh(mesh.patches(), mesh.joints(), names));
    }

    /** The boundary that a typed name stands for. */
    static String match(String typed, Mesh mesh, Function<String, AlreadyReported> refusal) {
        return Names.match(typed, mesh.boundaries().keySet())
                .orElseThrow(() -> refusal.apply("no boundary is named " + TomlText.excerpt(typed) + ". "
                        + Names.advice(typed, mesh.boundaries().keySet())));
    }

    private static Parsed<Selector> selector(Input input) {
        if (input.scalar(String.class).isPresent()) {
            return Formulas.inSpace(input)
                    .map(where -> new Selector(input, mesh -> sides(mesh).stream()
                            .filter(face -> holds(where, mesh, face, input))
                            .toList()));
        }
        if (!input.isList()) {
            throw input.expected(FORMS);
        }
        return Parsed.list(input.each(BoundaryNames::entry))
                .map(entries -> new Selector(input, mesh -> entries.stream()
                        .flatMap(entry -> entry.apply(mesh).stream())
                        .toList()));
    }

    private static Parsed<Function<Mesh, List<Face>>> entry(Input input) {
        if (input.scalar(String.class).isPresent()) {
            return Type.TEXT.read(input).map(name -> mesh -> mesh.boundary(match(name, mesh, input::refuse)));
        }
        List<Input> pair = input.each(item -> item);
        if (pair.size() != 2) {
            throw input.expected(FORMS);
        }
        Parsed<Integer> patch = Type.whole(0, Integer.MAX_VALUE).read(pair.get(0));
        Parsed<Integer> side = Type.word(SIDES).read(pair.get(1));
        return Parsed.list(List.of(patch, side)).map(both -> mesh -> {
            List<Integer> known = numbers(mesh, input);
            Face face = new Face(known.indexOf(patch.value()), Side.of(side.value() / 2, side.value() % 2 == 1));
            if (face.patch() < 0) {
                throw input.refuse("there is no patch " + patch.value() + "; they are numbered from "
                        + Collections.min(known) + " to " + Collections.max(known));
            }
            if (!sides(mesh).contains(face)) {
                throw input.refuse(describe(face, mesh, input) + " is not on the boundary");
            }
            return List.of(face);
        });
    }

    private static List<Face> sides(Mesh mesh) {
        return mesh.boundaries().values().stream().flatMap(List::stream).toList();
    }

    private static boolean holds(Expr where, Mesh mesh, Face face, Input input) {
        List<Double> middles =
                IntStream.range(0, CELLS).mapToObj(i -> (i + 0.5) / CELLS).toList();
        double[] values = TrialPoints.on(mesh, List.of(face), middles, List.of(0.0))
                .of(where)
                .toArray();
        if (Arrays.stream(values).anyMatch(Double::isNaN)) {
            throw input.refuse("the formula is not a number on " + describe(face, mesh, input));
        }
        long count = Arrays.stream(values).filter(value -> value != 0).count();
        if (count > 0 && count < values.length) {
            throw input.refuse(String.format(
                    Locale.ROOT,
                    "the formula holds on only %.0f %% of %s. A name covers whole sides, so split the patch there, "
                            + "or leave room for round-off, as in \"x < 1e-9\".",
                    100.0 * count / values.length,
                    describe(face, mesh, input)));
        }
        return count > 0;
    }

    private static String describe(Face face, Mesh mesh, Input input) {
        return "side " + Assembly.nameOf(face.side()) + " of patch "
                + numbers(mesh, input).get(face.patch());
    }

    /** What each patch is called: a file's own numbers, as in its default names, or else 1, 2 and so on. */
    private static List<Integer> numbers(Mesh mesh, Input input) {
        return MeshSection.numbers(
                mesh, input.reading().values(MeshSection.SECTION).find(MeshSources.FILE));
    }
}
