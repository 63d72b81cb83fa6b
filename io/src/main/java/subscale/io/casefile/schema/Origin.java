package subscale.io.casefile.schema;

/**
 * Where a value was given.
 *
 * @param label what messages show: the file with its line, or {@code --set}
 * @param order the line, with overrides counted after every line of the file
 */
public record Origin(String label, long order) {
    private static final long FIRST_OVERRIDE = 1L << 32;

    static Origin file(String file) {
        return new Origin(file, FIRST_OVERRIDE - 1);
    }

    static Origin line(String file, int line) {
        return new Origin(file + ":" + line, line);
    }

    static Origin override(int index) {
        return new Origin("--set", FIRST_OVERRIDE + index);
    }

    boolean isOverride() {
        return order >= FIRST_OVERRIDE;
    }

    String describe(String key, String message) {
        return label + ": " + (key.isEmpty() ? "" : key + ": ") + message;
    }
}
