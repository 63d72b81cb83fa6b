package subscale.core.physics.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Slot;

/**
 * The coefficients of a system for the unknowns Y. Each is a function of Y, the position and the time, and starts at
 * zero. Row v is the equation of unknown v.
 *
 * <pre>
 * R(Y) = A₀ ∂t Y + A_i ∂_i Y − ∂_i(K_ij ∂_j Y + F_i) − S₁Y − S₀ = 0
 * </pre>
 */
public final class TransportSystem {
    /** One of the matrices. */
    public static final class Matrix {
        private final Expr[][] entries;

        private Matrix(int size) {
            entries = new Expr[size][size];
            Arrays.stream(entries).forEach(row -> Arrays.fill(row, Expr.ZERO));
        }

        /** Adds to an entry. */
        public Matrix add(int row, int column, Expr value) {
            entries[row][column] = entries[row][column].plus(value);
            return this;
        }

        Mat value() {
            return Mat.of(entries.length, (row, column) -> entries[row][column]);
        }
    }

    private final int dimension;
    private final int size;
    private final List<Field> declared = new ArrayList<>();
    private final Matrix a0;
    private final Matrix s1;
    private final Matrix conserving;
    private final List<Matrix> a;
    private final List<Matrix> k;
    private final Expr[] s0;
    private final Expr[][] f;
    private final double[] datums;
    private final List<Integer> vectors = new ArrayList<>();
    private final Map<Integer, List<Integer>> constraints = new TreeMap<>();

    /** {@code components} gives each field's name and its number of unknowns, in order. */
    public TransportSystem(int dimension, Map<String, Integer> components) {
        this.dimension = dimension;
        components.forEach(
                (name, count) -> declared.add(new Field(name, Field.count(declared), count, dimension, true)));
        size = Field.count(declared);
        a0 = new Matrix(size);
        s1 = new Matrix(size);
        conserving = new Matrix(size);
        a = Stream.generate(() -> new Matrix(size)).limit(dimension).toList();
        k = Stream.generate(() -> new Matrix(size))
                .limit((long) dimension * dimension)
                .toList();
        datums = new double[size];
        s0 = new Expr[size];
        Arrays.fill(s0, Expr.ZERO);
        f = Stream.generate(s0::clone).limit(dimension).toArray(Expr[][]::new);
    }

    public int dimension() {
        return dimension;
    }

    /** The number of unknowns. */
    public int size() {
        return size;
    }

    /** The value of an unknown, for use in coefficients. */
    public Expr unknown(int index) {
        return Expr.of(new Slot(Level.STATE, Objects.checkIndex(index, size), Derivative.VALUE));
    }

    public Matrix a0() {
        return a0;
    }

    public Matrix a(int i) {
        return a.get(i);
    }

    public Matrix k(int i, int j) {
        return k.get(Objects.checkIndex(i, dimension) * dimension + Objects.checkIndex(j, dimension));
    }

    public Matrix s1() {
        return s1;
    }

    /** Adds to an entry of S₀. */
    public TransportSystem source(int row, Expr value) {
        s0[row] = s0[row].plus(value);
        return this;
    }

    /** Gives an unknown the same diffusivity in every direction. */
    public TransportSystem diffuse(int unknown, Expr diffusivity) {
        IntStream.range(0, dimension).forEach(i -> k(i, i).add(unknown, unknown, diffusivity));
        return this;
    }

    /** Adds {@code factor} times the material derivative of an unknown, ∂t + u·∇, to an equation. */
    public TransportSystem carry(int row, int unknown, Expr factor, Vec u) {
        a0.add(row, unknown, factor);
        IntStream.range(0, dimension).forEach(i -> a(i).add(row, unknown, factor.times(u.get(i))));
        return this;
    }

    /** Adds to F_i, a flux that is integrated by parts with the diffusive one. */
    void flux(int i, int row, Expr value) {
        f[i][row] = f[i][row].plus(value);
    }

    /** Declares that the unknowns from one on are the Cartesian components of a vector. */
    public void declareVector(int first) {
        vectors.add(first);
    }

    /** The first components of those, and of the fields that are vectors. */
    List<Integer> vectors() {
        return Stream.concat(
                        declared.stream()
                                .filter(field -> field.components() > 1)
                                .map(Field::first),
                        vectors.stream())
                .toList();
    }

    /** Tells what an unknown is counted from. */
    void countFrom(int unknown, double datum) {
        datums[unknown] = datum;
    }

    /** The squared magnitude of the whole field that an unknown belongs to. */
    Expr magnitudeSquared(int v) {
        Field own = declared.get(Field.owners(declared)[v]);
        return Expr.sum(
                own.components(),
                c -> unknown(own.first() + c).plus(datums[own.first() + c]).squared());
    }

    /** L − I, where L combines the equations into conservation laws. */
    Matrix conserving() {
        return conserving;
    }

    /** Makes an unknown a pressure, whose diagonal τ takes the incompressibility correction from its partners. */
    public void constrain(int pressure, List<Integer> partners) {
        constraints.put(pressure, List.copyOf(partners));
    }

    /** The partners of a pressure, and none for another unknown. One without any term of its own is a pressure. */
    public List<Integer> partners(int v) {
        boolean bare = Stream.of(List.of(a0), a, k).flatMap(List::stream).allMatch(m -> m.entries[v][v].is(0));
        return constraints.getOrDefault(v, bare ? coupledTo(v) : List.of());
    }

    /** The other unknowns whose gradient is in the equation of one, and that have its gradient in theirs. */
    public List<Integer> coupledTo(int v) {
        return IntStream.range(0, size)
                .filter(other -> other != v
                        && a.stream().anyMatch(m -> !m.entries[v][other].is(0) && !m.entries[other][v].is(0)))
                .boxed()
                .toList();
    }

    /** The fields. Those evolve whose rate is in an equation. */
    public List<Field> fields() {
        return declared.stream()
                .map(field -> new Field(
                        field.name(),
                        field.first(),
                        field.components(),
                        dimension,
                        Arrays.stream(a0.entries)
                                .flatMap(row -> Arrays.stream(row, field.first(), field.first() + field.components()))
                                .anyMatch(entry -> !entry.is(0))))
                .toList();
    }

    public Optional<Field> field(String name) {
        return fields().stream().filter(field -> field.name().equals(name)).findAny();
    }

    /** All unknowns as one field. */
    Field all() {
        return new Field("Y", 0, size, dimension, true);
    }

    Vec s0() {
        return new Vec(List.of(s0));
    }

    /** K_ij ∂_j Y + F_i. */
    Vec diffusiveFlux(int i) {
        return IntStream.range(0, dimension)
                .mapToObj(j -> k(i, j).value().times(all().partial(j)))
                .reduce(new Vec(List.of(f[i])), Vec::plus);
    }
}
