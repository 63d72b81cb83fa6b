package subscale.core.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Puts shapes together into a watertight mesh: it finds the sides that coincide, removes the rounding errors between
 * them and names the rest. What cannot be solved on is refused with a {@link GeometryException}.
 */
public final class Assembly {
    /** Two sides that are said to be joined. If they do not coincide, they must be a periodic pair. */
    public record Pair(Face first, Face second) {
        Pair reversed() {
            return new Pair(/* first= */ second, /* second= */ first);
        }
    }

    private static final String CONFORM =
            " Joined sides must have the same corners, degrees, knots, control points and weights.";

    private static final double ROUND_OFF = 1e-13;

    /** The share of the usual tolerance within which shapes that were computed to fit do so. */
    private static final double COMPUTED = 1e-5;

    /** The largest coordinate, with which round-off goes. */
    private final double scale;

    private final List<Draft> patches;
    private final List<Joint> joints = new ArrayList<>();

    /** The sides that are neither joined nor collapsed. */
    private final Map<Face, Rim> free = new LinkedHashMap<>();

    private Assembly(List<Shape> shapes, List<Integer> numbers, DoubleUnaryOperator allowed) {
        Bounds all = new Bounds();
        shapes.stream().flatMap(shape -> Arrays.stream(Draft.plain(shape))).forEach(all::add);
        scale = Math.max(Triples.largest(all.lower()), Triples.largest(all.upper()));
        double extent = Triples.largest(Triples.minus(all.upper(), all.lower()));
        patches = IntStream.range(0, shapes.size())
                .mapToObj(p -> new Draft(
                        shapes.get(p),
                        p,
                        numbers.get(p),
                        extent,
                        usual -> Math.max(allowed.applyAsDouble(usual), Math.min(usual, ROUND_OFF * scale))))
                .toList();
    }

    /** The unrefined mesh of some shapes, which messages and default names number from 1. */
    public static Mesh of(List<Shape> shapes, Map<String, List<Face>> names) {
        return of(shapes, names, fromOne(shapes.size()), List.of());
    }

    /**
     * The unrefined mesh of some shapes. Each free side takes the first of the names that lists it, or else one like
     * {@code patch2_vmin}; a name that is left with no free side is dropped.
     *
     * @param numbers what messages and default names call each shape
     */
    public static Mesh of(List<Shape> shapes, Map<String, List<Face>> names, List<Integer> numbers, List<Pair> pairs) {
        return of(shapes, names, numbers, pairs, 0);
    }

    /** The same, closing gaps up to a width as well as those of rounding. */
    public static Mesh of(
            List<Shape> shapes, Map<String, List<Face>> names, List<Integer> numbers, List<Pair> pairs, double gap) {
        return assemble(shapes, names, numbers, pairs, usual -> Math.max(usual, gap));
    }

    /** The same for shapes that fit to round-off. Their features may be tiny, as a trailing edge is in a far field. */
    public static Mesh ofComputed(List<Shape> shapes, Map<String, List<Face>> names, List<Pair> pairs) {
        return assemble(shapes, names, fromOne(shapes.size()), pairs, usual -> COMPUTED * usual);
    }

    /** Refuses a shape whose Jacobian changes sign. */
    @SuppressWarnings("CheckReturnValue") // Finding the sign is the check.
    public static void requireUnfolded(Shape shape, int number) {
        new Draft(shape, 0, number, 0).handedness();
    }

