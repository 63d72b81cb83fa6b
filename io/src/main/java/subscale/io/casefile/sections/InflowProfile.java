package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.io.casefile.schema.Input;
import subscale.io.casefile.schema.Node;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Type;
import subscale.io.csv.CsvReader;
import subscale.io.hdf5.StorageException;

/**
 * The mean velocity and the stresses of an inflow against the distance y from the wall, from a table. The case as run
 * holds the table's numbers, so that a run's folder needs no other file.
 */
record InflowProfile(Map<String, List<Double>> columns) {
    private static final Pattern KNOWN = Pattern.compile("y|y_plus|u_mean|(u|uu|vv|ww|uv|[uvw]_rms)(_plus)?");
    private static final int MOST_ROWS = 2000;

    static final Type<InflowProfile> TYPE = new Type<>("the path of a CSV file, or a table of its columns", input -> {
        Input table = input.node() instanceof Node.Table
                ? input
                : new Input(Node.of(load(input), input.node().origin()), input.key(), input.reading());
        Parsed<InflowProfile> profile =
                Parsed.table(table.entries(), Type.REAL.list()::read).map(InflowProfile::new);
        profile.value().fault().ifPresent(fault -> {
            throw input.refuse(fault);
        });
        return profile;
    });

    private static Map<String, List<Double>> load(Input input) {
        Map<String, List<Double>> columns = new LinkedHashMap<>();
        try (CsvReader reader = CsvReader.open(
                input.reading().folder().resolve(Type.PATH.read(input).value()),
                header -> spelt(header).contains("y"),
                "the profile needs a column y, the distance from the wall")) {
            List<String> names = spelt(reader.names());
            for (int row = 0; reader.next(); row++) {
                if (row == MOST_ROWS) {
                    throw input.refuse("the profile has more than " + MOST_ROWS + " rows");
                }
                List<String> cells = reader.cells();
                IntStream.range(0, names.size())
                        .filter(c -> KNOWN.matcher(names.get(c)).matches())
                        .forEach(c -> {
                            double value = reader.number(cells.get(c));
                            if (!Double.isFinite(value)) {
                                throw reader.fault("has no number for " + names.get(c));
                            }
                            columns.computeIfAbsent(names.get(c), name -> new ArrayList<>())
                                    .add(value);
                        });
            }
        } catch (StorageException e) {
            throw input.refuse(String.valueOf(e.getMessage()));
        }
        return columns;
    }

    private static List<String> spelt(List<String> header) {
        return header.stream()
                .map(name -> name.toLowerCase(Locale.ROOT)
                        .replaceFirst("\\s*[(\\[].*", "")
                        .replaceFirst("\\+$", "_plus"))
                .toList();
    }

    private Optional<String> fault() {
        List<Double> y = columns.getOrDefault("y", List.of());
        if (y.size() < 2) {
            return Optional.of("the profile needs a column y, the distance from the wall, with two rows or more");
        }
        if (y.stream().distinct().count() < y.size() || Collections.min(y) < 0) {
            return Optional.of("y is the distance from the wall, so it cannot be negative or repeat");
        }
        return columns.keySet().stream()
                .filter(name -> !KNOWN.matcher(name).matches())
                .map(name -> "unknown column " + name)
                .findFirst()
                .or(() -> columns.values().stream()
                        .filter(column -> column.size() != y.size())
                        .findAny()
                        .map(column -> "a column is given twice, or has another length than y"))
                .or(() -> Stream.of("u", "v")
                        .filter(c -> Stream.of(c + c, c + "_rms").noneMatch(this::has))
                        .findFirst()
                        .map(c -> "the profile needs a column " + c + c + " or " + c + "_rms, or the same with _plus"));
    }

    private boolean has(String name) {
        return columns.containsKey(name) || columns.containsKey(name + "_plus");
    }

    boolean isInWallUnits() {
        return columns.keySet().stream().anyMatch(name -> name.endsWith("_plus") && !name.equals("y_plus"));
    }

    /** y⁺ over y, if the table has both. */
    Optional<Double> reynolds() {
        return Optional.ofNullable(columns.get("y_plus"))
                .map(plus -> Collections.max(plus) / Collections.max(columns.getOrDefault("y", plus)));
    }

    Optional<Expr> mean(Expr y, double uTau) {
        return column("u_mean", y, uTau).or(() -> column("u", y, uTau));
    }

    /** The variance of u, v or w; zero if it is not given. */
    Expr variance(String component, Expr y, double uTau) {
        return column(component + component, y, uTau * uTau)
                .or(() -> column(component + "_rms", y, uTau).map(Expr::squared))
                .orElse(Expr.ZERO);
    }

    Expr shear(Expr y, double uTau) {
        return column("uv", y, uTau * uTau).orElse(Expr.ZERO);
    }

    private Optional<Expr> column(String name, Expr y, double unit) {
        return Optional.ofNullable(columns.get(name))
                .map(values -> interpolated(values, y))
                .or(() -> Optional.ofNullable(columns.get(name + "_plus"))
                        .map(values -> interpolated(values, y).times(unit)));
    }

    /** Straight lines between the rows, and level beyond them. */
    private Expr interpolated(List<Double> values, Expr y) {
        List<Double> ys = Objects.requireNonNull(columns.get("y"));
        List<Integer> rows = IntStream.range(0, ys.size())
                .boxed()
                .sorted(Comparator.comparing(ys::get))
                .toList();
        return rises(rows, ys, values, y).plus(values.get(rows.get(0)));
    }

    /** Halving keeps the expression shallow. */
    private static Expr rises(List<Integer> rows, List<Double> ys, List<Double> values, Expr y) {
        if (rows.size() > 2) {
            return rises(rows.subList(0, rows.size() / 2 + 1), ys, values, y)
                    .plus(rises(rows.subList(rows.size() / 2, rows.size()), ys, values, y));
        }
        double width = ys.get(rows.get(1)) - ys.get(rows.get(0));
        return Expr.apply(Op.MIN, Expr.apply(Op.MAX, y.plus(-ys.get(rows.get(0))), Expr.ZERO), Expr.of(width))
                .times((values.get(rows.get(1)) - values.get(rows.get(0))) / width);
    }
}
