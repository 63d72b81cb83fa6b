package subscale.tests.validation;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/** Reads numbers from a run's files and from published tables. */
public final class Figures {
    private Figures() {}

    static JsonObject summary(RunFolder run) {
        return JsonParser.parseString(String.join("\n", lines(run.summary()))).getAsJsonObject();
    }

    static double statistic(RunFolder run, String name) {
        return StatisticsFile.read(run.statisticsHdf5()).scalars().get(name);
    }

    static double last(Path file, String column) {
        double[] values = Table.readCsv(file).column(column);
        return values[values.length - 1];
    }

    /** The one of largest size, with its sign; NaN if there is a NaN. */
    static double largest(DoubleStream values) {
        return values.reduce(0, (a, b) -> Double.isNaN(a) || Math.abs(a) > Math.abs(b) ? a : b);
    }

    static double[] sampled(RunFolder run, int snapshot, String field) {
        try (Hdf5Reader reader = Hdf5Reader.open(run.snapshots().get(snapshot), FieldSeries.SNAPSHOT_FORMAT)) {
            return reader.doubles("patch_0/" + field);
        }
    }

    static double onLine(RunFolder run, String name, String along, String field, double at) {
        Table line = Table.readCsv(run.line(name));
        return interpolate(line.column(along), line.column(field), at);
    }

    static double interpolate(double[] x, double[] y, double at) {
        int found = Arrays.binarySearch(x, at);
        int i = Math.max(1, Math.min(x.length - 1, found >= 0 ? found : -found - 1));
        return y[i - 1] + (y[i] - y[i - 1]) * (at - x[i - 1]) / (x[i] - x[i - 1]);
    }

    static List<String[]> cells(Path file) {
        return lines(file).stream().map(line -> line.split(",", -1)).toList();
    }

    static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** To the stream, from where the pressure falls through a level on two lines 0.4 apart. */
    public static double shockAngle(RunFolder run, double level) {
        double[] heights = Stream.of("early", "late")
                .map(name -> Table.readCsv(run.line(name)))
                .mapToDouble(line -> {
                    double[] y = line.column("y");
                    double[] p = line.column("p");
                    int i = IntStream.range(1, p.length)
                            .filter(k -> p[k] < level)
                            .findFirst()
                            .orElseThrow();
                    return y[i] - (y[i] - y[i - 1]) * (level - p[i]) / (p[i - 1] - p[i]);
                })
                .toArray();
        return Math.toDegrees(Math.atan((heights[1] - heights[0]) / 0.4)) + 10;
    }
}
