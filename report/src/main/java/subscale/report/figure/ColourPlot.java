package subscale.report.figure;

import java.awt.Graphics2D;
import java.awt.Polygon;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.plot.XYPlot;

/**
 * An image of a field on axes of equal scale, above its colour bar. All three axes must have both ends.
 *
 * @param colours evenly spaced stops along {@code value}, as {@code #rrggbb}
 * @param curves are drawn over the image. With any, a long domain takes two columns.
 */
public record ColourPlot(Axis x, Axis y, Axis value, List<String> colours, List<Curve> curves) {
    private static final double MOST_HEIGHT = 250;
    private static final double LEAST_SIDE = 30;

    public Figure draw(String name, byte[] png) {
        return draw(name, png, !curves.isEmpty());
    }

    /** A {@code large} figure may be higher than a chart, and take two columns. */
    public Figure draw(String name, byte[] png, boolean large) {
        double aspect = (y.to() - y.from()) / (x.to() - x.from());
        var canvas = new Canvas(name, large && aspect < 0.5);
        double most = large ? 1.5 * MOST_HEIGHT : MOST_HEIGHT;
        double width = Math.rint(Math.max(LEAST_SIDE, Math.min(canvas.room(), most / aspect)));
        double height = Math.rint(Math.max(LEAST_SIDE, Math.min(most, width * aspect)));
        var area = new Rectangle2D.Double(Math.rint(Frame.LEFT + (canvas.room() - width) / 2), 10, width, height);
        canvas.image(png, area);
        var frame = new Frame(scale(x, width), scale(y, height), area);
        drawCurves(canvas.graphics(), frame);
        frame.draw(new XYPlot(), canvas);

        var bar = new Rectangle2D.Double(
                Frame.LEFT + Math.rint((canvas.room() - Frame.WIDTH) / 2),
                Math.ceil(area.getMaxY() + Frame.FOOT + 4),
                Frame.WIDTH,
                12);
        canvas.gradient(colours, bar);
        var blank = new Scale(Label.of(""), false, 0, 1, List.of());
        new Frame(scale(value, Frame.WIDTH), blank, bar).draw(new XYPlot(), canvas);
        return canvas.finish(bar.getMaxY() + Frame.FOOT);
    }

    private void drawCurves(Graphics2D graphics, Frame frame) {
        Rectangle2D area = frame.area();
        for (Curve curve : curves) {
            double[] across = Arrays.stream(curve.x)
                    .map(at -> area.getX() + frame.x().fraction(at) * area.getWidth())
                    .toArray();
            double[] down = Arrays.stream(curve.y)
                    .map(at -> area.getMaxY() - frame.y().fraction(at) * area.getHeight())
                    .toArray();
            var path = new Path2D.Double();
            path.moveTo(across[0], down[0]);
            IntStream.range(1, across.length).forEach(i -> path.lineTo(across[i], down[i]));
            graphics.setPaint(curve.style.colour());
            graphics.setStroke(curve.style.stroke());
            graphics.setClip(curve.style.equals(Style.OUTLINE) ? area : null);
            graphics.draw(path);
            if (curve.style.equals(Style.STREAMLINE)) {
                int middle = across.length / 2;
                var place = AffineTransform.getTranslateInstance(across[middle], down[middle]);
                place.rotate(across[middle] - across[middle - 1], down[middle] - down[middle - 1]);
                graphics.fill(
                        place.createTransformedShape(new Polygon(new int[] {3, -3, -3}, new int[] {0, 2, -2}, 3)));
            }
        }
        graphics.setClip(null);
    }

    private static Scale scale(Axis axis, double length) {
        return Scale.between(axis.label(), axis.from(), axis.to(), length);
    }
}
