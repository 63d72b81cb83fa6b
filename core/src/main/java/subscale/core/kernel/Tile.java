package subscale.core.kernel;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.stream.IntStream;
import subscale.core.codegen.Backend;
import subscale.core.codegen.RowLoop;
import subscale.core.form.Level;
import subscale.core.space.Index;

/**
 * The points that a {@link Sweep} holds at one moment: a short run of elements along x, one element wide in y and z.
 * Each quantity is a row ordered [qz][qy][qx][lane], where a lane is an element, so SIMD runs across elements whatever
 * the degree. Lanes past the last element repeat it and have zero weight.
 */
public final class Tile {
    /** Few enough points for a sweep's rings to stay in the second-level cache, enough for long loops. */
    private static final int POINTS = 450;

    private static final int MOST_LANES = 64;

    private Region region;
    private final AxisTable[] axes;
    private final AxisTable[] lowered;
    private final AxisTable[] trimmed;
    private final IdentityHashMap<AxisTable, Weights> forward = new IdentityHashMap<>();
    private final IdentityHashMap<AxisTable, Weights> backward = new IdentityHashMap<>();
    private final int outputs;
    private final int lanes;
    private double[] work = {};
    private boolean sweeping;
    private int number;
    private int firstX;
    private int elementY;
    private int elementZ;

    Tile(Region region, int outputs) {
        this.region = region;
        this.outputs = outputs;
        axes = new AxisTable[] {region.table(0), region.table(1), region.table(2)};
        lowered = Arrays.stream(axes).map(AxisTable::lowered).toArray(AxisTable[]::new);
        trimmed = Arrays.stream(axes).map(AxisTable::trimmed).toArray(AxisTable[]::new);
        int elements = region.elements().extent().x();
        int runs = ceilDiv(elements, mostLanes(region));
        lanes = ceilDiv(ceilDiv(elements, runs), Backend.lanes()) * Backend.lanes();
    }

    static int mostLanes(Region region) {
        int vectors = Math.min(MOST_LANES, POINTS / pointsPerElement(region)) / Backend.lanes();
        return Math.max(1, vectors) * Backend.lanes();
    }

    private static int pointsPerElement(Region region) {
        return region.rules().get(0).size()
                * region.rules().get(1).size()
                * region.rules().get(2).size();
    }

    private static int ceilDiv(int a, int b) {
        return (a + b - 1) / b;
    }

    /** Moves on to a region of the same layout. */
    @SuppressWarnings("ReferenceEquality") // Each sweep holds one region, and comparing their parts would be slow.
    void enter(Region twin) {
        if (sweeping && twin != region) {
            throw new IllegalStateException("a sweep was used in the middle of its twin, with which it shares a tile");
        }
        region = twin;
    }

    /** While the tiles of a region are gone through, no twin may be entered. */
    void sweeping(boolean now) {
        sweeping = now;
    }

    /** Tiles are numbered with z running fastest, then y, then x. */
    void moveTo(int newNumber) {
        number = newNumber;
        firstX = axes[0].from() + number / span(2) / span(1) * lanes;
        elementY = axes[1].from() + number / span(2) % span(1);
        elementZ = axes[2].from() + number % span(2);
    }

    public Region region() {
        return region;
    }

    public AxisTable axis(int direction) {
        return axes[direction];
    }

    /** The table of one scalar field's basis. */
    AxisTable axis(int direction, int field) {
        return (region.block().patch().isLowered(field, direction) ? lowered : axes)[direction];
    }

    /** The matrices of one scalar field, or of the shape, by direction. Fields with the same basis share them. */
    Weights[] weights(FieldPass.Rows rows) {
        boolean tests = rows.level() == Level.TEST;
        return IntStream.range(0, 3)
                .mapToObj(d -> (tests ? backward : forward)
                        .computeIfAbsent(
                                rows.level() == Level.SHAPE
                                                || axis(d, rows.field()).isLowered()
                                        ? trimmed[d]
                                        : axes[d],
                                axis -> new Weights(axis, d == 0 ? lanes : 0, !tests)))
                .toArray(Weights[]::new);
    }

    /** How many tiles come before this one in a sweep. */
    int number() {
        return number;
    }

    /** How many tiles a sweep has. */
    int count() {
        return ceilDiv(span(0), lanes) * span(1) * span(2);
    }

    private int span(int direction) {
        return axes[direction].to() - axes[direction].from();
    }

    /** The number of lanes, padding included. */
    public int lanes() {
        return lanes;
    }

    /** The number of lanes that hold an element of their own. */
    public int elements() {
        return Math.min(lanes, axes[0].to() - firstX);
    }

    public int elementX(int lane) {
        return Math.min(firstX + lane, axes[0].to() - 1);
    }

    public int elementY() {
        return elementY;
    }

    public int elementZ() {
        return elementZ;
    }

    /** The place of the first lane's element among those of the whole block, x running fastest. */
    int firstInBlock() {
        Index from = region.block().block().from();
        Index to = region.block().block().to();
        return firstX
                - from.x()
                + (to.x() - from.x()) * (elementY - from.y() + (to.y() - from.y()) * (elementZ - from.z()));
    }

    /** The number of points with the same y and z. */
    public int lineLength() {
        return lanes * axes[0].points();
    }

    /** The number of points with the same z. */
    public int planeLength() {
        return lineLength() * axes[1].points();
    }

    public int length() {
        return planeLength() * axes[2].points();
    }

    /** The array that holds the rows of the sweep's expressions. A sweep that is read by chunks needs none. */
    public double[] work() {
        if (work.length == 0) {
            work = new double[outputAt(outputs)];
        }
        return work;
    }

    /** Where the row of one of the sweep's expressions starts. */
    public int outputAt(int output) {
        return RowLoop.FIRST_ROW + output * length();
    }
}
