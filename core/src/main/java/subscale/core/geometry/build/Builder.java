package subscale.core.geometry.build;

/** A ready-made domain. Each kind is a record of its dimensions. */
public interface Builder {
    /** The patches, joined and named, with their elements. */
    CoarseMesh layout();
}
