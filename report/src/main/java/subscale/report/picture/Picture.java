package subscale.report.picture;

import java.util.List;

/**
 * A slice of the flow as an image with no text in it, so that the page can set its own axes and legend.
 *
 * @param name fit for a file name
 * @param quantity what the colours stand for
 * @param png transparent outside the domain
 * @param across the coordinate from left to right
 * @param up the coordinate from bottom to top
 * @param low the value of the first colour, and of all below it
 * @param high the value of the last colour, and of all above it
 * @param colours evenly spaced stops from low to high, as {@code #rrggbb}
 */
@SuppressWarnings("ArrayRecordComponent") // Pictures are never compared.
public record Picture(
        String name,
        String caption,
        String quantity,
        byte[] png,
        Extent across,
        Extent up,
        double low,
        double high,
        List<String> colours) {
    /** The range of the coordinate x, y or z between two edges of the image. */
    public record Extent(String axis, double from, double to) {
        public double length() {
            return to - from;
        }
    }
}
