package subscale.report.picture;

import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import subscale.io.output.FieldSeries;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/** Reads mean fields that averaging has left on a line, as in Couette flow or an annulus. */
public final class MeanProfile {
    private MeanProfile() {}

    /** With the columns of a sampled line; empty unless the fields lie on one. */
    public static Optional<Table> of(RunFolder folder) {
        return Slices.read(folder, slices -> Optional.of(slices)
                        .filter(found -> found.dimension() == 1
                                && found.points().groups("").size() == 1)
                        .map(MeanProfile::table))
                .flatMap(Function.identity());
    }

    private static Table table(Slices slices) {
        double[] points = slices.points().doubles("patch_0/coordinates");
        Table table = Table.of(
                "distance",
                IntStream.range(0, points.length / 3)
                        .mapToDouble(i -> IntStream.range(0, 3)
                                .mapToDouble(d -> points[3 * i + d] - points[d])
                                .reduce(0, Math::hypot))
                        .toArray());
        for (int d = 0; d < 3; d++) {
            table = table.with("xyz".substring(d, d + 1), Slices.component(points, d));
        }
        for (String name : FieldSeries.arrays(slices.fields())) {
            double[] values = slices.fields().doubles("patch_0/" + name);
            for (int d = 0; name.equals("velocity") && d < 3; d++) {
                table = table.with("uvw".charAt(d) + "_mean", Slices.component(values, d));
            }
            if (values.length == table.rows()) {
                boolean mean = slices.has(name + "_rms");
                table = table.with(name.equals("pressure") ? "p_mean" : mean ? name + "_mean" : name, values);
            }
        }
        return table;
    }
}
