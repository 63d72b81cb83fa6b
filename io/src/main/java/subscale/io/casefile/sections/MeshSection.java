package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.Face;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.Joint;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Rotation;
import subscale.core.geometry.Side;
import subscale.core.geometry.build.BoxMap;
import subscale.core.geometry.build.Builder;
import subscale.core.geometry.build.CoarseMesh;
import subscale.core.geometry.build.Refinement;
import subscale.core.geometry.build.Spacing;
import subscale.core.spline.Basis;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/**
 * The {@code [mesh]} section.
 *
 * @param mesh the final mesh: named, joined, extruded and refined
 * @param periodic for x, y and, in 3D, z: whether the domain repeats along it
 * @param builder the ready-made domain with its dimensions, if the mesh is one
 * @param file the geometry file, if the mesh or its airfoil is from one
 * @param numbers what the user calls each patch: its number in the geometry file, or else its place, from 1
 * @param fit how far each boundary that was fitted is from its points or formula
 */
public record MeshSection(
        Mesh mesh,
        List<Boolean> periodic,
        Optional<Builder> builder,
        Optional<GeometryCopy> file,
        List<Integer> numbers,
        Map<String, Extreme> fit) {
    static final int MAX_DEGREE = 10;
    static final int MAX_ELEMENTS = 1_000_000;
    private static final double MAX_CONTROL_POINTS = 1e12;
    private static final double LEAST_BYTES_PER_POINT = 1000;

    public static final Key<List<Interval>> BOX = Key.optional(
                    "box", BoxTypes.BOX, "The extent along x, y and z. Two intervals make a 2D case.")
            .defaulting("none", reading -> {
                throw reading.values(MeshSection.SECTION)
                        .refuse(
                                MeshSection.BOX,
                                "missing. Give " + BoxTypes.BOX.description() + ", or one of: "
                                        + String.join(", ", MeshSources.names()) + ".");
            });
    static final Key<List<Integer>> ELEMENTS = Key.required(
                    "elements",
                    Type.whole(1, MAX_ELEMENTS).perDirection(MeshSection::boxDimension),
                    "The number of elements.")
            .needing(BOX);
    private static final Key<List<Expr>> MAP = Key.optional(
                    "map",
                    new Type<>(Formulas.VECTOR.description(), Formulas::vectorInSpace),
                    "Bends a box: the new coordinates, as formulas in the box's x, y and z.")
            .needing(BOX)
            .excluding(MeshSources.REVOLVE);

    static final Key<Integer> REFINE =
            Key.of("refine", Type.whole(0, 19), 0, "How many times every element is halved in each direction.");
    static final Key<List<Integer>> DEGREE = Key.of(
            "degree",
            Type.whole(1, MAX_DEGREE).perDirection(),
            2,
            "The degree of the splines. Where the geometry's own degree is higher, that is kept.");
    static final Key<List<Integer>> CONTINUITY = Key.optional(
                    "continuity",
                    Type.whole(0, MAX_DEGREE - 1).perDirection(),
                    "The number of continuous derivatives between elements, below the degree. The geometry's own "
                            + "knots keep theirs.")
            .documenting("degree - 1");

    public static final Section SECTION = Section.of(
            "mesh",
            "The domain and its splines; see [Meshes](meshes.md). Give one of `box`, `file`, `patches` and the "
                    + "builders' tables.",
            Stream.of(
                            List.<Key<?>>of(BOX, MeshSources.GAP),
                            MeshSources.excluding(BOX),
                            List.<Key<?>>of(
                                    MeshSources.EXTRUDE.excluding(BOX),
                                    MeshSources.REVOLVE,
                                    MeshSources.COARSEN,
                                    MeshSources.CORNER_ANGLE,
                                    ELEMENTS,
                                    MAP,
                                    REFINE,
                                    DEGREE,
                                    CONTINUITY,
                                    BoundaryNames.KEY,
                                    Periodicity.KEY,
                                    Stretch.KEY,
                                    FirstHeights.KEY))
                    .flatMap(List::stream)
                    .toArray(Key<?>[]::new));

    public int dimension() {
        return mesh.dimension();
    }

    public int highestDegree() {
        return mesh.highestDegree();
    }

    /** Patches beyond those of a file, which splitting makes, count on from its highest number. */
    static List<Integer> numbers(Mesh mesh, List<Integer> given) {
        int next = given.stream().mapToInt(number -> number + 1).max().orElse(1);
        return Stream.concat(given.stream(), Stream.iterate(next, number -> number + 1))
                .limit(mesh.patches().size())
                .toList();
    }

    /** The key that sets the size of the mesh, for messages. */
    public String sizeKey() {
        return mesh.isBox() ? "mesh.elements" : "mesh.refine";
    }

    /** Known before the rest of the section is read, since the lengths of its lists depend on it. */
    public static int dimension(Reading reading) {
        Values values = reading.values(SECTION);
        return values.has(MeshSources.EXTRUDE) || values.has(MeshSources.REVOLVE)
                ? 3
                : values.find(BOX).map(List::size).orElseGet(() -> MeshSources.dimension(values));
    }

    public static MeshSection of(Reading reading) {
        return reading.once(MeshSection.class, MeshSection::read);
    }

    private static MeshSection read(Reading reading) {
        Values values = reading.values(SECTION);
        Optional<Optional<List<Integer>>> continuity = AlreadyReported.attempt(() -> continuity(values));
        Optional<BoxMap> map = values.find(MAP).map(BoxMap::new);
        Map<Integer, Rotation> turned = map.map(formulas -> bending(values, () -> turned(formulas, values)))
                .orElse(Map.of());
        Periodicity periodicity = values.get(Periodicity.KEY).without(turned.keySet());
        boolean periodicZ = periodicity.axes().contains(2);
        // A box that is revolved closes with joints, like any other geometry.
        Set<Integer> smooth = values.has(MeshSources.REVOLVE) ? Set.of() : periodicity.axes();
        Optional<CoarseMesh> box = values.find(BOX).map(extent -> closed(box(extent, values, smooth), turned));
        MeshSources.Geometry geometry = MeshSources.revolved(
                box.map(layout -> new MeshSources.Geometry(layout, List.of()))
                        .orElseGet(() -> MeshSources.geometry(values, periodicZ)),
                values);
        CoarseMesh layout =
                periodicity.apply(BoundaryNames.apply(geometry.layout(), geometry.numbers(), values), values);
        checkCount(layout, values);
        Optional<List<Integer>> atNewKnots = continuity.orElseThrow(AlreadyReported::new);
        Function<Map<Face, Double>, Mesh> graded = first -> {
            Mesh refined = refined(layout, atNewKnots, first, values);
            return map.map(formulas -> bending(values, () -> formulas.apply(refined)))
                    .orElse(refined);
        };
        map.ifPresent(formulas -> bending(values, () -> {
            // The parts of a split box may also be joined as a pair.
            Stream.concat(
                            smooth.stream(),
                            layout.coarse().joints().stream()
                                    .filter(joint ->
                                            joint.periodic() && joint.rotation().isEmpty())
                                    .map(joint -> joint.first().side().direction()))
                    .distinct()
                    .forEach(d ->
                            formulas.requirePeriodic(box.orElseThrow().coarse().patch(0), d));
            return true;
        }));
        // Heights are measured on the shape, which a map has only once it is refined.
        Mesh ungraded = graded.apply(Map.of());
        Mesh mesh = values.has(FirstHeights.KEY) ? graded.apply(FirstHeights.shares(ungraded, values)) : ungraded;
        Periodicity.requireOneAxis(mesh, values);
        return new MeshSection(
                mesh,
                Periodicity.directions(mesh),
                MeshSources.builder(values, periodicZ),
                MeshSources.file(values),
                numbers(mesh, geometry.numbers()),
                map.map(formulas -> bending(values, () -> formulas.errors(mesh)))
                        .orElse(layout.fit()));
    }

    /** The periodic directions of a box that its map bends into those of a sector. */
    private static Map<Integer, Rotation> turned(BoxMap map, Values values) {
        Patch box = box(values.get(BOX), values, Set.of()).coarse().patch(0);
        Map<Integer, Rotation> turned = new TreeMap<>();
        values.get(Periodicity.KEY).axes().forEach(d -> map.rotation(box, d)
                .ifPresent(rotation -> turned.put(d, rotation)));
        return turned;
    }

    /** Joins the ends of a box that will be rotations of each other. */
    private static CoarseMesh closed(CoarseMesh box, Map<Integer, Rotation> turned) {
        List<Joint> joints = new ArrayList<>();
        Map<String, List<Face>> names = new LinkedHashMap<>(box.coarse().boundaries());
        turned.forEach((d, rotation) -> {
            joints.add(new Joint(
                            new Face(0, Side.of(d, false)),
                            new Face(0, Side.of(d, true)),
                            List.of(0, 1, 2),
                            List.of(false, false, false),
                            true)
                    .turnedBy(rotation));
            names.values().removeIf(faces -> faces.get(0).side().direction() == d);
        });
        return box.with(new Mesh(box.coarse().patches(), joints, names));
    }

    private static <T> T bending(Values values, Supplier<T> work) {
        try {
            return work.get();
        } catch (GeometryException e) {
            throw values.refuse(MAP, String.valueOf(e.getMessage()));
        }
    }

    private static Mesh refined(
            CoarseMesh layout, Optional<List<Integer>> continuity, Map<Face, Double> first, Values values) {
        try {
            return new Refinement(
                            values.get(REFINE),
                            values.get(DEGREE),
                            continuity,
                            Stretch.grading(layout.coarse(), values),
                            first)
                    .apply(layout);
        } catch (GeometryException e) {
            if (!first.isEmpty()) {
                throw values.refuse(FirstHeights.KEY, String.valueOf(e.getMessage()));
            }
            throw values.get(Stretch.KEY).values().stream().anyMatch(strength -> strength > 0)
                    ? values.refuse(Stretch.KEY, e.getMessage() + " Usual values are from 1 to 3.")
                    : values.refuse(
                            values.has(BOX) ? BOX : REFINE, e.getMessage() + " Move the domain nearer to the origin.");
        }
    }

    /** A box that is revolved has a direction less than its case. */
    private static int boxDimension(Reading reading) {
        return reading.values(SECTION).get(BOX).size();
    }

    private static CoarseMesh box(List<Interval> box, Values values, Set<Integer> periodic) {
        List<Basis> axes = IntStream.range(0, box.size())
                .mapToObj(d -> CoarseMesh.interval(box.get(d).min(), box.get(d).max(), periodic.contains(d)))
                .toList();
        return new CoarseMesh(
                Mesh.box(axes),
                List.of(values.get(ELEMENTS).stream().map(Spacing::uniform).toList()));
    }

    /** Elsewhere than on a box the default is not written out, since the geometry may raise the degree. */
    private static Optional<List<Integer>> continuity(Values values) {
        List<Integer> degree = values.get(DEGREE);
        if (values.find(CONTINUITY).isEmpty() && values.has(BOX)) {
            values.fillIn(CONTINUITY, degree.stream().map(p -> p - 1).toList());
        }
        Optional<List<Integer>> continuity = values.find(CONTINUITY);
        for (int d = 0; continuity.isPresent() && d < degree.size(); d++) {
            int k = continuity.get().get(d);
            if (k >= degree.get(d)) {
                throw values.refuse(
                        CONTINUITY,
                        "must be below the degree, but along " + BoxTypes.AXES.get(d) + " it is " + k
                                + " and the degree is " + degree.get(d));
            }
        }
        return continuity;
    }

    /** Works from the counts alone, before any knot is made. */
    private static void checkCount(CoarseMesh layout, Values values) {
        double points = 0;
        double longest = 0;
        for (List<Spacing> patch : layout.spacings()) {
            double product = 1;
            for (int d = 0; d < patch.size(); d++) {
                int p = values.get(DEGREE).get(d);
                int k = values.find(CONTINUITY)
                        .orElse(Collections.nCopies(3, p - 1))
                        .get(d);
                double elements = Math.scalb((double) patch.get(d).elements(), values.get(REFINE));
                product *= elements * (p - k) + k + 1;
                longest = Math.max(longest, elements);
            }
            points += product;
        }
        Key<?> key = values.has(BOX) && values.get(REFINE) == 0 ? ELEMENTS : REFINE;
        if (points > MAX_CONTROL_POINTS) {
            throw values.refuse(
                    key,
                    String.format(
                            Locale.ROOT,
                            "the mesh would have more than 1e12 control points and need over %.0f TB of memory",
                            points * LEAST_BYTES_PER_POINT / 1e12));
        }
        if (longest > MAX_ELEMENTS) {
            throw values.refuse(key, "a patch would have more than " + MAX_ELEMENTS + " elements in one direction");
        }
    }
}
