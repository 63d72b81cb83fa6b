package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Assembly;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Side;
import subscale.core.geometry.build.CoarseMesh;
import subscale.core.geometry.build.Splitting;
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
    /** Picks from the boundaries that the geometry came with: by a formula, or else by lists of whole sides. */
    record Selector(Input input, Optional<Expr> formula, List<BiFunction<Mesh, List<Integer>, List<Face>>> entries) {}

    private static final List<String> SIDES =
            Arrays.stream(Side.values()).map(Assembly::nameOf).toList();
    private static final String FORMS = "a formula in quotes, or a list of boundary names and pairs like [1, \"umin\"]";

    static final Key<Map<String, Selector>> KEY = Key.optional(
            "boundaries",
            new Type<>("a table by name", input -> Parsed.table(input.entries(), BoundaryNames::selector)),
            "Names for sides or their parts. Each is a formula in x, y and z, or a list of existing "
                    + "names and of pairs of patch and side, like `[1, \"umin\"]`.");

    private BoundaryNames() {}

    /** The numbers are those that a file gives its patches. */
    static CoarseMesh apply(CoarseMesh whole, List<Integer> given, Values values) {
        Map<String, Selector> selectors = values.find(KEY).orElse(Map.of());
        Map<String, List<Face>> picked = new HashMap<>();
        CoarseMesh layout = pick(whole, given, selectors, picked);
        Mesh mesh = layout.coarse();
        Map<String, List<Face>> names = new LinkedHashMap<>();
        Map<Face, String> taken = new HashMap<>();
        selectors.forEach((name, selector) -> {
            if (name.isBlank() || name.equalsIgnoreCase(Boundaries.DEFAULT)) {
                throw selector.input.refuse("this cannot name a boundary");
            }
            List<Face> faces =
                    picked.getOrDefault(name, List.of()).stream().distinct().toList();
            if (faces.isEmpty()) {
                throw selector.input.refuse(
                        "this picks no side. A formula needs room for round-off, as in \"x < 1e-9\".");
            }
            for (Face face : faces) {
                String earlier = taken.put(face, name);
                if (earlier != null) {
                    throw selector.input.refuse(
                            describe(face, MeshSection.numbers(mesh, given)) + " belongs to " + earlier + " already");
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

    /** Finds the sides of each name, and returns the layout with patches split where a formula starts or ends. */
    private static CoarseMesh pick(
            CoarseMesh whole, List<Integer> given, Map<String, Selector> selectors, Map<String, List<Face>> picked) {
        List<Integer> numbers = MeshSection.numbers(whole.coarse(), given);
        selectors.forEach((name, selector) -> picked.put(
                name,
                selector.entries.stream()
                        .flatMap(entry -> entry.apply(whole.coarse(), numbers).stream())
                        .toList()));
        CoarseMesh layout = whole;
        for (Map.Entry<String, Selector> named : selectors.entrySet()) {
            Selector selector = named.getValue();
            if (selector.formula.isPresent()) {
                SideFormula where = SideFormula.of(selector.formula.get(), selector.input, layout.coarse(), given);
                List<Splitting.Cut> cuts = where.cuts();
                if (!cuts.isEmpty()) {
                    Splitting splitting = new Splitting(layout, cuts);
                    layout = splitting.layout();
                    picked.replaceAll((name, faces) -> faces.stream()
                            .flatMap(face -> splitting.parts(face).stream())
                            .toList());
                    where = where.after(splitting, layout.coarse());
                }
                picked.put(named.getKey(), where.sides());
            }
        }
        return layout;
    }

    /** The boundary that a typed name stands for. */
    static String match(String typed, Mesh mesh, Function<String, AlreadyReported> refusal) {
        return Names.match(typed, mesh.boundaries().keySet())
                .orElseThrow(() -> refusal.apply("no boundary is named " + TomlText.excerpt(typed) + ". "
                        + Names.advice(typed, mesh.boundaries().keySet())));
    }

    private static Parsed<Selector> selector(Input input) {
        if (input.scalar(String.class).isPresent()) {
            return Formulas.inSpace(input).map(where -> new Selector(input, Optional.of(where), List.of()));
        }
        if (!input.isList()) {
            throw input.expected(FORMS);
        }
        return Parsed.list(input.each(BoundaryNames::entry))
                .map(entries -> new Selector(input, Optional.empty(), entries));
    }

    private static Parsed<BiFunction<Mesh, List<Integer>, List<Face>>> entry(Input input) {
        if (input.scalar(String.class).isPresent()) {
            return Type.TEXT.read(input).map(name -> (mesh, known) -> mesh.boundary(match(name, mesh, input::refuse)));
        }
        List<Input> pair = input.each(item -> item);
        if (pair.size() != 2) {
            throw input.expected(FORMS);
        }
        Parsed<Integer> patch = Type.whole(0, Integer.MAX_VALUE).read(pair.get(0));
        Parsed<Integer> side = Type.word(SIDES).read(pair.get(1));
        return Parsed.list(List.of(patch, side)).map(both -> (mesh, known) -> {
            Face face = new Face(known.indexOf(patch.value()), Side.of(side.value() / 2, side.value() % 2 == 1));
            if (face.patch() < 0) {
                throw input.refuse("there is no patch " + patch.value() + "; they are numbered from "
                        + Collections.min(known) + " to " + Collections.max(known));
            }
            if (!sides(mesh).contains(face)) {
                throw input.refuse(describe(face, known) + " is not on the boundary");
            }
            return List.of(face);
        });
    }

    static List<Face> sides(Mesh mesh) {
        return mesh.boundaries().values().stream().flatMap(List::stream).toList();
    }

    static String describe(Face face, List<Integer> numbers) {
        return "side " + Assembly.nameOf(face.side()) + " of patch " + numbers.get(face.patch());
    }
}