    private static Mesh assemble(
            List<Shape> shapes,
            Map<String, List<Face>> names,
            List<Integer> numbers,
            List<Pair> pairs,
            DoubleUnaryOperator allowed) {
        if (shapes.isEmpty()) {
            throw new GeometryException("there are no patches.");
        }
        for (int p = 0; p < shapes.size(); p++) {
            Draft.checkNumbers(shapes.get(p), numbers.get(p));
            if (shapes.get(p).dimension() != shapes.get(0).dimension()) {
                throw new GeometryException(
                        "patch " + numbers.get(p) + " has " + shapes.get(p).dimension() + " parameters, but patch "
                                + numbers.get(0) + " has " + shapes.get(0).dimension() + ".");
            }
        }
        Assembly assembly = new Assembly(new Assembly(shapes, numbers, allowed).flattened(), numbers, allowed);
        assembly.findInterfaces();
        Set<Pair> joined = new HashSet<>();
        assembly.joints.forEach(joint -> joined.add(new Pair(joint.first(), joint.second())));
        for (Pair pair : pairs) {
            if (!joined.contains(pair.reversed()) && joined.add(pair)) {
                assembly.confirm(pair);
            }
        }
        assembly.refuseContacts();
        Map<String, List<Face>> boundaries = assembly.boundaries(names);
        return new Mesh(assembly.welded().stream().map(Patch::new).toList(), assembly.joints, boundaries);
    }

    /**
     * Joins two boundaries of which one is a translate or a rotation of the other. Call it before refining or
     * extruding, since it
     * works on the shapes and returns them unrefined.
     */
    public static Mesh periodic(Mesh mesh, String first, String second) {
        return periodic(mesh, first, second, 0);
    }

    /** The same, closing gaps up to a width as well as those of rounding. */
    public static Mesh periodic(Mesh mesh, String first, String second, double gap) {
        for (String name : List.of(first, second)) {
            if (!mesh.boundaries().containsKey(name)) {
                throw new GeometryException("no boundary is named " + name + "; there are "
                        + String.join(", ", mesh.boundaries().keySet()) + ".");
            }
        }
        List<Shape> shapes = mesh.patches().stream()
                .map(patch -> patch.shape().orElseThrow())
                .toList();
        Assembly assembly = new Assembly(shapes, fromOne(shapes.size()), usual -> Math.max(usual, gap));
        assembly.joints.addAll(mesh.joints());
        List<Rim> from = mesh.boundary(first).stream().map(assembly::rim).toList();
        List<Rim> to = mesh.boundary(second).stream().map(assembly::rim).toList();
        List<Joint> found = first.equals(second) ? List.of() : assembly.paired(from, to);
        if (found.isEmpty()) {
            throw new GeometryException(first + " and " + second + " cannot be a periodic pair: one is not a translate"
                    + " or a rotation of the other, side for side, with the same degrees, knots and weights.");
        }
        assembly.joints.addAll(found);
        Map<String, List<Face>> boundaries = new LinkedHashMap<>(mesh.boundaries());
        boundaries.remove(first);
        boundaries.remove(second);
        return new Mesh(assembly.welded().stream().map(Patch::new).toList(), assembly.joints, boundaries);
    }

    /** The joints of a periodic pair, or none. The sides of a half ring are translates too, but face the same way. */
    private List<Joint> paired(List<Rim> from, List<Rim> to) {
        double[] shift = Triples.minus(corner(to), corner(from));
        List<Joint> translated = from.stream()
                .flatMap(rim -> to.stream()
                        .flatMap(other -> rim.joint(other, shift).filter(joint -> other.opposes(rim.inward())).stream())
                        .limit(1))
                .toList();
        return translated.size() == from.size() && translated.size() == to.size()
                ? translated
                : RotatedPair.joints(from, to, joints);
    }

    /** A side by the parameter that is constant on it: umin, umax, vmin, vmax, wmin or wmax. */
    public static String nameOf(Side side) {
        return "uvw".charAt(side.direction()) + (side.isUpper() ? "max" : "min");
    }

    private static List<Integer> fromOne(int count) {
        return IntStream.rangeClosed(1, count).boxed().toList();
    }

    private static double[] corner(Collection<Rim> rims) {
        Bounds bounds = new Bounds();
        rims.forEach(rim -> bounds.add(rim.hull.lower()));
        return bounds.lower();
    }

    private Rim rim(Face face) {
        return new Rim(patches.get(face.patch()), face.side());
    }

