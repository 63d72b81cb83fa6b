package subscale.parallel.precondition.split;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Mesh;
import subscale.parallel.exchange.Route;
import subscale.parallel.operator.Domain;

/** The way of a vector through the lines of each direction in turn. Line solvers on one domain share it. */
final class LineLayout {
    private final Domain domain;
    private final Lines[] stages;
    private final Route[] routes;
    private final int[] onJoints;
    private final Route jointPoints;
    private final int exit;
    private final Route toPoints;
    private final double[] sums;
    private final int[] summed;

    /** The items that are images, in the first stage and in the last. */
    private final int[] firstImages;

    private final int[] lastImages;

    /** Collective. */
    LineLayout(Domain domain) {
        this.domain = domain;
        Mesh mesh = domain.mesh();
        // Lines that end at joints are visited twice, so they come last. So does y, which the partition cuts first.
        stages = Stream.of(2, 0, 1)
                .filter(d -> d < mesh.dimension())
                .sorted(Comparator.comparing(d -> isJoined(mesh, d)))
                .map(d -> new Lines(domain, d))
                .toArray(Lines[]::new);
        exit = (int) Math.min(
                stages.length - 1,
                Arrays.stream(stages)
                        .filter(lines -> !isJoined(mesh, lines.direction()))
                        .count());
        routes = IntStream.range(0, stages.length)
                .mapToObj(s -> s == 0 ? stages[0].fromPoints() : stages[s].from(stages[s - 1]))
                .toArray(Route[]::new);
        Lines last = stages[stages.length - 1];
        firstImages = stages[0].images();
        lastImages = last.images();
        onJoints = last.onJoints();
        jointPoints = last.fromPoints(onJoints);
        toPoints = stages[exit].toPoints();
        sums = domain.vectors().create();
        double[] ones = new double[last.values().length];
        Arrays.fill(ones, 1);
        jointPoints.addBackward(ones, sums);
        summed =
                IntStream.range(0, sums.length).filter(entry -> sums[entry] > 0).toArray();
    }

    private static boolean isJoined(Mesh mesh, int direction) {
        return mesh.joints().stream()
                .flatMap(joint -> Stream.of(joint.first(), joint.second()))
                .anyMatch(face -> face.side().direction() == direction);
    }

    Domain domain() {
        return domain;
    }

    int stages() {
        return stages.length;
    }

    Lines lines(int stage) {
        return stages[stage];
    }

    /** The route to a stage from the one before, or from the points of a vector. */
    Route routeTo(int stage) {
        return routes[stage];
    }

    /** The stage that a solution is taken from: the first whose lines end at joints, or else the last. */
    int exit() {
        return exit;
    }

    /** Copies the items of that stage to a vector, ghosts included. Collective. */
    void toPoints(double[] items, double[] vector) {
        toPoints.forward(items, vector);
        domain.space().images().fill(vector);
    }

    /** Turns the vectors at the images of the first stage, which come from their sources. */
    void turnFirst(double[] items) {
        turn(firstImages, items);
    }

    /** The same in the last stage. */
    void turnLast(double[] items) {
        turn(lastImages, items);
    }

    private void turn(int[] images, double[] items) {
        for (int item : images) {
            domain.space().images().turn(items, item * domain.space().fields());
        }
    }

    /** Turns the vectors at the images of the last stage back to their sources. */
    void turnLastBack(double[] items) {
        for (int item : lastImages) {
            domain.space().images().turnBack(items, item * domain.space().fields(), 1);
        }
    }

    /** The same for the diagonals of matrices. */
    void turnDiagonalsBack(double[] items) {
        for (int item : lastImages) {
            domain.space()
                    .images()
                    .turnDiagonalBack(items, item * domain.space().fields());
        }
    }

    /** The items of the last stage that patches share. Read only. */
    int[] onJoints() {
        return onJoints;
    }

    /** Gives each shared item of the last stage the sum over its copies. Collective. */
    void sumOnJoints(double[] items) {
        for (int entry : summed) {
            sums[entry] = 0;
        }
        jointPoints.addBackward(items, sums);
        jointPoints.forward(sums, items);
    }
}
