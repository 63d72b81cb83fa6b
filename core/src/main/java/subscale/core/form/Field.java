package subscale.core.form;

import java.util.List;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;

/**
 * A named unknown, scalar or vector, as expressions for writing weak forms.
 *
 * @param first the index of its first component among all scalar fields
 * @param evolves whether it has a rate; one that has none, like the pressure, is taken at its newest value
 */
public record Field(String name, int first, int components, int dimension, boolean evolves, Level level) {
    public Field(String name, int first, int components, int dimension, boolean evolves) {
        this(name, first, components, dimension, evolves, Level.STATE);
    }

    /** The number of scalar fields in a list. */
    public static int count(List<Field> fields) {
        return fields.stream().mapToInt(Field::components).sum();
    }

    /** For each scalar field, the place in a list of the field that it belongs to. */
    public static int[] owners(List<Field> fields) {
        return IntStream.range(0, fields.size())
                .flatMap(k -> IntStream.generate(() -> k).limit(fields.get(k).components))
                .toArray();
    }

    /** For each scalar field, whether it has a rate. */
    public static boolean[] evolving(List<Field> fields) {
        boolean[] evolving = new boolean[count(fields)];
        for (Field field : fields) {
            for (int c = 0; c < field.components; c++) {
                evolving[field.first + c] = field.evolves;
            }
        }
        return evolving;
    }

    /** Formulas where all unknown fields are zero. */
    public static Vec atZero(Vec formulas) {
        return new Vec(Expr.substitute(
                formulas.entries(),
                symbol -> symbol instanceof Slot slot && slot.level() == Level.STATE ? Expr.ZERO : Expr.of(symbol)));
    }

    public Field at(Level other) {
        return new Field(name, first, components, dimension, evolves, other);
    }

    public Field test() {
        return at(Level.TEST);
    }

    /** (w, value): the load of the L2 projection of a value onto this field. */
    public Expr load(Vec value) {
        return test().value().dot(value);
    }

    public Vec value() {
        return derivative(Derivative.VALUE);
    }

    public Expr scalar() {
        return value().get(0);
    }

    public Vec rate() {
        return at(Level.RATE).value();
    }

    /** The gradient of a scalar. */
    public Vec gradient() {
        return Vec.of(dimension, j -> derivative(Derivative.first(j)).get(0));
    }

    /** The gradient of a vector, (∇u)_ij = ∂u_i/∂x_j. */
    public Mat jacobian() {
        return Mat.of(dimension, (i, j) -> derivative(Derivative.first(j)).get(i));
    }

    /** The derivative of each component along one coordinate. */
    public Vec partial(int direction) {
        return derivative(Derivative.first(direction));
    }

    /** (a·∇) of each component. */
    public Vec along(Vec a) {
        return Vec.of(
                components, c -> Expr.sum(dimension, j -> partial(j).get(c).times(a.get(j))));
    }

    public Vec laplacian() {
        return derivative(Derivative.laplacian(dimension));
    }

    private Vec derivative(Derivative derivative) {
        return Vec.of(components, c -> Expr.of(new Slot(level, first + c, derivative)));
    }

    /** ∇× with three components. A field of one component points along z. */
    public Vec curl() {
        return Vec.of(3, i -> inSpace((i + 2) % 3, (i + 1) % 3).minus(inSpace((i + 1) % 3, (i + 2) % 3)));
    }

    private Expr inSpace(int axis, int direction) {
        int component = components == 1 ? axis - 2 : axis;
        return component >= 0 && component < components && direction < dimension
                ? partial(direction).get(component)
                : Expr.ZERO;
    }
}
