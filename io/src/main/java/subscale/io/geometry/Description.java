package subscale.io.geometry;

import com.google.gson.GsonBuilder;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import subscale.core.geometry.Assembly;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.Face;
import subscale.core.geometry.Gaps;
import subscale.core.geometry.Joint;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Quality;
import subscale.core.geometry.Rotation;

/**
 * What the {@code geometry} command tells of a domain. The names of the components are the keys of its JSON.
 *
 * @param interfaces the pairs of joined sides, the periodic ones among them
 * @param sector the rotation between its sides, if it is one
 * @param gaps see {@link Gaps}
 * @param fit how far each boundary that was fitted is from its points or formula
 */
public record Description(
        int dimension,
        int patches,
        int interfaces,
        long periodic,
        @Nullable String sector,
        long elements,
        double measure,
        List<Boundary> boundaries,
        List<String> gaps,
        Quality quality,
        Map<String, Extreme> fit) {
    /** A named boundary, with the corners of the box around it. */
    public record Boundary(String name, List<PatchSide> sides, double measure, List<Double> min, List<Double> max) {}

    /** A side as the user writes it. */
    public record PatchSide(int patch, String side) {}

    /** The numbers are those that the user gives the patches. */
    public static Description of(Mesh mesh, List<Integer> numbers) {
        return of(new GeometryFile(mesh, numbers));
    }

    public static Description of(GeometryFile domain) {
        Mesh mesh = domain.mesh();
        List<Integer> numbers = domain.numbers();
        return new Description(
                mesh.dimension(),
                mesh.patches().size(),
                mesh.joints().size(),
                mesh.joints().stream().filter(Joint::periodic).count(),
                mesh.sector().map(Rotation::toString).orElse(null),
                mesh.elements(),
                Measure.of(mesh),
                mesh.boundaries().entrySet().stream()
                        .map(named -> boundary(named, mesh, numbers))
                        .toList(),
                Gaps.of(mesh, numbers),
                Quality.of(mesh),
                domain.fit());
    }

    private static Boundary boundary(Map.Entry<String, List<Face>> named, Mesh mesh, List<Integer> numbers) {
        Bounds bounds = new Bounds();
        List<PatchSide> sides = new ArrayList<>();
        double measure = 0;
        for (Face face : named.getValue()) {
            bounds.add(mesh.patch(face.patch()), face.side());
            sides.add(new PatchSide(numbers.get(face.patch()), Assembly.nameOf(face.side())));
            measure += Measure.of(mesh.patch(face.patch()), face.side());
        }
        List<List<Double>> corners = List.of(bounds.lower(), bounds.upper()).stream()
                .map(corner -> Arrays.stream(corner, 0, mesh.dimension())
                        .mapToObj(x -> Math.abs(x) < 1e-13 * bounds.diagonal() ? 0 : x)
                        .toList())
                .toList();
        return new Boundary(named.getKey(), sides, measure, corners.get(0), corners.get(1));
    }

    public String json() {
        return new GsonBuilder().setPrettyPrinting().create().toJson(this);
    }

    public String text() {
        List<List<String>> totals = List.of(
                List.of("Dimension", "" + dimension),
                List.of("Patches", "" + patches),
                List.of("Interfaces", interfaces + (periodic > 0 ? " (" + periodic + " periodic)" : "")),
                List.of("Elements", "" + elements),
                List.of(dimension == 2 ? "Area" : "Volume", rounded(measure, 10)));
        List<List<String>> rows = new ArrayList<>();
        rows.add(new ArrayList<>(List.of("Boundary", dimension == 2 ? "Length" : "Area")));
        rows.get(0).addAll(List.of("x", "y", "z").subList(0, dimension));
        rows.get(0).add("Patch and side");
        for (Boundary boundary : boundaries) {
            List<String> row = new ArrayList<>(List.of(boundary.name, rounded(boundary.measure, 7)));
            for (int c = 0; c < dimension; c++) {
                String from = rounded(boundary.min.get(c), 6);
                String to = rounded(boundary.max.get(c), 6);
                row.add(from.equals(to) ? from : from + " to " + to);
            }
            row.add(boundary.sides.stream()
                    .map(side -> side.patch + " " + side.side)
                    .collect(Collectors.joining(", ")));
            rows.add(row);
        }
        return aligned(Stream.of(
                                totals.stream(),
                                Stream.ofNullable(sector).map(turn -> List.of("Sector", turn)),
                                gaps.stream().map(gap -> List.of("Gaps", gap)),
                                QualityText.rows(quality, fit))
                        .flatMap(part -> part)
                        .toList())
                + "\n\n" + (boundaries.isEmpty() ? "There are no boundaries." : aligned(rows));
    }

    private static String rounded(double value, int digits) {
        BigDecimal exact = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        return Math.abs(value) < 1e-6 ? exact.toString() : exact.toPlainString();
    }

    private static String aligned(List<List<String>> rows) {
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(c ->
                        rows.stream().mapToInt(row -> row.get(c).length()).max().orElseThrow())
                .toArray();
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(c -> row.get(c)
                                + " ".repeat(widths[c] + 2 - row.get(c).length()))
                        .collect(Collectors.joining())
                        .stripTrailing())
                .collect(Collectors.joining("\n"));
    }
}
