package subscale.io.casefile.schema;

import java.math.BigDecimal;
import java.util.Locale;

/** Writes values as TOML. */
public final class TomlText {
    private static final int EXCERPT_LENGTH = 80;

    private TomlText() {}

    /** Digits that read back to the same finite number. */
    public static String number(double value) {
        double size = Math.abs(value);
        if (size == 0 || (size >= 1e-4 && size < 1e15)) {
            return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
        }
        return Double.toString(value).replace(".0E", "E").replace('E', 'e');
    }

    public static String string(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isISOControl(c)) {
                quoted.append(String.format(Locale.ROOT, "\\u%04X", (int) c));
            } else {
                quoted.append(c == '"' || c == '\\' ? "\\" : "").append(c);
            }
        }
        return quoted.append('"').toString();
    }

    /** A quoted string, cut to a length that suits a message. */
    public static String excerpt(String text) {
        return string(text.length() > EXCERPT_LENGTH ? text.substring(0, EXCERPT_LENGTH) + "..." : text);
    }

    static String key(String name) {
        return name.matches("[A-Za-z0-9_-]+") ? name : string(name);
    }

    /** The dotted key of an entry in a table; the top-level table has the empty path. */
    public static String dotted(String path, String name) {
        return path.isEmpty() ? key(name) : path + "." + key(name);
    }
}
