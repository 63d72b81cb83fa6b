package subscale.report.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.report.figure.Axis;
import subscale.report.figure.ColourPlot;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.figure.Style;
import subscale.report.picture.MeanPlane;
import subscale.report.picture.Picture;
import subscale.report.picture.Pictures;
import subscale.report.picture.Polyline;
import subscale.report.results.Run;
import subscale.report.results.Subject;

/** Streamlines of the mean flow, and slices through the newest snapshot of each run. */
final class FlowPictures {
    private FlowPictures() {}

    static void addTo(Page page, Subject subject) {
        for (Run run : subject.runs()) {
            for (Picture picture :
                    Pictures.of(run.folder(), run.isSteady(), run.isChannel() ? run.last("re_tau") : Double.NaN)) {
                add(
                        page,
                        subject,
                        run,
                        picture,
                        Label.plain(picture.caption().replace("y+", "y⁺")),
                        picture.quantity(),
                        List.of());
            }
        }
    }

    static void streamlines(Page page, Subject subject) {
        for (Run run : subject.runs()) {
            meanPlane(run).ifPresent(plane -> {
                List<Curve> outline = curves(plane.outline(), Style.OUTLINE);
                for (MeanPlane.View view : plane.views()) {
                    List<Curve> curves = new ArrayList<>(curves(view.streamlines(), Style.STREAMLINE));
                    curves.addAll(outline);
                    add(
                            page,
                            subject,
                            run,
                            view.speed(),
                            caption(run, plane, view),
                            run.isSteady() ? "Speed" : "Mean speed",
                            curves);
                }
            });
        }
    }

    /** From the statistics, or else from the time averages or the steady solution. */
    static Optional<MeanPlane> meanPlane(Run run) {
        return Stream.of(
                        run.averages(),
                        run.isSteady() ? run.folder() : run.folder().mean())
                .filter(folder -> !folder.snapshots().isEmpty())
                .findFirst()
                .flatMap(MeanPlane::of);
    }

    static List<Curve> curves(List<Polyline> lines, Style style) {
        return lines.stream()
                .map(line -> Curve.of(Label.of(""), style, line.x(), line.y()))
                .toList();
    }

    private static Label caption(Run run, MeanPlane plane, MeanPlane.View view) {
        List<String> homogeneous = run.means().texts("homogeneous");
        String flow = run.isSteady() ? "flow" : "mean flow";
        String where = view.speed().caption()
                + (homogeneous.isEmpty() ? "" : ", averaged over " + String.join(" and ", homogeneous));
        if (view.streamlines().isEmpty()) {
            return Label.of("The speed of the " + flow + where + ". It has no motion in the plane.");
        }
        if (Math.abs(run.stream()[plane.normal()]) > 0.5 || homogeneous.contains("theta")) {
            return Label.of("Streamlines of the " + flow + " in the plane" + where + ". That motion reaches "
                    + Numbers.percent(plane.shareInPlane()) + " of the largest speed.");
        }
        return Label.of("Streamlines of the " + flow + where + ".");
    }

    private static void add(
            Page page, Subject subject, Run run, Picture picture, Label caption, String quantity, List<Curve> curves) {
        ColourPlot plot = plot(picture, quantity, curves);
        String owner = subject.isComparison() ? run.label() + ": " : "";
        page.figure(
                "flow-" + owner + picture.name(),
                Label.plain(owner).then(caption),
                name -> plot.draw(name, picture.png()));
    }

    static ColourPlot plot(Picture picture, String quantity, List<Curve> curves) {
        return new ColourPlot(
                axis(picture.across()),
                axis(picture.up()),
                Axis.linear(Label.plain(quantity)).between(picture.low(), picture.high()),
                picture.colours(),
                curves);
    }

    private static Axis axis(Picture.Extent extent) {
        return Axis.linear(Label.of("*" + extent.axis() + "*")).between(extent.from(), extent.to());
    }
}
