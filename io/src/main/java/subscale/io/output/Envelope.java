package subscale.io.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds any number of rows in bounded memory. The first and the last stay as they are. Once there are too many, those
 * between are cut into equal stretches, and two rows stand for each: every column has its least and its greatest value
 * there, in the order in which they came.
 */
final class Envelope {
    private final int width;
    private final int mostRows;
    private final List<double[]> rows = new ArrayList<>();

    /** The rows in a full stretch, and those in the newest. */
    private long stretch = 2;

    private long filled;
    private double @Nullable [] last;

    Envelope(int width, int mostRows) {
        this.width = width;
        this.mostRows = mostRows;
    }

    /** Takes the array over. */
    void add(double[] row) {
        if (rows.isEmpty()) {
            rows.add(row);
            return;
        }
        if (last != null) {
            addBetween(last);
        }
        last = row;
    }

    private void addBetween(double[] row) {
        if (filled == stretch) {
            filled = 0;
            if (rows.size() + 3 > mostRows - 2 && rows.size() % 4 == 1) {
                mergeStretches();
            }
        }
        if (filled++ < 2) {
            rows.add(row);
        } else {
            widen(rows.get(rows.size() - 2), rows.get(rows.size() - 1), row);
        }
    }

    private void mergeStretches() {
        int kept = 1;
        for (int at = 1; at < rows.size(); at += 4) {
            widen(rows.get(at), rows.get(at + 1), rows.get(at + 2));
            widen(rows.get(at), rows.get(at + 1), rows.get(at + 3));
            rows.set(kept++, rows.get(at));
            rows.set(kept++, rows.get(at + 1));
        }
        rows.subList(kept, rows.size()).clear();
        stretch *= 2;
    }

    private void widen(double[] early, double[] late, double[] row) {
        for (int c = 0; c < width; c++) {
            double a = Double.isNaN(early[c]) ? late[c] : early[c];
            double b = Double.isNaN(late[c]) ? a : late[c];
            double value = row[c];
            if (Double.isNaN(a) || value > Math.max(a, b) || value < Math.min(a, b)) {
                early[c] = value > a ? Math.min(a, b) : Math.max(a, b);
                late[c] = value;
            }
        }
    }

    double[][] columns() {
        List<double[]> all = new ArrayList<>(rows);
        if (last != null) {
            all.add(last);
        }
        return IntStream.range(0, width)
                .mapToObj(c -> all.stream().mapToDouble(row -> row[c]).toArray())
                .toArray(double[][]::new);
    }
}
