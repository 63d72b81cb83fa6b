package subscale.io.hdf5;

/** What a file holds and which revision of its layout, stored as {@code format} and {@code format_version}. */
public record FileFormat(String name, int version) {
    public static final String NAME_KEY = "format";
    public static final String VERSION_KEY = "format_version";
}
