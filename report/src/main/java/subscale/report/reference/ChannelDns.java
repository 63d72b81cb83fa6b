package subscale.report.reference;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.output.Table;

/** Reads the channel DNS files of Moser, Kim and Mansour as they are published. */
final class ChannelDns {
    private static final Pattern FILE = Pattern.compile("(?i)(.+)\\.(means|reystress|kbal|[xz]spec\\.\\d+)");
    private static final Pattern RE_TAU = Pattern.compile("\\bRe(?:_tau)? *= *(\\d+\\.?\\d*)");
    private static final Pattern HEIGHT = Pattern.compile("y\\+ *= *(\\d+\\.?\\d*)");

    /** The published archive has a folder per Reynolds number, and in it one per kind of file. */
    private static final int DEPTH = 3;

    private static final Map<String, String> OUR_NAMES = Map.ofEntries(
            Map.entry("y", "y"),
            Map.entry("y+", "y_plus"),
            Map.entry("umean", "u_plus"),
            Map.entry("r_uu", "u_rms_plus"),
            Map.entry("r_vv", "v_rms_plus"),
            Map.entry("r_ww", "w_rms_plus"),
            Map.entry("r_uv", "uv_plus"),
            Map.entry("produc", "production"),
            Map.entry("dissip", "dissipation"),
            Map.entry("t-diff", "turbulent_transport"),
            Map.entry("p-diff", "pressure_transport"),
            Map.entry("v-diff", "viscous_diffusion"),
            Map.entry("k_x", "k"),
            Map.entry("k_z", "k"),
            Map.entry("e_uu", "uu"),
            Map.entry("e_vv", "vv"),
            Map.entry("e_ww", "ww"),
            Map.entry("e_pp", "pp"));

    private final Map<String, Table> tables = new HashMap<>();
    private final Map<Double, Map<String, Table>> spectra = new TreeMap<>();
    private double reTau;

    private ChannelDns() {}

    static boolean isNamedLikeOne(Path file) {
        return FILE.matcher(String.valueOf(file.getFileName())).matches();
    }

    static boolean hasFiles(Path path) {
        return !files(path).isEmpty();
    }

    /** The sets under a file, a stem or a folder. */
    static List<ReferenceData> read(Path path) {
        Map<String, ChannelDns> sets = new TreeMap<>();
        for (Path file : files(path)) {
            sets.computeIfAbsent(part(file, 1), stem -> new ChannelDns()).add(file);
        }
        if (sets.isEmpty()) {
            throw new BadInputException(path
                    + (Files.isDirectory(path)
                            ? ": this folder has no DNS files (*.means, *.reystress, *.kbal, *.xspec.N, *.zspec.N)."
                                    + " Give a CSV file by its own name, or several by the start of their names."
                            : ": no such file or folder, and no data files begin with this name"));
        }
        return sets.entrySet().stream()
                .map(set -> set.getValue().data(set.getKey()))
                .toList();
    }

    private static String part(Path file, int group) {
        return FILE.matcher(String.valueOf(file.getFileName())).replaceFirst("$" + group);
    }

    private static List<Path> files(Path path) {
        boolean stem = !Files.exists(path);
        Path folder = stem ? path.resolveSibling(".") : path;
        if (!Files.exists(folder)) {
            return List.of();
        }
        try (Stream<Path> all = Files.walk(folder, stem ? 1 : DEPTH, FileVisitOption.FOLLOW_LINKS)) {
            // Archives made on macOS hold a binary twin of each file, named ._NAME.
            return all.filter(file -> isNamedLikeOne(file) && !part(file, 1).startsWith("._"))
                    .filter(file -> !stem || part(file, 1).equals(String.valueOf(path.getFileName())))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(path + ": cannot read the folder: " + e.getMessage(), e);
        }
    }

