package subscale.io.geometry;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import subscale.core.geometry.build.GridBlock;
import subscale.io.BadInputException;

/** Reads Plot3D grids of one or many blocks, in two or three dimensions, as text or in binary. */
final class Plot3d {
    /** Fortran may part numbers by commas, or by nothing but a sign, and writes 3*0.0 for three zeros. */
    private static final Pattern NUMBER = Pattern.compile(
            "\\G,*+(?:(\\d{1,8})\\*)?([-+]?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD][-+]?\\d++)?)(?:,++|$|(?=[-+]))");

    /** Repeats could make a small file ask for any amount of memory. */
    private static final int MOST_NUMBERS = 1 << 27;

    private Plot3d() {}

    /** The grid in some bytes, if their length is what their start announces. */
    static Optional<List<GridBlock>> binary(String name, byte[] bytes) {
        List<Supplier<List<GridBlock>>> forms = new ArrayList<>();
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            for (int mark : new int[] {4, 8, 0}) {
                ByteBuffer data = withoutMarks(ByteBuffer.wrap(bytes).order(order), mark);
                for (Plot3dLayout layout :
                        Plot3dLayout.possible(i -> 4L * i + 4 <= data.limit() ? data.getInt(4 * i) : 0)) {
                    for (int real : new int[] {Double.BYTES, Float.BYTES}) {
                        if (layout.length(Integer.BYTES, real) == data.limit()) {
                            forms.add(() -> {
                                data.position(Integer.BYTES * layout.header());
                                return layout.read(
                                        name,
                                        () -> real == Float.BYTES ? data.getFloat() : data.getDouble(),
                                        data::getInt);
                            });
                        }
                    }
                }
            }
        }
        return firstValid(forms);
    }

    /** Fortran puts a record's length before and after it. The result is empty if the bytes are not such records. */
    private static ByteBuffer withoutMarks(ByteBuffer file, int mark) {
        if (mark == 0) {
            return file;
        }
        IntToLongFunction lengthAt = at -> mark == Long.BYTES ? file.getLong(at) : file.getInt(at);
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        for (int at = 0; at < file.limit(); ) {
            long length = at + mark <= file.limit() ? lengthAt.applyAsLong(at) : -1;
            if (length < 0
                    || length > file.limit() - at - 2L * mark
                    || lengthAt.applyAsLong(at + mark + (int) length) != length) {
                return ByteBuffer.allocate(0);
            }
            data.write(file.array(), file.arrayOffset() + at + mark, (int) length);
            at += (int) length + 2 * mark;
        }
        return ByteBuffer.wrap(data.toByteArray()).order(file.order());
    }

    /** The grid in a text, or empty if it is of another format. */
    static Optional<List<GridBlock>> text(String name, String text) {
        Words words = new Words(name, text);
        String start = words.hasNext() ? new Words(name, text).line("the start") : "";
        // The other formats start with two to four numbers, of which the first is 2 or 3 unless there are four.
        boolean certain = start.matches("\\d++,?|([4-9]|\\d\\d++)([ ,]++\\d++){1,2},?");
        DoubleStream.Builder all = DoubleStream.builder();
        long count = 0;
        while (words.hasNext()) {
            String word = words.next("a number");
            Matcher number = NUMBER.matcher(word);
            int end = word.equals(",") ? 1 : 0;
            while (number.find()) {
                int repeats = number.group(1) == null ? 1 : Integer.parseInt(number.group(1));
                double value =
                        Double.parseDouble(number.group(2).replace('d', 'e').replace('D', 'e'));
                count += repeats;
                if (count > MOST_NUMBERS) {
                    throw words.error("a grid may have at most " + MOST_NUMBERS + " numbers.");
                }
                for (int i = 0; i < repeats; i++) {
                    all.add(value);
                }
                end = number.end();
            }
            if (end < word.length()) {
                if (certain) {
                    throw words.unexpected(word, "a number of a Plot3D grid");
                }
                return Optional.empty();
            }
        }
        double[] numbers = all.build().toArray();
        List<Plot3dLayout> layouts = Plot3dLayout.possible(
                i -> i < numbers.length && numbers[i] == Math.rint(numbers[i]) ? (int) numbers[i] : 0);
        Optional<List<GridBlock>> grid = firstValid(layouts.stream()
                .filter(layout -> layout.length(1, 1) == numbers.length)
                .<Supplier<List<GridBlock>>>map(layout -> () -> {
                    PrimitiveIterator.OfDouble rest = Arrays.stream(numbers, layout.header(), numbers.length)
                            .iterator();
                    return layout.read(name, rest::nextDouble, rest::nextDouble);
                })
                .toList());
        if (grid.isEmpty() && certain) {
            throw words.error(
                    layouts.isEmpty()
                            ? "this starts like a Plot3D grid, but the sizes of its blocks do not follow."
                            : String.format(
                                    Locale.ROOT,
                                    "the sizes of this Plot3D grid call for %.0f numbers, but it has %d."
                                            + " Is it cut short, or a solution file?",
                                    layouts.get(0).length(1, 1),
                                    numbers.length));
        }
        return grid;
    }

    /** A block of 1 × m × n points has the length of a count of 1 and a blanked block of m × n. */
    private static Optional<List<GridBlock>> firstValid(List<Supplier<List<GridBlock>>> forms) {
        List<BadInputException> faults = new ArrayList<>();
        for (Supplier<List<GridBlock>> form : forms) {
            try {
                return Optional.of(form.get());
            } catch (BadInputException e) {
                faults.add(e);
            }
        }
        if (!faults.isEmpty()) {
            throw faults.get(0);
        }
        return Optional.empty();
    }
}
