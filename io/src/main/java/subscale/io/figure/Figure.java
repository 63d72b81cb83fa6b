package subscale.io.figure;

/**
 * A finished figure.
 *
 * @param name the name of its file without {@code .svg}
 * @param svg an {@code svg} element, valid both as a file and inside a page
 */
public record Figure(String name, String svg) {
    /** The attribute of the root element that holds the name. */
    public static final String NAME_ATTRIBUTE = "data-subscale-figure";
}
