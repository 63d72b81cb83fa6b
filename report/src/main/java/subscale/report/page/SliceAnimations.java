package subscale.report.page;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import subscale.io.hdf5.StorageException;
import subscale.report.figure.ColourPlot;
import subscale.report.figure.Label;
import subscale.report.picture.Animation;
import subscale.report.picture.Picture;
import subscale.report.picture.Pictures;
import subscale.report.results.Run;
import subscale.report.results.Subject;

/** Plays the frames of each slice. The figure alone shows the newest, as it does on paper. */
final class SliceAnimations {
    /** The images of all animations of a page together. As text they take a third more. */
    private static final long BYTES = 6_000_000;

    private static final int MOST = 6;

    private SliceAnimations() {}

    static void addTo(Page page, Subject subject) {
        List<Map.Entry<Run, String>> slices = subject.runs().stream()
                .flatMap(run -> run.folder().sliceNames().stream()
                        .filter(name -> !run.folder().slice(name).snapshots().isEmpty())
                        .map(name -> Map.entry(run, name)))
                .toList();
        if (slices.size() > MOST) {
            page.paragraph(Label.plain("These are " + MOST + " of the " + slices.size() + " slices."));
        }
        slices.stream().limit(MOST).forEach(slice -> {
            Run run = slice.getKey();
            try {
                Animation.of(
                                slice.getValue(),
                                run.folder().slice(slice.getValue()),
                                BYTES / Math.min(MOST, slices.size()),
                                page::warn)
                        .ifPresent(animation ->
                                add(page, subject.isComparison() ? run.label() + ": " : "", run.isSteady(), animation));
            } catch (StorageException damaged) {
                page.warn(damaged.getMessage() + ". That slice is left out.");
            }
        });
    }

    private static void add(Page page, String owner, boolean steady, Animation animation) {
        Picture last = animation.last();
        List<Animation.Still> frames = animation.frames();
        List<String> times = frames.stream()
                .map(frame -> (steady ? "iteration " : "t = ") + Pictures.rounded(frame.time(), 6))
                .toList();
        boolean plays = frames.size() > 1;
        String when = plays
                ? ". " + frames.size() + (frames.size() < animation.stored() ? " of " + animation.stored() : "")
                        + " frames on one colour scale; the saved figure is the last."
                : ", at " + times.get(0) + ".";
        ColourPlot plot = FlowPictures.plot(last, last.quantity(), List.of());
        page.figure(
                "slice-" + owner + last.name(),
                Label.plain(owner + last.caption() + when),
                name -> plot.draw(name, last.png(), true),
                plays ? controls(frames, times) : new Html(""));
        if (plays) {
            page.needsPlayer();
        }
    }

    /** {@code player.js} shows and works them. */
    private static Html controls(List<Animation.Still> frames, List<String> times) {
        int last = frames.size() - 1;
        Html images = Html.join(IntStream.rangeClosed(0, last)
                .mapToObj(i -> new Html(
                                Base64.getEncoder().encodeToString(frames.get(i).png()))
                        .in("data", "value", times.get(i), "hidden", ""))
                .toList());
        return Html.join(
                        Html.of("Play").in("button", "type", "button"),
                        new Html("<input type=\"range\" aria-label=\"Time\" min=\"0\" max=\"" + last + "\" value=\""
                                + last + "\">"),
                        Html.of(times.get(last)).in("output"),
                        images)
                .in("div", "class", "player", "hidden", "");
    }
}
