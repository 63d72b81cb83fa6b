package subscale.io.geometry;

import java.util.regex.Pattern;
import subscale.io.BadInputException;

/** The words of a text, in which {@code #} starts a comment. Errors name the line of the last word taken. */
final class Words {
    /** Fortran writes D for the exponent. */
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++\\.?+\\d*+|\\.\\d++)([eEdD][-+]?\\d++)?");

    private static final int LONGEST_QUOTE = 40;

    private final String file;
    private final String text;
    private final String whole;
    private int at;
    private int lineAhead;
    private int line;

    Words(String file, String text) {
        this(file, text, 1, "the file");
    }

    /** Part of a file, which starts on the given line and which messages call {@code whole}. */
    Words(String file, String text, int line, String whole) {
        this.file = file;
        this.text = text;
        this.whole = whole;
        this.line = line;
        lineAhead = line;
        skipBlanks();
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    private void skipBlanks() {
        for (boolean comment = false; at < text.length(); at++) {
            char c = text.charAt(at);
            comment = c == '#' || (comment && c != '\n');
            if (!comment && !isBlank(c)) {
                return;
            }
            lineAhead += c == '\n' ? 1 : 0;
        }
    }

    boolean hasNext() {
        return at < text.length();
    }

    /** Whether the line of the last word has another. */
    boolean lineGoesOn() {
        return hasNext() && lineAhead == line;
    }

    /** The next word, which stays to be taken; empty at the end. */
    String peek() {
        int end = at;
        while (end < text.length() && !isBlank(text.charAt(end)) && text.charAt(end) != '#') {
            end++;
        }
        return text.substring(at, end);
    }

    boolean numberFollows() {
        return NUMBER.matcher(peek()).matches();
    }

    String next(String what) {
        if (!hasNext()) {
            throw error(whole + " ends where " + what + " should follow. Is it cut short?");
        }
        String word = peek();
        line = lineAhead;
        at += word.length();
        skipBlanks();
        return word;
    }

    /** The next word and the rest of its line. */
    String line(String what) {
        StringBuilder words = new StringBuilder(next(what));
        while (lineGoesOn()) {
            words.append(' ').append(next(what));
        }
        return words.toString();
    }

    void expect(String keyword) {
        String word = next("'" + keyword + "'");
        if (!word.equals(keyword)) {
            throw unexpected(word, "'" + keyword + "'");
        }
    }

    /** Refuses what is left over, since it means that a count was wrong. */
    void end(String after) {
        if (hasNext()) {
            throw unexpected(next(after), "nothing more after " + after);
        }
    }

    double number(String what) {
        String word = next(what);
        return finite(value(word), word, what);
    }

    /** A number, or a quotient like 1/3. */
    double fraction(String what) {
        String word = next(what);
        int bar = word.indexOf('/');
        return finite(
                bar < 0 ? value(word) : value(word.substring(0, bar)) / value(word.substring(bar + 1)), word, what);
    }

    private static double value(String word) {
        return NUMBER.matcher(word).matches()
                ? Double.parseDouble(word.replace('d', 'e').replace('D', 'e'))
                : Double.NaN;
    }

    private double finite(double value, String word, String what) {
        if (!Double.isFinite(value)) {
            throw unexpected(word, what);
        }
        return value;
    }

    double[] numbers(long count, String what) {
        // Sized by the text and not by the count, which may be absurd.
        double[] numbers = new double[(int) Math.min(count, text.length() - at + 1L)];
        for (int i = 0; i < count; i++) {
            numbers[i] = number(what);
        }
        return numbers;
    }

    int integer(String what, int least, int most) {
        String word = peek();
        double value = number(what);
        if (value != Math.rint(value) || value < least || value > most) {
            throw unexpected(
                    word,
                    what + (most == Integer.MAX_VALUE ? ", at least " + least : ", from " + least + " to " + most));
        }
        return (int) value;
    }

    /** A number of things that follow, and so have to fit in the text. */
    int count(String what, int least) {
        int count = integer(what, least, Integer.MAX_VALUE);
        if (count > text.length()) {
            throw error(what + " is " + count + ", which is more than " + whole + " can hold.");
        }
        return count;
    }

    BadInputException unexpected(String word, String what) {
        String quoted = word.length() > LONGEST_QUOTE ? word.substring(0, LONGEST_QUOTE) + "..." : word;
        return error("expected " + what + ", but found '" + quoted + "'.");
    }

    BadInputException error(String message) {
        return new BadInputException(file + ":" + line + ": " + message);
    }
}
