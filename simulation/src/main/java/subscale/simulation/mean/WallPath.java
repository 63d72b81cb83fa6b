package subscale.simulation.mean;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Triples;

/** A curve along a wall, in the direction of the stream. A body has two, from its front to its rear. */
final class WallPath {
    /** A site where one face sees it; a periodic seam is seen twice. The tangent points along the curve. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Node(int site, double[] position, double[] tangent) {}

    /** Where the skin friction changes sign, as a coordinate with its standard error. */
    record Crossing(double place, double error) {}

    /** A stretch of reversed flow. One that reaches an end of the wall lacks that crossing. */
    record Bubble(Optional<Crossing> separation, Optional<Crossing> reattachment, double length) {}

    private enum Course {
        OPEN,
        FIRST_SIDE,
        SECOND_SIDE
    }

    private final List<Node> nodes;
    private final Course course;

    private WallPath(List<Node> nodes, Course course) {
        this.nodes = nodes;
        this.course = course;
    }

    static WallPath open(List<Node> nodes) {
        return new WallPath(nodes, Course.OPEN);
    }

    /** Joins the curves of some faces where they meet. */
    static List<WallPath> joining(List<List<Node>> pieces, MainStream stream) {
        List<List<Node>> rest = new ArrayList<>(pieces);
        List<WallPath> paths = new ArrayList<>();
        while (!rest.isEmpty()) {
            List<Node> curve = new ArrayList<>(rest.remove(0));
            extend(curve, rest);
            curve = reversed(curve);
            extend(curve, rest);
            paths.addAll(
                    curve.size() > 2 && meet(curve, curve)
                            ? sides(curve, stream)
                            : List.of(open(isUpstream(curve, stream) ? reversed(curve) : curve)));
        }
        return paths;
    }

    private static void extend(List<Node> curve, List<List<Node>> rest) {
        for (int i = 0; i < rest.size(); i++) {
            List<Node> next = meet(curve, rest.get(i)) ? rest.get(i) : reversed(rest.get(i));
            if (meet(curve, next)) {
                curve.addAll(next.subList(next.get(0).site == last(curve).site ? 1 : 0, next.size()));
                rest.remove(i);
                i = -1;
            }
        }
    }

    /** Whether one curve ends where another starts, and not a period away from it. */
    private static boolean meet(List<Node> before, List<Node> after) {
        Node end = last(before);
        return end.site == after.get(0).site
                && Triples.distance(end.position, after.get(0).position) <= 0.01 * length(before);
    }

    private static Node last(List<Node> curve) {
        return curve.get(curve.size() - 1);
    }

    private static double length(List<Node> curve) {
        return IntStream.range(1, curve.size())
                .mapToDouble(i -> Triples.distance(curve.get(i - 1).position, curve.get(i).position))
                .sum();
    }

    private static List<Node> reversed(List<Node> curve) {
        List<Node> back = new ArrayList<>();
        for (int i = curve.size() - 1; i >= 0; i--) {
            back.add(new Node(curve.get(i).site, curve.get(i).position, Triples.times(-1, curve.get(i).tangent)));
        }
        return back;
    }

    /** A wall that turns back, or stands across the stream, starts at the inlet, or else at its lower end. */
    private static boolean isUpstream(List<Node> curve, MainStream stream) {
        double[] first = curve.get(0).position;
        double[] chord = Triples.minus(last(curve).position, first);
        double along = Triples.dot(chord, stream.direction());
        if (Math.abs(along) > 0.3 * length(curve)) {
            return along < 0;
        }
        return stream.inlet()
                .map(inlet -> Triples.distance(inlet, last(curve).position) < Triples.distance(inlet, first))
                .orElse(Triples.dot(chord, new double[] {1, 0.5, 0.25}) < 0);
    }

    /** The side that the lift points to comes first. */
    private static List<WallPath> sides(List<Node> closed, MainStream stream) {
        double[] downstream = Math.abs(stream.direction()[2]) > 0.999 ? new double[] {1, 0, 0} : stream.direction();
        Comparator<Node> along = Comparator.comparingDouble(node -> Triples.dot(node.position, downstream));
        List<Node> loop = new ArrayList<>(closed.subList(1, closed.size()));
        Collections.rotate(loop, -loop.indexOf(Collections.min(loop, along)));
        int rear = loop.indexOf(Collections.max(loop, along));
        loop.add(loop.get(0));
        List<List<Node>> sides = Stream.of(loop.subList(0, rear + 1), reversed(loop.subList(rear, loop.size())))
                .sorted(Comparator.comparingDouble(side -> -side.stream()
                        .mapToDouble(node -> Triples.dot(node.position, stream.lift()))
                        .average()
                        .orElseThrow()))
                .toList();
        return List.of(new WallPath(sides.get(0), Course.FIRST_SIDE), new WallPath(sides.get(1), Course.SECOND_SIDE));
    }

    /** Its sites in the order of the wall's file, which goes on round a body. */
    IntStream rows() {
        return (course == Course.SECOND_SIDE ? reversed(nodes) : nodes).stream().mapToInt(Node::site);
    }

    /** The front and the rear of a body belong to both sides, and so have no direction of their own. */
    private List<Node> own() {
        return course == Course.OPEN ? nodes : nodes.subList(1, Math.max(1, nodes.size() - 1));
    }

    void forEachNode(Consumer<Node> visitor) {
        own().forEach(visitor);
    }

    List<Bubble> bubbles(IntToDoubleFunction friction, IntToDoubleFunction error, int axis) {
        List<Node> curve = own();
        List<Bubble> bubbles = new ArrayList<>();
        Optional<Crossing> separation = Optional.empty();
        double length = 0;
        for (int i = 1; i < curve.size(); i++) {
            Node from = curve.get(i - 1);
            Node to = curve.get(i);
            double before = friction.applyAsDouble(from.site);
            double after = friction.applyAsDouble(to.site);
            double distance = Triples.distance(from.position, to.position);
            if ((before < 0) != (after < 0)) {
                double share = before / (before - after);
                double run = to.position[axis] - from.position[axis];
                Optional<Crossing> crossing = Optional.of(new Crossing(
                        from.position[axis] + share * run,
                        Math.abs(run / (before - after))
                                * ((1 - share) * error.applyAsDouble(from.site)
                                        + share * error.applyAsDouble(to.site))));
                if (before < 0) {
                    bubbles.add(new Bubble(separation, crossing, length + share * distance));
                }
                separation = crossing;
                length = (1 - share) * distance;
            } else {
                length += distance;
            }
        }
        if (curve.size() > 1 && friction.applyAsDouble(last(curve).site) < 0) {
            // On a periodic wall, the bubble at the end goes on as the one at the start.
            boolean wraps = last(curve).site == curve.get(0).site && !bubbles.isEmpty();
            Bubble rest = wraps ? bubbles.remove(0) : new Bubble(Optional.empty(), Optional.empty(), 0);
            bubbles.add(new Bubble(separation, rest.reattachment, length + rest.length));
        }
        return bubbles;
    }
}
