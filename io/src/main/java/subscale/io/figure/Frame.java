package subscale.io.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Rectangle2D;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.RectangleInsets;

/** The box of a plot, with ticks pointing inwards on all sides and no grid. */
record Frame(Scale x, Scale y, Rectangle2D area) {
    static final double LEFT = 62;
    static final double WIDTH = Canvas.WIDTH - LEFT - 16;

    /** The room that the numbers and the name of the lower axis take. */
    static final double FOOT = 3.2 * Canvas.EM;

    /** Draws the data of a plot, then the box and its labels. */
    void draw(XYPlot plot, Canvas canvas) {
        for (int side = 0; side < 2; side++) {
            plot.setDomainAxis(side, x.toAxis());
            plot.setRangeAxis(side, y.toAxis());
        }
        plot.setInsets(RectangleInsets.ZERO_INSETS);
        plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
        plot.setFixedDomainAxisSpace(new AxisSpace());
        plot.setFixedRangeAxisSpace(new AxisSpace());
        plot.setDomainGridlinesVisible(false);
        plot.setRangeGridlinesVisible(false);
        plot.setBackgroundPaint(null);
        plot.setOutlinePaint(Color.BLACK);
        plot.setOutlineStroke(new BasicStroke(0.8f));
        plot.draw(canvas.graphics(), area.getBounds2D(), null, null, null);
        canvas.labelBelow(x, area);
        if (!y.ticks().isEmpty()) {
            canvas.labelLeft(y, area);
        }
    }
}