    private void add(Path file) {
        List<String> lines =
                ReferenceData.lines(file).stream().map(String::strip).toList();
        List<String> header = lines.stream()
                .takeWhile(line -> line.isEmpty() || line.startsWith("#"))
                .toList();
        Table table = table(file, lines, header);
        double stated = stated(file, header, RE_TAU, "Re_tau");
        if (reTau > 0 && Math.abs(stated / reTau - 1) > 1e-3) {
            throw new BadInputException(file + ": its Re_tau is " + stated + ", but the rest of its set has " + reTau);
        }
        reTau = stated;
        String kind = part(file, 2).toLowerCase(Locale.ROOT);
        if (kind.contains("spec")) {
            spectra.computeIfAbsent(stated(file, header, HEIGHT, "y+"), height -> new HashMap<>())
                    .put(kind.substring(0, 1), table);
        } else {
            String name = kind.equals("kbal") ? ReferenceData.BUDGET : ReferenceData.PROFILES;
            tables.merge(name, table, (first, second) -> joined(file, first, second));
        }
    }

    private static Table table(Path file, List<String> lines, List<String> header) {
        List<String> theirs = header.stream()
                .map(line -> words(line.replace("#", "").toLowerCase(Locale.ROOT)))
                .filter(words -> words.stream().filter(OUR_NAMES::containsKey).count() > 2 && !words.contains("="))
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> new BadInputException(file + ": the header has no line that names the columns"));
        List<Integer> chosen = IntStream.range(0, theirs.size())
                .filter(i -> OUR_NAMES.containsKey(theirs.get(i)) && theirs.indexOf(theirs.get(i)) == i)
                .boxed()
                .toList();
        Rows rows = new Rows(file);
        for (int line = header.size(); line < lines.size(); line++) {
            if (!lines.get(line).isEmpty() && !lines.get(line).startsWith("#")) {
                rows.add(line + 1, words(lines.get(line)), theirs.size(), chosen);
            }
        }
        List<String> names = chosen.stream()
                .map(i -> Objects.requireNonNull(OUR_NAMES.get(theirs.get(i))))
                .toList();
        Table raw = rows.table(names, 0);
        // The files hold variances.
        double[][] columns = names.stream()
                .map(name -> Arrays.stream(raw.column(name))
                        .map(value -> name.contains("_rms") ? Math.sqrt(Math.max(0, value)) : value)
                        .toArray())
                .toArray(double[][]::new);
        return Table.of(names, columns);
    }

    private static List<String> words(String line) {
        return List.of(line.strip().split("\\s+", -1));
    }

    private static double stated(Path file, List<String> header, Pattern pattern, String what) {
        for (int line = header.size() - 1; line >= 0; line--) {
            Matcher match = pattern.matcher(header.get(line));
            if (match.find()) {
                return Double.parseDouble(match.group(1));
            }
        }
        throw new BadInputException(file + ": the header does not give " + what);
    }

    private static Table joined(Path file, Table first, Table second) {
        String abscissa = first.names().get(0);
        if (!second.names().contains(abscissa) || !Arrays.equals(first.column(abscissa), second.column(abscissa))) {
            throw new BadInputException(file + ": its " + second.rows() + " heights are not the " + first.rows()
                    + " of the other profiles of its set. Is a file cut short?");
        }
        Table both = first;
        for (String name : second.names()) {
            both = both.names().contains(name) ? both : both.with(name, second.column(name));
        }
        return both;
    }

    private ReferenceData data(String stem) {
        Map<String, Double> scalars = new HashMap<>(ChannelFigures.of(tables));
        scalars.put(ReferenceData.RE_TAU, reTau);
        List<Double> heights = new ArrayList<>(spectra.keySet());
        spectra.forEach((height, directions) -> {
            int n = heights.indexOf(height);
            scalars.put("spectrum_" + n + "_y_plus", height);
            directions.forEach((direction, table) -> tables.put("spectrum_" + direction + "_" + n, table));
        });
        return new ReferenceData("DNS " + stem, tables, scalars);
    }
}
