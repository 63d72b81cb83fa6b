package subscale.core.geometry;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Two faces that share their control points: an interface, or a periodic pair if one is a translate or a rotation of
 * the other.
 *
 * @param directions for each direction of the first patch, the one of the second that it runs along
 * @param reversed for each direction of the first patch, whether the second runs the other way; the entry for the
 *     direction normal to the face means nothing
 * @param gap the largest distance between partners before they were joined
 * @param rotation what takes the first face to the second, if that is no translation
 */
public record Joint(
        Face first,
        Face second,
        List<Integer> directions,
        List<Boolean> reversed,
        boolean periodic,
        double gap,
        Optional<Rotation> rotation) {
    public Joint(Face first, Face second, List<Integer> directions, List<Boolean> reversed, boolean periodic) {
        this(first, second, directions, reversed, periodic, 0, Optional.empty());
    }

    public Joint {
        directions = List.copyOf(directions);
        reversed = List.copyOf(reversed);
    }

    /** The same joint, seen from the second face. */
    public Joint inverse() {
        List<Integer> back = IntStream.range(0, 3).mapToObj(directions::indexOf).toList();
        return new Joint(
                second,
                first,
                back,
                back.stream().map(reversed::get).toList(),
                periodic,
                gap,
                rotation.map(Rotation::inverse));
    }

    /** The same joint between parts of its faces. */
    public Joint between(Face from, Face to) {
        return new Joint(from, to, directions, reversed, periodic, gap, rotation);
    }

    Joint withGap(double distance) {
        return new Joint(first, second, directions, reversed, periodic, distance, rotation);
    }

    /** The same faces as the two sides of a sector. */
    public Joint turnedBy(Rotation turn) {
        return new Joint(first, second, directions, reversed, true, gap, Optional.of(turn));
    }
}
