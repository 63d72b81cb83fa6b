package subscale.report.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;

/**
 * How a curve is drawn. Every colour has a dash pattern or a symbol of its own, so that figures survive in greyscale.
 *
 * @param index which colour, dash pattern and symbol
 */
public record Style(Kind kind, int index) {
    /** A thin grey line, for a law or an exact value. */
    public static final Style GUIDE = new Style(Kind.GUIDE, 0);

    /** The edge of the domain. Like a guide, it does not widen the axes. */
    public static final Style OUTLINE = new Style(Kind.OUTLINE, 0);

    /** A thin line, with an arrowhead where it lies on a picture. */
    public static final Style STREAMLINE = new Style(Kind.STREAMLINE, 0);

    /** The colours of Okabe and Ito, which colour-blind readers can tell apart, with grey for their yellow. */
    private static final int[] COLOURS = {0x0072B2, 0xD55E00, 0x009E73, 0, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x777777};

    private static final float[][] DASHES = {
        {}, {7, 2.5f}, {7, 2, 1.5f, 2}, {1.5f, 2}, {3.5f, 2}, {7, 2, 1.5f, 2, 1.5f, 2}, {12, 3}, {3.5f, 2, 1.5f, 2}
    };

    /** Lines are for our results, and open symbols for other people's. */
    public enum Kind {
        LINE,
        SYMBOLS,
        BLACK_SYMBOLS,
        MARK,
        GUIDE,
        OUTLINE,
        STREAMLINE
    }

    public static Style line(int index) {
        return new Style(Kind.LINE, index);
    }

    /** Symbols in the colour of the line with the same index. */
    public static Style symbols(int index) {
        return new Style(Kind.SYMBOLS, index);
    }

    public static Style blackSymbols(int index) {
        return new Style(Kind.BLACK_SYMBOLS, index);
    }

    /** A filled triangle in the colour of a line, for a point on it. */
    public static Style mark(int index) {
        return new Style(Kind.MARK, index);
    }

    boolean isLine() {
        return kind != Kind.SYMBOLS && kind != Kind.BLACK_SYMBOLS && kind != Kind.MARK;
    }

    Color colour() {
        return switch (kind) {
            case LINE, SYMBOLS, MARK -> new Color(COLOURS[index % COLOURS.length]);
            case BLACK_SYMBOLS, OUTLINE, STREAMLINE -> Color.BLACK;
            case GUIDE -> Color.GRAY;
        };
    }

    Stroke stroke() {
        if (kind != Kind.LINE) {
            return new BasicStroke(kind == Kind.OUTLINE ? 1.3f : 0.7f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
        }
        // A second round of the colours is paired with other dashes.
        float[] dash = DASHES[(index + index / COLOURS.length) % DASHES.length];
        return new BasicStroke(
                1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dash.length == 0 ? null : dash, 0);
    }

    Shape symbol() {
        if (kind == Kind.MARK) {
            return AffineTransform.getScaleInstance(1.5, 1.5).createTransformedShape(polygon(3, -90));
        }
        return switch (index % 6) {
            case 0 -> new Ellipse2D.Double(-2.5, -2.5, 5, 5);
            case 1 -> polygon(4, 45);
            case 2 -> polygon(3, -90);
            case 3 -> polygon(4, 0);
            case 4 -> polygon(3, 90);
            default -> polygon(3, 0);
        };
    }

    private static Shape polygon(int corners, double degrees) {
        var path = new Path2D.Double();
        double radius = 3.1;
        double first = Math.toRadians(degrees);
        path.moveTo(radius * Math.cos(first), radius * Math.sin(first));
        for (int i = 1; i < corners; i++) {
            double angle = first + 2 * Math.PI * i / corners;
            path.lineTo(radius * Math.cos(angle), radius * Math.sin(angle));
        }
        path.closePath();
        return path;
    }
}
