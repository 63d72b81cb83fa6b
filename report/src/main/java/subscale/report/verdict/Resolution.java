package subscale.report.verdict;

import static subscale.report.verdict.Finding.Grade.DOUBTFUL;
import static subscale.report.verdict.Finding.Grade.GOOD;
import static subscale.report.verdict.Finding.Grade.NOTE;
import static subscale.report.verdict.Finding.Grade.UNCHECKED;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.results.Entries;
import subscale.report.results.Run;
import subscale.report.results.Source;

/** Whether the elements are small enough, and the domain wide enough, for the eddies. */
final class Resolution {
    private static final String TOPIC = "Resolution";
    private static final String SPAN = "Span";
    private static final double MOST_DX = 150;
    private static final double MOST_DY = 4;
    private static final double MOST_DZ = 40;
    private static final double ACROSS_LAYER = 10;
    private static final double MOST_LENGTH = 4;
    private static final double MOST_WIDTH = 3;
    private static final double LAMINAR_SHARE = 0.05;
    private static final double MOST_CORRELATION = 0.2;
    private static final double SHARP_PEAK = 0.05;

    /** Beyond this, motion in the plane is taken for a narrow span, unless a body sheds it. */
    private static final double MOST_PLANE_CORRELATION = 0.5;

    /**
     * The sizes of the elements at a wall, in wall units. A plane flow has no {@code dz}, and only a duct a known
     * {@code layer}.
     */
    record WallUnits(double dx, double dy, double dz, boolean modelled, double layer) {
        /**
         * The largest size over its limit. A modelled wall needs elements that are small against the outer layer, and
         * not flat.
         */
        double coarseness() {
            double ofLayer = modelled && layer > 0 ? ACROSS_LAYER * dy / layer : 0;
            double across = Double.isNaN(dz) ? 0 : dz / (modelled ? Math.max(MOST_DZ, MOST_WIDTH * dy) : MOST_DZ);
            return Math.max(
                    Math.max(
                            dx / (modelled ? Math.max(MOST_DX, MOST_LENGTH * dy) : MOST_DX),
                            modelled ? ofLayer : dy / MOST_DY),
                    across);
        }

        /** The sizes stand between an opening and a sequel. */
        Finding finding(Label opening, String sequel) {
            Label reason = opening.then(Label.of(" measure Δ*x*^{+} = " + Numbers.of(dx, 3)
                    + (Double.isNaN(dz) ? "" : ", Δ*z*^{+} = " + Numbers.of(dz, 3)) + " and Δ*y*^{+} = "
                    + Numbers.of(dy, 2) + sequel));

            if (Double.isNaN(coarseness())) {
                return new Finding(TOPIC, UNCHECKED, "Wall resolution not checked", reason);
            }
            if (modelled && coarseness() > 1) {
                return new Finding(
                        TOPIC,
                        DOUBTFUL,
                        "Coarse mesh",
                        reason.then(Label.of(" A modelled wall needs 10 elements across the layer, at most 4 "
                                + "times as long and 3 times as wide as high.")));
            }
            if (modelled) {
                return layer > 0
                        ? new Finding(TOPIC, GOOD, "Wall-modelled", reason)
                        : new Finding(
                                TOPIC,
                                UNCHECKED,
                                "Wall-modelled, layer not checked",
                                reason.then(Label.of(" See that 10 elements or more span the boundary layer.")));
            }
            return coarseness() > 1
                    ? new Finding(
                            TOPIC, DOUBTFUL, "Coarse mesh", reason.then(Label.of(" The limits are 150, 40 and 4.")))
                    : new Finding(TOPIC, GOOD, "Wall-resolved", reason);
        }
    }

    private Resolution() {}

    /** Judges the coarsest wall. */
    static Optional<Finding> ofWalls(Run run) {
        Entries walls = run.means().under("walls");
        return solidWalls(run).stream()
                .max(Comparator.comparingDouble(name -> sizes(run, name).coarseness()))
                .map(name -> sizes(run, name)
                        .finding(
                                Label.plain("On the wall " + name + ", elements"),
                                " on average. Δ*y*^{+} reaches "
                                        + Numbers.of(walls.under(name).number("y_plus_max"), 2) + "."));
    }

    /** The others only pass a scalar. */
    private static List<String> solidWalls(Run run) {
        Entries walls = run.means().under("walls");
        return walls.keys().stream()
                .filter(name -> walls.under(name).keys().contains("force_x"))
                .toList();
    }

    private static WallUnits sizes(Run run, String name) {
        Entries wall = run.means().under("walls").under(name);
        return new WallUnits(
                wall.number("dx_plus_mean"),
                wall.number("y_plus_mean"),
                wall.number("dz_plus_mean"),
                run.input().hasWallModel("boundary." + name),
                Double.NaN);
    }

