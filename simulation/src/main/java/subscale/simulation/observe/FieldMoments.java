package subscale.simulation.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import subscale.core.analysis.Moments;
import subscale.core.form.Field;
import subscale.simulation.setup.Setup;
import subscale.simulation.setup.Vocabulary;

/**
 * The moments of a model's fields that are averaged, and their names in the output.
 *
 * @param names the short name of each scalar field
 */
public record FieldMoments(List<Field> fields, List<String> names, List<Moments.Pair> pairs) {
    /**
     * The rms of every scalar field and, with {@code stresses}, a flow's Reynolds shear stresses and turbulent fluxes.
     */
    public static FieldMoments of(Setup setup, boolean stresses) {
        List<String> names = names(setup);
        List<Moments.Pair> pairs = new ArrayList<>();
        IntStream.range(0, names.size()).forEach(f -> pairs.add(new Moments.Pair(f, f)));
        setup.model().flow().filter(flow -> stresses).ifPresent(flow -> {
            Field u = flow.velocity();
            Moments.among(u.first(), u.components()).stream()
                    .filter(pair -> pair.a() != pair.b())
                    .forEach(pairs::add);
            setup.model().shown().stream()
                    .filter(field -> field.components() == 1
                            && field.first() != flow.pressure().first())
                    .forEach(scalar -> IntStream.range(0, u.components())
                            .forEach(c -> pairs.add(new Moments.Pair(u.first() + c, scalar.first()))));
        });
        return new FieldMoments(setup.model().shown(), names, pairs);
    }

    /** The short name of each scalar field: u, v, w and p for a flow. */
    public static List<String> names(Setup setup) {
        return setup.model().shown().stream()
                .flatMap(field -> IntStream.range(0, field.components()).mapToObj(c -> Vocabulary.shortName(field, c)))
                .toList();
    }

    public Moments moments() {
        return new Moments(names.size(), pairs);
    }

    public String name(Moments.Pair pair) {
        int[] owners = Field.owners(fields);
        String first = names.get(pair.a());
        return pair.a() == pair.b()
                ? first + "_rms"
                : first + (owners[pair.a()] == owners[pair.b()] ? "" : "_") + names.get(pair.b());
    }

    /**
     * A column for each mean and each pair, from the mean of the samples at some sites. A variance is shown as its
     * root.
     */
    public Map<String, double[]> columns(double[] mean) {
        int members = names.size() + pairs.size();
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (int m = 0; m < members; m++) {
            double[] column = new double[mean.length / members];
            for (int site = 0; site < column.length; site++) {
                column[site] = mean[site * members + m];
            }
            if (m < names.size()) {
                columns.put(names.get(m) + "_mean", column);
            } else {
                Moments.Pair pair = pairs.get(m - names.size());
                columns.put(
                        name(pair),
                        pair.a() == pair.b()
                                ? Arrays.stream(column).map(Moments::rms).toArray()
                                : column);
            }
        }
        return columns;
    }
}
