package subscale.core.geometry;

import static subscale.core.geometry.Shape.WEIGHT;
import static subscale.core.geometry.Shape.WIDTH;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/** One knot span of a shape in every direction. The map is smooth on it. */
record Cell(Shape shape, int i, int j, int k) {
    /** Sees one point of a rule. The arrays are reused; in two dimensions the third tangent is the unit vector in z. */
    interface Visitor {
        void visit(double[] position, double[][] tangents, double weight);
    }

    static List<Cell> of(Shape shape) {
        return between(
                shape,
                new int[3],
                shape.axes().stream().mapToInt(Basis::elements).toArray());
    }

    private static List<Cell> between(Shape shape, int[] from, int[] to) {
        List<Cell> cells = new ArrayList<>();
        for (int k = from[2]; k < to[2]; k++) {
            for (int j = from[1]; j < to[1]; j++) {
                for (int i = from[0]; i < to[0]; i++) {
                    cells.add(new Cell(shape, i, j, k));
                }
            }
        }
        return cells;
    }

    static List<Cell> on(Shape shape, Side side) {
        int[] from = new int[3];
        int[] to = shape.axes().stream().mapToInt(Basis::elements).toArray();
        from[side.direction()] = side.isUpper() ? to[side.direction()] - 1 : 0;
        to[side.direction()] = from[side.direction()] + 1;
        return between(shape, from, to);
    }

    int element(int direction) {
        return direction == 0 ? i : direction == 1 ? j : k;
    }

    /** The parameters at a point of the reference element. */
    double[] parameters(double... xi) {
        return new double[] {
            shape.axis(0).position(i, xi[0]),
            shape.axis(1).position(j, xi[1]),
            shape.axis(2).position(k, xi[2])
        };
    }

    /** The box around the control points, which holds the cell since the weights are positive. */
    Bounds hull() {
        Bounds hull = new Bounds();
        double[] net = net();
        for (int at = 0; at < net.length; at += WIDTH) {
            double w = net[at + WEIGHT];
            hull.add(net[at] / w, net[at + 1] / w, net[at + 2] / w);
        }
        return hull;
    }

    private double[] net() {
        double[] net = new double[WIDTH * order(0) * order(1) * order(2)];
        int at = 0;
        for (int c = shape.axis(2).first(k); c < shape.axis(2).end(k); c++) {
            for (int b = shape.axis(1).first(j); b < shape.axis(1).end(j); b++) {
                for (int a = shape.axis(0).first(i); a < shape.axis(0).end(i); a++) {
                    for (int entry = 0; entry < WIDTH; entry++) {
                        net[at++] = shape.net(a, b, c, entry);
                    }
                }
            }
        }
        return net;
    }

    private int order(int direction) {
        return shape.axis(direction).degree() + 1;
    }

    /** Visits the tensor product of a rule per direction, contracting the net one direction at a time. */
    void visit(IntFunction<Rule> ruleOfDirection, Visitor visitor) {
        boolean flat = shape.dimension() == 2;
        Table u = table(0, ruleOfDirection.apply(0));
        Table v = table(1, ruleOfDirection.apply(1));
        Table w = table(2, flat ? Rule.end(false) : ruleOfDirection.apply(2));
        double[] net = net();
        // In each of these the value is followed by the derivatives along the directions contracted so far.
        double[][] plane = new double[2][WIDTH * order(0) * order(1)];
        double[][] line = new double[3][WIDTH * order(0)];
        double[][] point = new double[4][WIDTH];
        double[] position = new double[3];
        double[][] tangents = new double[3][3];
        for (int c = 0; c < w.weights.length; c++) {
            w.contract(c, new double[][] {net}, plane);
            for (int b = 0; b < v.weights.length; b++) {
                v.contract(b, plane, line);
                for (int a = 0; a < u.weights.length; a++) {
                    u.contract(a, line, point);
                    for (int x = 0; x < 3; x++) {
                        position[x] = point[0][x] / point[0][WEIGHT];
                        for (int d = 0; d < 3; d++) {
                            tangents[d][x] = (point[d + 1][x] - position[x] * point[d + 1][WEIGHT]) / point[0][WEIGHT];
                        }
                    }
                    if (flat) {
                        tangents[2][2] = 1;
                    }
                    visitor.visit(position, tangents, u.weights[a] * v.weights[b] * w.weights[c]);
                }
            }
        }
    }

    private Table table(int direction, Rule rule) {
        Basis axis = shape.axis(direction);
        int element = element(direction);
        Table table = new Table(rule.size());
        for (int q = 0; q < rule.size(); q++) {
            double at = axis.position(element, rule.point(q));
            table.values[q] = axis.evaluate(element, at, 0);
            table.slopes[q] = axis.evaluate(element, at, 1);
            table.weights[q] = rule.weight(q, axis.width(element));
        }
        return table;
    }

    /** The functions of one direction at the points of a rule. */
    private static final class Table {
        private final double[][] values;
        private final double[][] slopes;
        private final double[] weights;

        Table(int points) {
            values = new double[points][];
            slopes = new double[points][];
            weights = new double[points];
        }

        void contract(int q, double[][] from, double[][] to) {
            combine(values[q], from[0], to[0]);
            combine(slopes[q], from[0], to[1]);
            for (int derivative = 1; derivative < from.length; derivative++) {
                combine(values[q], from[derivative], to[derivative + 1]);
            }
        }

        private static void combine(double[] factors, double[] from, double[] to) {
            for (int at = 0; at < to.length; at++) {
                double sum = 0;
                for (int a = 0; a < factors.length; a++) {
                    sum += factors[a] * from[a * to.length + at];
                }
                to[at] = sum;
            }
        }
    }
}
