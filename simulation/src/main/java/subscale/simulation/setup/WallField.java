package subscale.simulation.setup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.PointTree;
import subscale.core.geometry.Side;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.space.Selection;
import subscale.parallel.exchange.NearbyPoints;
import subscale.parallel.operator.Domain;

/** What the walls of a flow mean for a point in it: how far away they are, and how they drag the fluid along. */
final class WallField {
    private static final int WIDTH = 6;

    private final List<Face> faces = new ArrayList<>();

    /** Nearby Greville points of all walls at rest, and of each that moves, with the velocity after the position. */
    private final List<PointTree> walls = new ArrayList<>();

    private boolean moving;

    /** It answers for the given places only. Collective. */
    WallField(Setup setup, Domain domain, List<double[]> places) {
        Mesh mesh = setup.mesh();
        List<double[]> periods = mesh.periods();
        Consumer<List<double[]>> add = own -> {
            List<double[]> near = NearbyPoints.fetch(domain.ranks(), own, WIDTH, places, periods);
            if (!near.isEmpty()) {
                walls.add(new PointTree(near, periods));
            }
        };
        List<double[]> resting = new ArrayList<>();
        setup.boundaries().forEach((name, boundary) -> {
            if (boundary.isWall()) {
                faces.addAll(mesh.boundary(name));
                List<double[]> points = boundary.isWallAtRest() ? resting : new ArrayList<>();
                List<Expr> velocity = boundary.fields().getOrDefault("velocity", List.of());
                for (Face face : mesh.boundary(name)) {
                    domain.space().blocks().stream()
                            .filter(block -> block.block().touches(mesh, face))
                            .forEach(block -> sample(block, face.side(), velocity, points));
                }
                if (!boundary.isWallAtRest()) {
                    moving = true;
                    add.accept(points);
                }
            }
        });
        add.accept(resting);
    }

    private static void sample(LocalBlock block, Side side, List<Expr> velocity, List<double[]> points) {
        Patch patch = block.patch();
        int across = side.direction();
        Selection own = Selection.homedIn(block);
        own.extent().with(across, 1).forEach(onSide -> {
            Index at = own.function(onSide)
                    .with(across, side.isUpper() ? patch.axis(across).functions() - 1 : 0);
            double[] point = Arrays.copyOf(patch.position(patch.greville(across, at.x(), at.y(), at.z())), WIDTH);
            List<Coordinate> axes = List.of(Coordinate.X, Coordinate.Y, Coordinate.Z);
            for (int c = 0; c < velocity.size(); c++) {
                point[3 + c] =
                        velocity.get(c).evaluate(symbol -> symbol == Coordinate.T ? 0 : point[axes.indexOf(symbol)]);
            }
            points.add(point);
        });
    }

    List<Face> faces() {
        return faces;
    }

    /** Infinite if there is no wall. */
    double distance(double[] x) {
        return walls.stream()
                .mapToDouble(wall -> wall.nearest(x).distance())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The walls' velocities, weighted by their inverse distances. Between two planes that is Couette flow. */
    double[] drag(double[] x) {
        double[] u = new double[3];
        double weights = 0;
        for (PointTree wall : moving ? walls : List.<PointTree>of()) {
            PointTree.Neighbour nearest = wall.nearest(x);
            double weight = 1 / Math.max(1e-100, nearest.distance());
            weights += weight;
            double share = weight / weights;
            Arrays.setAll(u, c -> u[c] + share * (nearest.point()[3 + c] - u[c]));
        }
        return u;
    }
}
