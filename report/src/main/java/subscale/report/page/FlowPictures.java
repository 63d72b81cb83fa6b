package subscale.report.page;

import subscale.report.figure.Axis;
import subscale.report.figure.ColourPlot;
import subscale.report.figure.Label;
import subscale.report.picture.Picture;
import subscale.report.picture.Pictures;

/** Slices through the newest snapshot of each run. */
final class FlowPictures {
    private FlowPictures() {}

    static void addTo(Page page, Subject subject) {
        for (Run run : subject.runs()) {
            for (Picture picture :
                    Pictures.of(run.folder(), run.isSteady(), run.isChannel() ? run.last("re_tau") : Double.NaN)) {
                var plot = new ColourPlot(
                        axis(picture.across()),
                        axis(picture.up()),
                        Axis.linear(Label.plain(picture.quantity())).between(picture.low(), picture.high()),
                        picture.colours());
                String owner = subject.isComparison() ? run.label() + ": " : "";
                page.figure(
                        "flow-" + owner + picture.name(),
                        Label.plain(owner + picture.caption().replace("y+", "y⁺")),
                        name -> plot.draw(name, picture.png()));
            }
        }
    }

    private static Axis axis(Picture.Extent extent) {
        return Axis.linear(Label.of("*" + extent.axis() + "*")).between(extent.from(), extent.to());
    }
}
