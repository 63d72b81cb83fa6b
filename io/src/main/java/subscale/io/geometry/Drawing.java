package subscale.io.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Quality;
import subscale.core.geometry.Sheet;
import subscale.core.geometry.Side;

/**
 * An SVG drawing of a domain, with the numbers of its patches and the names of its boundaries. The names stand in two
 * columns beside it, so that they never overlap. A solid is seen through, from above and to the right, with y upwards.
 */
public final class Drawing {
    private static final double SIZE = 720;
    private static final double MARGIN = 40;
    private static final double LINE = 19;
    private static final double LETTER = 8.5;
    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#aa3377", "#b8860b", "#332288", "#2a9fb0", "#cc3311", "#667711");

    /** The directions of the page's right, its up and the way to the eye, for a solid. */
    private static final List<List<Double>> VIEW =
            List.of(List.of(0.819, 0.0, -0.574), List.of(-0.242, 0.906, -0.346), List.of(0.520, 0.423, 0.742));

    /** A point on the page, and how near it is to the eye. */
    private record Spot(double x, double y, double near) {}

    private record Callout(String name, String colour, Spot anchor) {}

    private final Mesh mesh;
    private final StringBuilder body = new StringBuilder();
    private final Bounds extent = new Bounds();
    private final double scale;

    private Drawing(Mesh mesh) {
        this.mesh = mesh;
        mesh.patches().stream().flatMap(this::sheets).forEach(sheet -> DoubleStream.of(sheet.cuts(0))
                .forEach(s -> DoubleStream.of(sheet.cuts(1)).forEach(t -> extent.add(seen(sheet.position(s, t))))));
        scale = SIZE / Math.max(span(0), span(1));
    }

    /** The numbers are those that the user gives the patches. */
    public static String svg(Mesh mesh, List<Integer> numbers) {
        return new Drawing(mesh).draw(numbers);
    }

    private boolean isFlat() {
        return mesh.dimension() == 2;
    }

    private Stream<Sheet> sheets(Patch patch) {
        return Stream.of(Side.values()).limit(2L * mesh.dimension()).map(side -> new Sheet(patch, side));
    }

    private Sheet sheet(Face face) {
        return new Sheet(mesh.patch(face.patch()), face.side());
    }

    private double span(int c) {
        return extent.upper()[c] - extent.lower()[c];
    }

    private double[] seen(double... x) {
        return isFlat()
                ? x
                : VIEW.stream()
                        .mapToDouble(way -> way.get(0) * x[0] + way.get(1) * x[1] + way.get(2) * x[2])
                        .toArray();
    }

    private Spot spot(Sheet sheet, double s, double t) {
        return spot(sheet.position(s, t));
    }

    private Spot spot(double[] position) {
        double[] seen = seen(position);
        return new Spot(scale * (seen[0] - extent.lower()[0]), scale * (extent.upper()[1] - seen[1]), seen[2]);
    }

    private String draw(List<Integer> numbers) {
        for (Patch patch : mesh.patches()) {
            if (isFlat()) {
                // The side of a flat patch that faces the eye is the patch itself.
                fill(new Sheet(patch, Side.ZMIN), "#888", 0.14);
            }
            sheets(patch).forEach(sheet -> outline(sheet, "#777", 0.7));
        }
        List<Callout> callouts = new ArrayList<>();
        mesh.boundaries().forEach((name, faces) -> {
            String colour = COLOURS.get(callouts.size() % COLOURS.size());
            for (Face face : faces) {
                if (!isFlat()) {
                    fill(sheet(face), colour, 0.16);
                }
                outline(sheet(face), colour, isFlat() ? 3 : 1.2);
            }
            callouts.add(new Callout(name, colour, anchor(faces)));
        });
        for (int p = 0; p < numbers.size(); p++) {
            Patch patch = mesh.patch(p);
            Spot middle = spot(patch.position(patch.axes().stream()
                    .mapToDouble(axis -> axis.breakAt(0) + axis.length() / 2)
                    .toArray()));
            text(numbers.get(p).toString(), middle.x, middle.y, "middle", "#555");
        }
        Quality quality = Quality.of(mesh);
        mark("most skewed", quality.skewness(), 1, callouts);
        mark("most stretched", quality.stretching(), 1.01, callouts);
        double width = scale * span(0);
        double height = scale * span(1);
        List<Callout> left = callouts.stream()
                .filter(callout -> callout.anchor.x < width / 2)
                .toList();
        List<Callout> right =
                callouts.stream().filter(callout -> !left.contains(callout)).toList();
        double bottom =
                Math.max(height, Math.max(column(left, -MARGIN, "end"), column(right, width + MARGIN, "start")));
        double x = -room(left);
        axes(x + 1.2 * MARGIN, bottom + 1.5 * MARGIN);
        String frame = String.format(
                Locale.ROOT, "%.0f %.0f %.0f %.0f", x, -MARGIN, width + room(right) - x, bottom + 3.3 * MARGIN);
        return "<svg xmlns='http://www.w3.org/2000/svg' viewBox='" + frame + "' style='background:white' fill='none'"
                + " font-family='sans-serif' font-size='14' stroke-linejoin='round' stroke-linecap='round'>\n" + body
                + "</svg>\n";
    }

    /** Points at where a measure is worst, unless it is too small to matter. */
    private void mark(String name, Extreme worst, double least, List<Callout> callouts) {
        if (worst.value() > least) {
            callouts.add(new Callout(
                    name,
                    "#000",
                    spot(Arrays.copyOf(worst.at().stream().mapToDouble(x -> x).toArray(), 3))));
        }
    }

