package subscale.core.space;

import java.util.function.IntUnaryOperator;

/** A position, or an extent, in a three-dimensional lattice. */
public record Index(int x, int y, int z) {
    public static final Index ORIGIN = new Index(0, 0, 0);

    /** Receives the positions of a lattice. */
    @FunctionalInterface
    public interface Visitor {
        void visit(Index position);
    }

    public static Index of(IntUnaryOperator byDirection) {
        return new Index(byDirection.applyAsInt(0), byDirection.applyAsInt(1), byDirection.applyAsInt(2));
    }

    public int get(int direction) {
        return direction == 0 ? x : direction == 1 ? y : z;
    }

    public Index with(int direction, int value) {
        return of(d -> d == direction ? value : get(d));
    }

    public Index plus(Index other) {
        return new Index(x + other.x, y + other.y, z + other.z);
    }

    public Index minus(Index other) {
        return new Index(x - other.x, y - other.y, z - other.z);
    }

    /** In the order of arrays, whose last index runs fastest. */
    public int[] zyx() {
        return new int[] {z, y, x};
    }

    /** The number of positions in a lattice of this extent. */
    public long volume() {
        return (long) x * y * z;
    }

    /** The number of a position in a lattice of this extent, x running fastest. */
    public long flatten(Index position) {
        return position.x + x * (position.y + (long) y * position.z);
    }

    public Index unflatten(long number) {
        return new Index((int) (number % x), (int) (number / x % y), (int) (number / x / y));
    }

    /** Visits a lattice of this extent in the order of {@link #flatten}. */
    public void forEach(Visitor visitor) {
        for (int k = 0; k < z; k++) {
            for (int j = 0; j < y; j++) {
                for (int i = 0; i < x; i++) {
                    visitor.visit(new Index(i, j, k));
                }
            }
        }
    }
}
