package subscale.io.casefile.schema;

import java.util.Optional;
import java.util.regex.Pattern;

/** The text that a run keeps of its case, in its folder and in its checkpoints. */
public final class StoredCase {
    public static final String HEADING = "# The case as Subscale ran it.\n";

    /** With its defaults written out, and a table for every boundary, it can be far longer than the case as typed. */
    public static final int MAX_SIZE = 1 << 26;

    /** Release 0.1.0 wrote no heading, and always these keys in this order. */
    private static final Pattern RELEASED = Pattern.compile(
            "(?s)\\A(#[^\\n]*+\\n|\\n){0,99}+format_version = 1\\ntitle = .*\\n\\[checkpoint]\\n.*keep = ");

    private StoredCase() {}

    public static boolean isOne(String text) {
        return text.contains(HEADING) || RELEASED.matcher(text).find();
    }

    /** Release 0.1.0 left out the table of a boundary that has no keys, which only a typed system can have. */
    public static void restoreEmptyBoundaries(String text, Node.Table document) {
        if (!text.contains(HEADING)
                && isOne(text)
                && document.word("physics", "model").equals(Optional.of("transport"))
                && document.entries().computeIfAbsent("boundary", name -> new Node.Table(document.origin()))
                        instanceof Node.Table boundaries) {
            boundaries.entries().putIfAbsent("default", new Node.Table(document.origin()));
        }
    }
}
