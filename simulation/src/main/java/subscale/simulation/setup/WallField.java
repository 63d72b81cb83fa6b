package subscale.simulation.setup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.PointTree;
import subscale.core.geometry.Side;
import subscale.core.space.Index;

/** What the walls of a flow mean for a point in it: how far away they are, and how they drag the fluid along. */
final class WallField {
    private final List<Face> faces = new ArrayList<>();

    /** The Greville points of all walls at rest, and of each that moves, with the velocity after the position. */
    private final List<PointTree> walls = new ArrayList<>();

    private boolean moving;

    WallField(Setup setup) {
        Mesh mesh = setup.mesh();
        List<double[]> periods = mesh.periods();
        List<double[]> resting = new ArrayList<>();
        setup.boundaries().forEach((name, boundary) -> {
            if (boundary.isWall()) {
                faces.addAll(mesh.boundary(name));
                List<double[]> points = boundary.isWallAtRest() ? resting : new ArrayList<>();
                List<Expr> velocity = boundary.fields().getOrDefault("velocity", List.of());
                mesh.boundary(name).forEach(face -> sample(mesh.patch(face.patch()), face.side(), velocity, points));
                if (!boundary.isWallAtRest()) {
                    moving = true;
                    walls.add(new PointTree(points, periods));
                }
            }
        });
        if (!resting.isEmpty()) {
            walls.add(new PointTree(resting, periods));
        }
    }

    private static void sample(Patch patch, Side side, List<Expr> velocity, List<double[]> points) {
        int across = side.direction();
        Index extent = Index.of(d -> patch.axis(d).functions());
        extent.with(across, 1).forEach(onSide -> {
            Index at = onSide.with(across, side.isUpper() ? extent.get(across) - 1 : 0);
            double[] point = Arrays.copyOf(patch.position(patch.greville(across, at.x(), at.y(), at.z())), 6);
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
