package subscale.report.picture;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import subscale.report.picture.Picture.Extent;

/** Values at the pixels of an image, filled from cells of any shape. Pixels outside every cell are NaN. */
final class Raster {
    private static final int LONG_SIDE = 1000;
    private static final int SHORTEST_SIDE = 40;
    private static final int STRIDE = 13;

    /** Keeps a pixel that lies on an edge from falling between two triangles. */
    private static final double SEAM = -1e-9;

    private final Extent across;
    private final Extent up;
    private final int width;
    private final int height;
    private final double[] pixels;

    Raster(Extent across, Extent up) {
        this.across = across;
        this.up = up;
        double scale = LONG_SIDE / Math.max(across.length(), up.length());
        width = Math.max(SHORTEST_SIDE, (int) Math.round(scale * across.length()));
        height = Math.max(SHORTEST_SIDE, (int) Math.round(scale * up.length()));
        pixels = new double[width * height];
        Arrays.fill(pixels, Double.NaN);
    }

    void draw(PlaneValues coarse) {
        PlaneValues plane = coarse;
        for (int pass = 0; pass < 3 && Math.max(plane.columns(), plane.rows()) < LONG_SIDE / 5; pass++) {
            plane = plane.refined();
        }
        double[] x = Arrays.stream(plane.across())
                .map(c -> (c - across.from()) / across.length() * width - 0.5)
                .toArray();
        double[] y = Arrays.stream(plane.up())
                .map(c -> (up.to() - c) / up.length() * height - 0.5)
                .toArray();
        int n = plane.columns();
        for (int corner = 0; corner + n + 1 < x.length; corner++) {
            if (corner % n < n - 1) {
                triangle(x, y, plane.values(), corner, corner + 1, corner + n + 1);
                triangle(x, y, plane.values(), corner, corner + n + 1, corner + n);
            }
        }
    }

    private void triangle(double[] x, double[] y, double[] value, int a, int b, int c) {
        double area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
        int left = Math.max(0, (int) Math.min(x[a], Math.min(x[b], x[c])));
        int right = Math.min(width - 1, (int) Math.max(x[a], Math.max(x[b], x[c])));
        int top = Math.max(0, (int) Math.min(y[a], Math.min(y[b], y[c])));
        int bottom = Math.min(height - 1, (int) Math.max(y[a], Math.max(y[b], y[c])));
        for (int j = top; j <= bottom; j++) {
            for (int i = left; i <= right; i++) {
                double towardB = ((i - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (j - y[a])) / area;
                double towardC = ((x[b] - x[a]) * (j - y[a]) - (i - x[a]) * (y[b] - y[a])) / area;
                if (towardB >= SEAM && towardC >= SEAM && 1 - towardB - towardC >= SEAM) {
                    pixels[j * width + i] =
                            value[a] + towardB * (value[b] - value[a]) + towardC * (value[c] - value[a]);
                }
            }
        }
    }

    /** Interpolates between the four pixels around a point. NaN outside the domain. */
    double at(double x, double y) {
        double i = (x - across.from()) / across.length() * width - 0.5;
        double j = (up.to() - y) / up.length() * height - 0.5;
        if (!(i >= 0 && i < width - 1 && j >= 0 && j < height - 1)) {
            return Double.NaN;
        }
        int corner = ((int) j) * width + (int) i;
        double right = i - Math.floor(i);
        double upper = pixels[corner] + right * (pixels[corner + 1] - pixels[corner]);
        double lower = pixels[corner + width] + right * (pixels[corner + width + 1] - pixels[corner + width]);
        return upper + (j - Math.floor(j)) * (lower - upper);
    }

    /** The values of an even spread of the covered pixels, in rising order. Sorting all would be slow. */
    double[] sorted() {
        return IntStream.iterate(0, i -> i < pixels.length, i -> i + STRIDE)
                .mapToDouble(i -> pixels[i])
                .filter(Double::isFinite)
                .sorted()
                .toArray();
    }

    byte[] png(DoubleToIntFunction colour) {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
        int[] argb = Arrays.stream(pixels)
                .mapToInt(value -> Double.isFinite(value) ? colour.applyAsInt(value) : 0)
                .toArray();
        image.setRGB(0, 0, width, height, argb, 0, width);
        return encoded(image);
    }

    /** As a PNG file. */
    static byte[] encoded(BufferedImage image) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
