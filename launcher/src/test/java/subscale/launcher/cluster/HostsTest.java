package subscale.launcher.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.BadInputException;

class HostsTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a;b;a                               | a b a
            a:16;b:16                           | a b
            a slots=4 max_slots=8;b\tslots = 2  | a a b
            a:2;me@b.example                    | a a me@b.example
            10.0.0.1:2;fe80::2;[::1]:2          | 10.0.0.1 10.0.0.1 fe80::2 ::1 ::1
            """)
    void slotsShareTheRanks(String lines, String names) throws IOException {
        assertThat(read(lines.replace(';', '\n'), "UTF-8")).containsExactly(names.split(" "));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-8", "windows-1252"})
    void editorsMayChooseTheEncoding(String charset) throws IOException {
        assertThat(read("# Zürich\r\nnode1\u00a0\r\n\r\nnode2 # spare\r\n", charset))
                .containsExactly("node1", "node2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a:0", "a:two", "a b", "a,b", "node[1-4]", "a slots=99999", "-oProxyCommand=x", "a:2:3"})
    void otherLinesAreRefusedByNumber(String line) {
        assertThatThrownBy(() -> read("a\n" + line, "UTF-8"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("hosts:2", line);
    }

    @Test
    void anInterfaceStandsForItsAddress() throws IOException {
        InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
        assertThat(address(NetworkInterface.getByInetAddress(loopback).getName()))
                .isEqualTo("127.0.0.1");
        assertThat(address("node1-ib")).isEqualTo("node1-ib");
    }

    private static String address(String given) {
        return new Hosts(List.of("a"), Hosts.Device.HYBDEV, null, given).address();
    }

    private List<String> read(String text, String charset) throws IOException {
        return Hosts.read(Files.writeString(folder.resolve("hosts"), text, Charset.forName(charset)));
    }
}
