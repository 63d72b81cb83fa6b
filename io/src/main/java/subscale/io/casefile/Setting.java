package subscale.io.casefile;

/** One line of the case as run. The texts are those of {@link Parsed}. */
record Setting(String table, String name, String toml, String canonical) {
    String dottedKey() {
        return TomlText.dotted(table, name);
    }
}
