package subscale.core.geometry;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import subscale.core.spline.Basis;

/** The domain: its patches, how they join, and its named boundaries. It is small, so every rank keeps a copy. */
public record Mesh(
        List<Patch> patches, List<Joint> joints, Map<String, List<Face>> boundaries, GaussPoints gaussPoints) {
    /**
     * With p the highest degree, p + 1 or p along every side of an element, or as many as each direction's own degree.
     */
    public enum GaussPoints {
        FULL,
        REDUCED,
        BY_DIRECTION
    }

    public Mesh(List<Patch> patches, List<Joint> joints, Map<String, List<Face>> boundaries) {
        this(patches, joints, boundaries, GaussPoints.FULL);
    }

    public Mesh {
        patches = new Patches(patches);
        joints = List.copyOf(joints);
        boundaries = Collections.unmodifiableMap(new LinkedHashMap<>(boundaries));
    }

    /** One patch whose sides that are not periodic are named xmin, xmax, ymin and so on. */
    public static Mesh box(List<Basis> axes) {
        Map<String, List<Face>> boundaries = new LinkedHashMap<>();
        for (Side side : Side.values()) {
            if (side.direction() < axes.size() && !axes.get(side.direction()).isPeriodic()) {
                boundaries.put(side.name().toLowerCase(Locale.ROOT), List.of(new Face(0, side)));
            }
        }
        return new Mesh(List.of(new Patch(axes)), List.of(), boundaries);
    }

    /** See {@link Patch#divConforming}. The patches must have no joints. */
    public Mesh divConforming() {
        if (!joints.isEmpty()) {
            throw new IllegalArgumentException("divergence-conforming spaces do not cross joints");
        }
        return new Mesh(patches.stream().map(Patch::divConforming).toList(), joints, boundaries);
    }

    public boolean isDivConforming() {
        return patch(0).isDivConforming();
    }

    public Patch patch(int index) {
        return patches.get(index);
    }

    public int dimension() {
        return patch(0).dimension();
    }

    public int highestDegree() {
        return ((Patches) patches).highestDegree();
    }

    public Mesh with(GaussPoints points) {
        return new Mesh(patches, joints, boundaries, points);
    }

    /**
     * The Gauss points of the method along an element of one of the patches' bases. Following the
     * degree of that direction relies on smoothness: p points cannot see a polynomial that has an element to
     * itself.
     */
    public int quadraturePoints(Basis axis) {
        return switch (gaussPoints) {
            case FULL -> highestDegree() + 1;
            case REDUCED -> highestDegree();
            case BY_DIRECTION -> axis.degree() + (axis.hasBezierElement() ? 1 : 0);
        };
    }

    public long elements() {
        return patches.stream().mapToLong(Patch::elements).sum();
    }

    /** If the domain is a sector, the rotation from its first side to its last, whose angle is positive. */
    public Optional<Rotation> sector() {
        return joints.stream()
                .flatMap(joint -> joint.rotation().stream())
                .findFirst()
                .map(rotation -> rotation.isForward() ? rotation : rotation.inverse());
    }

    /** Whether this is a sector whose sides meet on its axis. */
    public boolean touchesAxis() {
        return joints.stream().anyMatch(joint -> joint.rotation()
                .filter(rotation -> {
                    DoubleSummaryStatistics radii = IntStream.range(0, 9)
                            .mapToDouble(i -> Triples.norm(
                                    rotation.around(pointOn(joint.first(), i % 3 * 0.5, Math.floorDiv(i, 3) * 0.5))))
                            .summaryStatistics();
                    return radii.getMin() <= 1e-9 * radii.getMax();
                })
                .isPresent());
    }

    /** A point of a sector halfway round from its first side to its last. */
    public double[] middleOfSector() {
        Joint seam = joints.stream()
                .filter(joint -> joint.rotation().isPresent())
                .findFirst()
                .orElseThrow();
        return seam.rotation().orElseThrow().times(0.5).moved(pointOn(seam.first(), 0.5, 0.5));
    }

    /** The translations under which the domain repeats, three coordinates each. A twisted one has its advance. */
    public List<double[]> periods() {
        List<double[]> periods = new ArrayList<>();
        for (int d = 0; d < dimension(); d++) {
            if (patch(0).axis(d).isPeriodic()) {
                double[] period = new double[3];
                period[d] = patch(0).axis(d).length();
                periods.add(period);
            }
        }
        sector().filter(rotation -> rotation.advance() != 0)
                .ifPresent(rotation -> periods.add(Triples.times(rotation.advance(), rotation.direction())));
        joints.stream()
                .filter(joint -> joint.periodic() && joint.rotation().isEmpty())
                .forEach(joint -> {
                    double[] from = bounds(List.of(joint.first())).lower();
                    double[] to = bounds(List.of(joint.second())).lower();
                    double roundOff = 1e-6 * Triples.distance(from, to);
                    double[] period = IntStream.range(0, 3)
                            .mapToDouble(c -> Math.abs(to[c] - from[c]) < roundOff ? 0 : to[c] - from[c])
                            .toArray();
                    if (periods.stream()
                            .allMatch(known ->
                                    Triples.norm(Triples.cross(known, period)) > roundOff * Triples.norm(known))) {
                        periods.add(period);
                    }
                });
        return periods;
    }

    public Bounds bounds(List<Face> faces) {
        Bounds bounds = new Bounds();
        faces.forEach(face -> bounds.add(patch(face.patch()), face.side()));
        return bounds;
    }

    /** Whether this is one patch with no shape. */
    public boolean isBox() {
        return patches.size() == 1 && patch(0).shape().isEmpty();
    }

    /**
     * Where a point, with a coordinate per direction, lies; empty if it is outside. A curved wall may come from a
     * rounded file, so a point just outside it is taken to lie on it.
     */
    public Optional<Location> locate(List<Double> x) {
        return locate(x, 1e-12).or(() -> locate(x, 1e-5));
    }

    private Optional<Location> locate(List<Double> x, double slack) {
        return IntStream.range(0, patches.size())
                .boxed()
                .flatMap(p -> patch(p).parametersOf(x, slack).map(parameters -> new Location(p, parameters)).stream())
                .findFirst();
    }

    /** The point of a face at fractions of its two parameters. */
    public double[] pointOn(Face face, double first, double second) {
        return patch(face.patch()).position(parametersOn(face, first, second));
    }

    /** The three parameters of that point. */
    public double[] parametersOn(Face face, double first, double second) {
        Patch patch = patch(face.patch());
        int across = face.side().direction();
        double[] fractions = {first, across == 0 ? first : second, second};
        fractions[across] = face.side().isUpper() ? 1 : 0;
        return IntStream.range(0, 3)
                .mapToDouble(d ->
                        patch.axis(d).breakAt(0) + fractions[d] * patch.axis(d).length())
                .toArray();
    }

    /** How far the patch reaches from the middle of a face, along its normal. */
    public double depthAt(Face face) {
        Face opposite = new Face(
                face.patch(), Side.of(face.side().direction(), !face.side().isUpper()));
        return Triples.dot(Triples.minus(pointOn(opposite, 0.5, 0.5), pointOn(face, 0.5, 0.5)), inwardNormal(face));
    }

    /** At the middle of a face. */
    public double[] inwardNormal(Face face) {
        return patch(face.patch()).inwardNormal(face.side(), parametersOn(face, 0.5, 0.5));
    }

    public List<Face> boundary(String name) {
        List<Face> faces = boundaries.get(name);
        if (faces == null) {
            throw new IllegalArgumentException("no boundary is named " + name + "; there are " + boundaries.keySet());
        }
        return faces;
    }

    /**
     * Faces by the coordinate axis that they are normal to, if they are flat and there is one. In a sector only its own
     * axis counts, since the other components mix across the seam.
     */
    public Map<OptionalInt, List<Face>> byNormalAxis(List<Face> faces) {
        Optional<OptionalInt> kept = sector().map(Rotation::coordinate);
        return faces.stream()
                .collect(Collectors.groupingBy(
                        face -> {
                            OptionalInt normal = patch(face.patch()).axisNormalTo(face.side());
                            return kept.orElse(normal).equals(normal) ? normal : OptionalInt.empty();
                        },
                        LinkedHashMap::new,
                        Collectors.toList()));
    }
}
