package subscale.parallel.comm;

/** The piece of an array that one message carries. It is reused, so that messages allocate nothing. */
public final class Payload {
    private double[] array = PairwiseCommunicator.NOTHING;
    private int offset;
    private int length;

    void set(double[] values, int first, int count) {
        array = values;
        offset = first;
        length = count;
    }

    public double[] array() {
        return array;
    }

    public int offset() {
        return offset;
    }

    /** Zero means no message. */
    public int length() {
        return length;
    }
}
