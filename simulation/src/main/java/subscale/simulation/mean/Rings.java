package subscale.simulation.mean;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.CircularSection;
import subscale.core.geometry.Location;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Rotation;
import subscale.core.geometry.Triples;
import subscale.core.space.ControlNet;
import subscale.core.space.LocalSpace;

/** The circles about the centre of a section that stand for an average over the azimuth. */
record Rings(Mesh mesh, CircularSection section) {
    private static final int FEWEST_RAYS = 37;

    /** More than a point is moved to find it in a section that is not quite round, over the radius. */
    private static final double MARGIN = 0.01;

    /** Receives a point of a ring, and how far round the ring it is from the first. */
    @FunctionalInterface
    interface Visitor {
        void visit(Location point, double angle);
    }

    /** One more than there are elements around, so that the rays meet every part of an element. */
    int rays() {
        return Math.max(FEWEST_RAYS, section.elementsAround(mesh) + 1);
    }

    /** The box that holds a rank's elements, by the convex hull of their control points. */
    static Bounds around(LocalSpace space) {
        Bounds bounds = new Bounds();
        double[] points = ControlNet.positions(space);
        for (int at = 0; at < points.length; at += 3) {
            bounds.add(points[at], points[at + 1], 0);
        }
        return bounds;
    }

    /** Visits the points of the ring through a point, but for those that are clearly outside a box in x and y. In a sector they cover one period. */
    void forEach(double radius, double start, double z, int rays, Bounds box, Visitor visitor) {
        double span = mesh.sector().map(Rotation::angle).orElse(2 * Math.PI);
double first = mesh.sector().isPresent() ? section.angle(mesh.middleOfSector()) - span / 2 + span / rays / 2 - start : 0;
for (int ray = 0; ray < rays; ray++) {
double angle = first + span * ray / rays;
if (periodsAway(angle).anyMatch(there -> box.holds(section.point(radius, start + there, 0), MARGIN * section.outer()))) {
locate(radius, start, angle, z).ifPresent(found -> visitor.visit(found.point, found.angle));
}
        }
    }

    private record Found(Location point, double angle) {}

    /** A sector whose sides are not radial may have a point some periods away. The nearest come first. */
private DoubleStream periodsAway(double angle) {
        double span = mesh.sector().map(Rotation::angle).orElse(0.0);
        int most = span == 0 ? 0 : (int) Math.ceil(Math.PI / span);
        return IntStream.rangeClosed(0, 2 * most)
                .mapToDouble(k -> angle + span * (k % 2 == 0 ? k / 2 : -(k + 1) / 2));
}

/** The point at an angle from another. */
private Optional<Found> locate(double radius, double start, double angle, double z) {
return periodsAway(angle).boxed()
                .flatMap(there ->
                        section.locate(mesh, radius, start + there, z).map(point -> new Found(point, there)).stream())
                .findFirst();
    }

    /** Radii from the inside out, which divide each element along a ray into equal parts. */
    double[] radii(int perElement) {
        List<Double> breaks = new ArrayList<>(List.of(section.outer()));
        double gap = section.outer() - section.inner();
        for (double r = section.outer(); r > section.inner(); ) {
            double step = size(r - 1e-6 * gap);
            r = r - 1.3 * step < section.inner() ? section.inner() : r - step;
            breaks.add(0, r);
        }
        return IntStream.rangeClosed(0, (breaks.size() - 1) * perElement)
                .mapToDouble(i -> i % perElement == 0
                        ? breaks.get(i / perElement)
                        : breaks.get(i / perElement)
                                + (breaks.get(i / perElement + 1) - breaks.get(i / perElement))
                                        * (i % perElement)
                                        / perElement)
                .toArray();
    }

    /** The radial extent of the element at a radius, on a ray through the mesh. */
    private double size(double radius) {
        double start = section.angle(
                mesh.pointOn(mesh.boundaries().values().iterator().next().get(0), 0.5, 0.5));
        Found found = locate(radius, start, 0, mesh.patch(0).axis(2).breakAt(0)).orElseThrow();
        double angle = start + found.angle;
        Location point = found.point;
        Patch patch = mesh.patch(point.patch());
        double[] at =
                point.parameters().stream().mapToDouble(Double::doubleValue).toArray();
        return IntStream.range(0, 2)
                .mapToObj(d -> patch.elementEnds(d, at))
                .mapToDouble(ends -> Math.abs(Triples.turned(Triples.minus(ends[1], ends[0]), -angle)[0]))
                .max()
                .orElseThrow();
    }
}
