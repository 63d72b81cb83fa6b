package subscale.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    private static final String TEXT = "title = \"Kármán – 5 €\"\nend = 1\n";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsMarkedTextWithAnyLineEnding(String charset) {
        for (String ending : List.of("\n", "\r\n", "\r")) {
            byte[] bytes = ("\uFEFF" + TEXT.replace("\n", ending)).getBytes(Charset.forName(charset));
            assertThat(TextFile.decode("a", bytes)).isEqualTo(TEXT);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void readsUnmarkedText(String charset) {
        assertThat(TextFile.decode("a", TEXT.getBytes(Charset.forName(charset))))
                .isEqualTo(TEXT);
    }

    @Test
    void namesTheLineOfAStrayByteInUtf8() {
        byte[] bytes = (TEXT + "# ?\n").getBytes(UTF_8);
        bytes[bytes.length - 2] = (byte) 0xE9;
        assertThatThrownBy(() -> TextFile.decode("a", bytes))
                .hasMessageStartingWith("a:3: this line is not valid UTF-8");
    }

    @Test
    void saysWhyAFileCannotBeRead(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("a"), new byte[] {'H', 'D', 'F', 1, 0, 0});
        assertThatThrownBy(() -> TextFile.read(file, 6)).hasMessageContaining("not a text file");
        assertThatThrownBy(() -> TextFile.read(file, 5)).hasMessageContaining("limit of 5 bytes");
        assertThatThrownBy(() -> TextFile.read(folder, 5)).hasMessageContaining("a folder");
        assertThatThrownBy(() -> TextFile.read(folder.resolve("b"), 5)).hasMessageContaining("no such file");
    }
}
