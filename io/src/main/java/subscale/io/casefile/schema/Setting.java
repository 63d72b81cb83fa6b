package subscale.io.casefile.schema;

/** One line of the case as run. The texts are those of {@link Parsed}. */
public record Setting(String table, String name, String toml, String canonical) {
    String dottedKey() {
        return TomlText.dotted(table, name);
    }
}
