package subscale.core.geometry;

import java.util.Optional;

/** A circular cylinder along z, periodic in that direction, with its axis at (x, y). */
public record RoundDuct(double x, double y, double radius, double length) {
    /** Recognises a pipe, however its mesh was made. A sector of one is none. */
    public static Optional<RoundDuct> of(Mesh mesh) {
        return Optional.of(mesh)
                .filter(some ->
                        some.patches().stream().allMatch(patch -> patch.axis(2).isPeriodic()))
                .filter(some -> some.sector().isEmpty())
                .flatMap(CircularSection::of)
                .filter(section -> section.inner() == 0)
                .map(disc -> new RoundDuct(
                        disc.x(), disc.y(), disc.outer(), mesh.patch(0).axis(2).length()));
    }

    /** The distance of a point from the wall; negative outside. */
    public double fromWall(double... point) {
        return radius - Math.hypot(point[0] - x, point[1] - y);
    }
}
