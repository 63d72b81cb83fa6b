package subscale.core.geometry.build;

/** A ready-made domain. Each kind is a record of its dimensions. */
public interface Builder {
    /** The patches, joined and named, with their elements. */
    CoarseMesh layout();

    /** The same for splines of a degree, in which a curve that NURBS cannot hold is then fitted. */
    default CoarseMesh layout(int degree) {
        return layout();
    }

    default int dimension() {
        return 2;
    }
}