    private static double room(List<Callout> column) {
        return 1.5 * MARGIN
                + LETTER
                        * column.stream()
                                .mapToInt(callout -> callout.name.length())
                                .max()
                                .orElse(0);
    }

    /** Near the middle of the side that is nearest the eye; off it, where patch numbers and other leaders stand. */
    private Spot anchor(List<Face> faces) {
        return faces.stream()
                .map(this::sheet)
                .flatMap(sheet -> places(sheet, 0).flatMap(s -> places(sheet, 1).map(t -> spot(sheet, s, t))))
                .max(Comparator.comparingDouble(spot -> isFlat() ? Math.abs(spot.x - scale * span(0) / 2) : spot.near))
                .orElseThrow();
    }

    /** A curved side may turn away from the eye, so it offers a choice. */
    private static Stream<Double> places(Sheet sheet, int parameter) {
        return sheet.cuts(parameter).length == 2 ? Stream.of(0.42) : Stream.of(0.2, 0.4, 0.6, 0.8);
    }

    /** Writes names, each as level with its boundary as the others allow, and returns the height of the last. */
    private double column(List<Callout> callouts, double x, String alignment) {
        List<Callout> sorted = callouts.stream()
                .sorted(Comparator.comparingDouble(callout -> callout.anchor.y))
                .toList();
        double y = -MARGIN;
        for (int i = 0; i < sorted.size(); i++) {
            Callout callout = sorted.get(i);
            // A leader that is exactly level would hide in a level side.
            double wanted = callout.anchor.y + (callout.anchor.y < scale * span(1) / 2 ? -LINE : LINE);
            y = Math.max(y + LINE, Math.min(wanted, scale * span(1) + LINE * (i + 2 - sorted.size())));
            stroke(path(List.of(callout.anchor, new Spot(x, y, 0))), callout.colour, 0.7);
            body.append(String.format(
                    Locale.ROOT,
                    "<circle cx='%.1f' cy='%.1f' r='4' fill='%s'/>\n",
                    callout.anchor.x,
                    callout.anchor.y,
                    callout.colour));
            text(callout.name, x + (x < 0 ? -4 : 4), y, alignment, callout.colour);
        }
        return y;
    }

    private void axes(double x, double y) {
        for (int c = 0; c < mesh.dimension(); c++) {
            double[] unit = new double[3];
            unit[c] = 1;
            double[] way = seen(unit);
            stroke(path(List.of(new Spot(x, y, 0), new Spot(x + 28 * way[0], y - 28 * way[1], 0))), "#555", 1);
            text("xyz".substring(c, c + 1), x + 40 * way[0], y - 40 * way[1], "middle", "#555");
        }
    }

    private void outline(Sheet sheet, String colour, double width) {
        StringBuilder lines = new StringBuilder();
        for (int end = 0; end < (isFlat() ? 1 : 2); end++) {
            double at = end;
            lines.append(path(DoubleStream.of(sheet.cuts(0))
                    .mapToObj(s -> spot(sheet, s, at))
                    .toList()));
            if (!isFlat()) {
                lines.append(path(DoubleStream.of(sheet.cuts(1))
                        .mapToObj(t -> spot(sheet, at, t))
                        .toList()));
            }
        }
        stroke(lines.toString(), colour, width);
    }

    /** Facets that face the eye make one path and the rest another, so that no seams show between them. */
    private void fill(Sheet sheet, String colour, double opacity) {
        double[] s = sheet.cuts(0);
        List<List<Spot>> rows = DoubleStream.of(sheet.cuts(1))
                .mapToObj(t ->
                        DoubleStream.of(s).mapToObj(at -> spot(sheet, at, t)).toList())
                .toList();
        List<StringBuilder> paths = List.of(new StringBuilder(), new StringBuilder());
        for (int j = 1; j < rows.size(); j++) {
            for (int i = 1; i < s.length; i++) {
                Spot a = rows.get(j - 1).get(i - 1);
                Spot b = rows.get(j - 1).get(i);
                Spot c = rows.get(j).get(i);
                Spot d = rows.get(j).get(i - 1);
                double turn = (c.x - a.x) * (d.y - b.y) - (c.y - a.y) * (d.x - b.x);
                paths.get(turn > 0 ? 1 : 0).append(path(List.of(a, b, c, d))).append('z');
            }
        }
        paths.stream()
                .filter(path -> !path.isEmpty())
                .forEach(path -> body.append(
                        String.format(Locale.ROOT, "<path d='%s' fill='%s' opacity='%s'/>\n", path, colour, opacity)));
    }

    private static String path(List<Spot> spots) {
        return spots.stream()
                .map(spot -> Math.round(10 * spot.x) / 10.0 + "," + Math.round(10 * spot.y) / 10.0)
                .collect(Collectors.joining(" ", "M", ""));
    }

    private void stroke(String path, String colour, double width) {
        body.append(String.format(Locale.ROOT, "<path d='%s' stroke='%s' stroke-width='%s'/>\n", path, colour, width));
    }

    private void text(String text, double x, double y, String alignment, String colour) {
        String escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        body.append(String.format(
                Locale.ROOT,
                "<text x='%.1f' y='%.1f' text-anchor='%s' fill='%s'>%s</text>\n",
                x,
                y + 5,
                alignment,
                colour,
                escaped));
    }
}
