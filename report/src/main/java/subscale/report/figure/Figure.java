package subscale.report.figure;

/**
 * A finished figure.
 *
 * @param name the name of its file without {@code .svg}
 * @param svg an {@code svg} element, valid both as a file and inside a page
 * @param wide whether it takes two columns
 */
public record Figure(String name, String svg, boolean wide) {}
