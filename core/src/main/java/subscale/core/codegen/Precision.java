package subscale.core.codegen;

/** A floating-point type for stored numbers. */
public enum Precision {
    SINGLE,
    DOUBLE;

    /** An array of either type. */
    public interface Reals {
        double get(int index);

        /** Rounds the value if need be. */
        void set(int index, double value);

        /** The {@code float[]} or {@code double[]} itself. */
        Object array();
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record Singles(float[] array) implements Reals {
        @Override
        public double get(int index) {
            return array[index];
        }

        @Override
        public void set(int index, double value) {
            array[index] = (float) value;
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record Doubles(double[] array) implements Reals {
        @Override
        public double get(int index) {
            return array[index];
        }

        @Override
        public void set(int index, double value) {
            array[index] = value;
        }
    }

    public Reals create(int length) {
        return this == SINGLE ? new Singles(new float[length]) : new Doubles(new double[length]);
    }

    public int bytes() {
        return this == SINGLE ? Float.BYTES : Double.BYTES;
    }

    /** The numbers that one pass of a loop takes. */
    public int lanes(Backend backend) {
        return backend == Backend.SIMD ? backend.step() * Double.BYTES / bytes() : 1;
    }

    /** The counterpart of {@link RowLoop#FIRST_ROW}. */
    public int firstRow() {
        return RowLoop.FIRST_ROW * Double.BYTES / bytes();
    }
}