    /** Two-parameter shapes must lie in one plane of constant z, which becomes z = 0. */
    private List<Shape> flattened() {
        double z = patches.get(0).points[0][2];
        for (Draft patch : patches) {
            for (int at = 0; patch.shape.dimension() == 2 && at < patch.points.length; at++) {
                if (Math.abs(patch.points[at][2] - z) > patch.tolerance) {
                    throw new GeometryException("patch " + patch.number + " is a surface in space. A domain with two"
                            + " parameters must lie in one plane of constant z, and one in space needs three.");
                }
                patch.points[at][2] = 0;
            }
        }
        return patches.stream().map(Draft::fitted).toList();
    }

    private void findInterfaces() {
        int[] handedness = patches.stream().mapToInt(Draft::handedness).toArray();
        List<Rim> rims = patches.stream()
                .flatMap(patch -> Arrays.stream(Side.values(), 0, 2 * patch.shape.dimension())
                        .map(side -> new Rim(patch, side)))
                .filter(rim -> !rim.isCollapsed())
                .toList();
        rims.forEach(rim -> free.put(rim.face(), rim));
        Map<Rim, Rim> partners = new HashMap<>();
        for (List<Rim> pair : Rim.near(rims, rim -> rim.patch.tolerance)) {
            Rim a = pair.get(0);
            Rim b = pair.get(1);
            a.joint(b, new double[3]).ifPresent(joint -> {
                // Of three patches at one side, two lie on the same hand of it.
                if (handedness[a.patch.index] * handedness[b.patch.index] * a.facing(b) > 0
                        || partners.put(a, b) != null
                        || partners.put(b, a) != null) {
                    throw new GeometryException("the patches overlap where " + a + " meets " + b + ".");
                }
                join(joint);
            });
        }
    }

    private void join(Joint joint) {
        joints.add(joint);
        free.remove(joint.first());
        free.remove(joint.second());
    }

    private void confirm(Pair pair) {

        Rim a = rim(pair.first);
        Rim b = rim(pair.second);
        if (a.isCollapsed() && b.isCollapsed()) {
            return;
        }
        String listed = a + " and " + b + " are listed as an interface, but ";
        if (!free.containsKey(pair.first) || !free.containsKey(pair.second) || pair.first.equals(pair.second)) {
            throw new GeometryException(listed + "they do not meet, and one of them is collapsed or joined elsewhere.");
        }

        // A small shift is a gap or an overlap, and no period.
        join(paired(List.of(a), List.of(b)).stream()
                .findAny()
                .filter(joint -> Triples.distance(a.middle(), b.middle()) > 50 * a.tolerance(b))
                .orElseThrow(() -> new GeometryException(listed + "do not match: " + a.difference(b) + "." + CONFORM)));
    }

    private void refuseContacts() {
        for (Rim a : free.values()) {
            for (Rim b : free.values()) {
                if (!a.equals(b) && a.hull.meets(b.hull, a.tolerance(b))) {
                    a.contact(b).ifPresent(x -> {
                        throw new GeometryException(a + " and " + b + " touch near " + a.patch.place(x)
                                + " but do not match: " + a.difference(b) + "." + CONFORM);
                    });
                }
            }
        }
    }

    private Map<String, List<Face>> boundaries(Map<String, List<Face>> names) {
        Map<Face, Rim> unnamed = new LinkedHashMap<>(free);
        Map<String, List<Face>> boundaries = new LinkedHashMap<>();
        names.forEach((name, faces) -> {
            List<Face> own =
                    faces.stream().distinct().filter(unnamed::containsKey).toList();
            own.forEach(unnamed::remove);
            if (!own.isEmpty()) {
                boundaries.put(name, own);
            }
        });
        unnamed.forEach((face, rim) -> {
            String name = "patch" + rim.patch.number + "_" + nameOf(face.side());
            while (boundaries.containsKey(name)) {
                name += "_";
            }
            boundaries.put(name, List.of(face));
        });
        return boundaries;
    }

    private List<Shape> welded() {
        Welding.weld(patches, joints, scale);
        return patches.stream().map(Draft::fitted).toList();
    }
}
