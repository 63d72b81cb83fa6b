package subscale.report.figure;

import java.awt.geom.Rectangle2D;
import java.util.List;
import org.jfree.chart.plot.XYPlot;

/**
 * An image of a field on axes of equal scale, above its colour bar. All three axes must have both ends.
 *
 * @param colours evenly spaced stops along {@code value}, as {@code #rrggbb}
 */
public record ColourPlot(Axis x, Axis y, Axis value, List<String> colours) {
    private static final double MOST_HEIGHT = 250;
    private static final double LEAST_SIDE = 30;

    public Figure draw(String name, byte[] png) {
        var canvas = new Canvas(name);
        double aspect = (y.to() - y.from()) / (x.to() - x.from());
        double width = Math.rint(Math.max(LEAST_SIDE, Math.min(Frame.WIDTH, MOST_HEIGHT / aspect)));
        double height = Math.rint(Math.max(LEAST_SIDE, Math.min(MOST_HEIGHT, width * aspect)));
        var area = new Rectangle2D.Double(Math.rint(Frame.LEFT + (Frame.WIDTH - width) / 2), 10, width, height);
        canvas.image(png, area);
        new Frame(scale(x, width), scale(y, height), area).draw(new XYPlot(), canvas);

        var bar = new Rectangle2D.Double(Frame.LEFT, Math.ceil(area.getMaxY() + Frame.FOOT + 4), Frame.WIDTH, 12);
        canvas.gradient(colours, bar);
        var blank = new Scale(Label.of(""), false, 0, 1, List.of());
        new Frame(scale(value, Frame.WIDTH), blank, bar).draw(new XYPlot(), canvas);
        return canvas.finish(bar.getMaxY() + Frame.FOOT);
    }

    private static Scale scale(Axis axis, double length) {
        return Scale.between(axis.label(), axis.from(), axis.to(), length);
    }
}