    /** A sentence, or nothing if the flow has no model. */
    static String modelledShare(Source data) {
        double share = data.scalar("modelled_share");
        return Double.isFinite(share) ? " The model gives " + Numbers.percent(share) + " of the dissipation." : "";
    }

    /** In turbulence any share may be right. A laminar flow on a fine mesh leaves the model nothing to do. */
    static Optional<Finding> ofModel(Source data, boolean laminar) {
        double share = data.scalar("modelled_share");
        if (!Double.isFinite(share)) {
            return Optional.empty();
        }
        String reason = modelledShare(data).strip();
        if (laminar) {
            return Optional.of(
                    Math.abs(share) <= LAMINAR_SHARE
                            ? new Finding("Model", GOOD, "Dissipation resolved", reason)
                            : new Finding(
                                    "Model",
                                    DOUBTFUL,
                                    "Coarse mesh",
                                    reason + " A laminar flow should need under 5\u00a0%."));
        }
        return Optional.of(
                share < -LAMINAR_SHARE
                        ? new Finding("Model", DOUBTFUL, "The model adds energy", reason)
                        : new Finding("Model", NOTE, Numbers.percent(share) + " modelled", reason));
    }

    /** Judges the periodic direction along which the velocity is most correlated. */
    static Optional<Finding> ofSpan(Run run) {
        List<String> periodic = run.summary().under("symmetry").texts("periodic");
        Optional<Finding> worst = run.means().under("correlation").keys().stream()
                .filter(axis ->
                        run.means().under("correlation").under(axis).keys().contains("u"))
                .max(Comparator.comparingDouble(axis -> excess(run, axis)))
                .map(axis -> span(run, axis));
        return worst.isPresent() || periodic.isEmpty() || run.input().dimension() < 3
                ? worst
                : Optional.of(new Finding(
                        SPAN,
                        UNCHECKED,
                        "Span not checked",
                        "The statistics have no correlation along " + String.join(" or ", periodic)
                                + ". It is measured along the periodic directions that are averaged over."));
    }

    private static Finding span(Run run, String axis) {
        Entries found = run.means().under("correlation").under(axis);
        String reason = "Half a period apart along *" + axis + "*, the correlations of *u*, *v* and *w* are "
                + Numbers.of(found.number("u"), 2) + ", " + Numbers.of(found.number("v"), 2) + " and "
                + Numbers.of(found.number("w"), 2) + ".";
        double excess = excess(run, axis);
        if (Double.isNaN(excess)) {
            return new Finding(
                    SPAN, DOUBTFUL, "Two-dimensional", reason + " The velocity does not fluctuate along it.");
        }
        if (excess > 1) {
            return new Finding(
                    SPAN,
                    DOUBTFUL,
                    "Domain too " + (isAlongStream(run, axis) ? "short" : "narrow") + " in " + axis,
                    reason + " The largest eddies span the period; try a longer one.");
        }
        return new Finding(
                SPAN,
                GOOD,
                isAlongStream(run, axis) ? "Domain long enough" : "Span wide enough",
                reason + (sheds(run) ? " Shedding keeps the motion in the plane correlated along any span." : ""));
    }

    /**
     * The largest correlation over its limit. Motion that is the same all along a span, such as shedding, correlates
     * the components across it positively, however wide the span is. It has no component along the span.
     */
    private static double excess(Run run, String axis) {
        double worst = 0;
        for (int c = 0; c < run.input().dimension(); c++) {
            double value = run.means().under("correlation").under(axis).number("uvw".substring(c, c + 1));
            boolean inPlane = c != "xyz".indexOf(axis) && value > 0 && !isAlongStream(run, axis);
            if (!inPlane || !sheds(run)) {
                worst = Math.max(worst, Math.abs(value) / (inPlane ? MOST_PLANE_CORRELATION : MOST_CORRELATION));
            }
        }
        return worst;
    }

    private static boolean isAlongStream(Run run, String axis) {
        return Math.abs(run.stream()["xyz".indexOf(axis)]) > 0.5;
    }

    private static boolean sheds(Run run) {
        return !sheddingWalls(run).isEmpty();
    }

    /** Bodies in an open stream. A broad spectrum has a peak too, but one whose frequency is uncertain. */
    static List<String> sheddingWalls(Run run) {
        Entries walls = run.means().under("walls");
        return walls.keys().stream()
                .filter(name -> {
                    double strouhal = walls.under(name).number("strouhal");
                    return run.input().isOpen() && walls.under(name).number("strouhal_error") < SHARP_PEAK * strouhal;
                })
                .toList();
    }
}
