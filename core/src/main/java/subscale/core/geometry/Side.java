package subscale.core.geometry;

/** A side of a patch in its parameter space. */
public enum Side {
    XMIN,
    XMAX,
    YMIN,
    YMAX,
    ZMIN,
    ZMAX;

    public static Side of(int direction, boolean upper) {
        return values()[2 * direction + (upper ? 1 : 0)];
    }

    public int direction() {
        return switch (this) {
            case XMIN, XMAX -> 0;
            case YMIN, YMAX -> 1;
            case ZMIN, ZMAX -> 2;
        };
    }

    public boolean isUpper() {
        return this == XMAX || this == YMAX || this == ZMAX;
    }
}
