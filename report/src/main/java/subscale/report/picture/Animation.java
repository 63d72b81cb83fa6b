package subscale.report.picture;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.hdf5.StorageException;
import subscale.io.output.FieldSeries;
import subscale.io.output.RunFolder;
import subscale.io.output.Signature;

/**
 * The frames of a slice as images on one colour scale.
 *
 * @param last the newest frame
 * @param stored how many frames the run has, of which these are an even choice
 */
public record Animation(Picture last, List<Still> frames, int stored) {
    /** A frame as a PNG image. */
    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    public record Still(double time, byte[] png) {}

    private static final int MOST_FRAMES = 200;
    private static final int MOST_PIXELS = 512;

    /** The values of each frame that the colour scale is taken from. */
    private static final int SAMPLES = 1000;

    /** An image has one more, for what is outside the domain. */
    private static final int COLOURS = 127;

    /** The first array of a slice, in images of about so many bytes in all; empty if it has no value to show. */
    public static Optional<Animation> of(String name, RunFolder slice, long bytes, Consumer<String> warnings) {
        List<Path> files = slice.snapshots().stream()
                .filter(file -> Signature.isOn(file, FieldSeries.SNAPSHOT_FORMAT))
                .toList();
        if (files.isEmpty()) {
            return Optional.empty();
        }
        SliceImage image = SliceImage.of(slice, MOST_PIXELS);
        DoubleStream.Builder sampled = DoubleStream.builder();
        List<Path> usable = new ArrayList<>();
        String field = "";
        List<Path> chosen = evenly(files, MOST_FRAMES);
        // A resumed run may store other arrays, and the newest frame decides.
        for (int i = chosen.size() - 1; i >= 0; i--) {
            try (Hdf5Reader reader = Hdf5Reader.open(chosen.get(i), FieldSeries.SNAPSHOT_FORMAT)) {
                field = field.isEmpty() ? SliceImage.firstArray(reader) : field;
                if (FieldSeries.arrays(reader).contains(field)) {
                    double[] pixels = image.pixels(reader, field);
                    // A prime stride meets every row and every column.
                    LongStream.range(0, SAMPLES)
                            .mapToDouble(k -> pixels[(int) (k * 1_000_003 % pixels.length)])
                            .filter(Double::isFinite)
                            .forEach(sampled);
                    usable.add(0, chosen.get(i));
                }
            } catch (StorageException damaged) {
                warnings.accept(damaged.getMessage() + ". That frame is left out.");
            }
        }
        double[] values = sampled.build().sorted().toArray();
        return values.length == 0
                ? Optional.empty()
                : Optional.of(draw(name, image, field, usable, values, bytes, files.size()));
    }

    private static Animation draw(
            String name, SliceImage image, String field, List<Path> files, double[] sorted, long bytes, int stored) {
        int clipped = (int) (Pictures.CLIPPED * sorted.length);
        double least = sorted[clipped];
        double most = sorted[sorted.length - 1 - clipped];
        boolean bothSigns = Math.min(-least, most) > 0.25 * Math.max(-least, most);
        double middle = bothSigns ? 0 : (least + most) / 2;
        double half = Pictures.halfRange(least, middle, most);
        ColourMap map = bothSigns ? ColourMap.DIVERGING : ColourMap.SEQUENTIAL;
        Map<Path, Still> drawn = new HashMap<>();
        Function<Path, Still> still = file -> {
            try (Hdf5Reader reader = Hdf5Reader.open(file, FieldSeries.SNAPSHOT_FORMAT)) {
                return new Still(
                        reader.doubleAttribute("time"),
                        png(image, image.pixels(reader, field), map, middle - half, middle + half));
            }
        };
        // A few frames tell how many will fit.
        List<Still> frames = evenly(files, 5).stream()
                .map(file -> drawn.computeIfAbsent(file, still))
                .toList();
        for (int count = files.size() + 1; count > files.size() || (count > 2 && size(frames) > bytes); ) {
            count = (int) Math.max(2, Math.min(count - 1, bytes * frames.size() / size(frames)));
            frames = evenly(files, count).stream()
                    .map(file -> drawn.computeIfAbsent(file, still))
                    .toList();
            count = frames.size();
        }
        String words = SliceImage.words(files.get(files.size() - 1), field);

        return new Animation(
                new Picture(
                        name,
                        words + " on the slice " + name + image.where(),
                        words,
                        frames.get(frames.size() - 1).png(),
                        image.across(),
                        image.up(),
                        middle - half,
                        middle + half,
                        map.stops()),
                frames,
                stored);
    }

    private static long size(List<Still> frames) {
        return frames.stream().mapToLong(frame -> frame.png().length).sum();
    }

    /** At most so many, which is two or more, with the first and the last. */
    private static List<Path> evenly(List<Path> all, int most) {
        return all.size() <= most
                ? all
                : IntStream.range(0, most)
                        .mapToObj(i -> all.get((int) Math.round(i * (all.size() - 1.0) / (most - 1))))
                        .toList();
    }

    private static byte[] png(SliceImage size, double[] values, ColourMap map, double low, double high) {
        int[] palette = IntStream.range(0, 256)
                .map(i -> i < COLOURS ? map.argb(i / (COLOURS - 1.0)) : 0)
                .toArray();
        var image = new BufferedImage(
                size.width(),
                size.height(),
                BufferedImage.TYPE_BYTE_INDEXED,
                new IndexColorModel(8, palette.length, palette, 0, true, -1, DataBuffer.TYPE_BYTE));
        int[] indices = Arrays.stream(values)
                .mapToInt(value -> Double.isNaN(value)
                        ? COLOURS
                        : (int) Math.round((COLOURS - 1) * Math.max(0, Math.min(1, (value - low) / (high - low)))))
                .toArray();
        image.getRaster().setPixels(0, 0, size.width(), size.height(), indices);
        return Raster.encoded(image);
    }
}
