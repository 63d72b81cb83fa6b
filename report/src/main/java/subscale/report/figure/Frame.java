package subscale.report.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.RectangleInsets;

/** The box of a plot, with ticks pointing inwards on all sides and no grid. */
record Frame(Scale x, Scale y, Rectangle2D area) {
    static final double LEFT = 62;
    static final double WIDTH = Canvas.WIDTH - LEFT - 21;

    /** The room that the numbers and the name of the lower axis take. */
    static final double FOOT = 3.2 * Canvas.EM;

    /** Draws the data of a plot, then the box and its labels. */
    void draw(XYPlot plot, Canvas canvas) {
        plot.setDomainAxis(x.toAxis());
        plot.setRangeAxis(y.toAxis());
        plot.setInsets(RectangleInsets.ZERO_INSETS);
        plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
        plot.setFixedDomainAxisSpace(new AxisSpace());
        plot.setFixedRangeAxisSpace(new AxisSpace());
        plot.setDomainGridlinesVisible(false);
        plot.setRangeGridlinesVisible(false);
        plot.setBackgroundPaint(null);
        plot.setOutlineVisible(false);
        plot.draw(canvas.graphics(), area.getBounds2D(), null, null, null);
        drawBox(canvas.graphics());
        canvas.labelBelow(x, area);
        if (!y.ticks().isEmpty()) {
            canvas.labelLeft(y, area);
        }
    }

    /** One path, which is small and easy to restyle in a drawing program. */
    private void drawBox(Graphics2D graphics) {
        var path = new Path2D.Double(area);
        for (Scale.Tick tick : x.ticks()) {
            double at = area.getX() + x.fraction(tick.value()) * area.getWidth();
            path.append(new Line2D.Double(at, area.getMaxY(), at, area.getMaxY() - tick.length()), false);
            if (!y.ticks().isEmpty()) {
                path.append(new Line2D.Double(at, area.getY(), at, area.getY() + tick.length()), false);
            }
        }
        for (Scale.Tick tick : y.ticks()) {
            double at = area.getMaxY() - y.fraction(tick.value()) * area.getHeight();
            path.append(new Line2D.Double(area.getX(), at, area.getX() + tick.length(), at), false);
            path.append(new Line2D.Double(area.getMaxX(), at, area.getMaxX() - tick.length(), at), false);
        }
        graphics.setPaint(Color.BLACK);
        graphics.setStroke(new BasicStroke(0.8f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_MITER));
        graphics.draw(path);
    }
}
