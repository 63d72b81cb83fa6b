package subscale.launcher.cluster;

import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import subscale.io.BadInputException;
import subscale.io.text.TextFile;

/**
 * Where a job's JVMs run and how they are reached.
 *
 * @param remoteShell the command that runs a program on {@code {host}}; by default ssh, and nothing for localhost
 * @param address the starter's name, address or interface on the hosts' network; by default its host name
 */
public record Hosts(
        List<String> names,
        Device device,
        @Nullable String remoteShell,
        @Nullable String address) {
    public static final String LOCAL = "localhost";

    private static final String HOST = "{host}";
    private static final String SSH = "ssh -o BatchMode=yes -o ConnectTimeout=20";
    private static final int LONGEST_FILE = 1 << 20;

    private static final String NAME = "(?:\\w[\\w.-]*@)?\\w[\\w.-]*";

    /** Before a colon and a count it needs brackets. */
    private static final String IPV6 = "(?=\\S*::|(?:\\w*:){7})[\\p{XDigit}:.]+(?!\\S)|\\[[\\p{XDigit}:.]+]";

    /** A line as MPJ Express, MPICH or Open MPI has it. */
    private static final Pattern ENTRY = Pattern.compile("(?<name>" + NAME + "|" + IPV6
            + ")(?:(?: ?: ?| (?:slots|cpu) ?= ?)(?<slots>[1-9]\\d{0,3}))?(?: max[_-]slots ?= ?\\d+)?");

    public Hosts {
        address = address == null ? null : ofInterface(address);
    }

    /** MPJ's devices for TCP. */
    public enum Device {
        /** A JVM per host, whose ranks are threads. */
        HYBDEV,
        /** A JVM per rank. */
        NIODEV
    }

    /**
     * Reads a host file, with comments after {@code #}. MPJ gives every JVM the same share of the ranks, so a host with
     * more slots than others is named more than once.
     */
    public static List<String> read(Path file) {
        List<String> lines = TextFile.read(file, LONGEST_FILE).lines().toList();
        List<String> hosts = new ArrayList<>();
        List<Integer> slots = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i)
                    .replaceFirst("#.*", "")
                    .replaceAll("[\\h\\p{Cf}]+", " ")
                    .strip();
            Matcher entry = ENTRY.matcher(line);
            if (entry.matches()) {
                hosts.add(entry.group("name").replaceAll("[\\[\\]]", ""));
                slots.add(Integer.parseInt(Objects.requireNonNullElse(entry.group("slots"), "1")));
            } else if (!line.isEmpty()) {
                throw new BadInputException(file + ":" + (i + 1) + ": cannot read \"" + line
                        + "\". Give one host per line, as NAME, NAME:SLOTS or NAME slots=SLOTS, with 1 to 9999 slots.");
            }
        }
        int share = slots.stream()
                .map(BigInteger::valueOf)
                .reduce(BigInteger::gcd)
                .orElseThrow(() -> new BadInputException("The host file " + file + " names no host."))
                .intValue();
        List<String> names = new ArrayList<>();
        for (int i = 0; i < hosts.size(); i++) {
            names.addAll(Collections.nCopies(slots.get(i) / share, hosts.get(i)));
        }
        return names;
    }

    /** The IPv4 address of the interface of that name, such as ib0, if this machine has one; otherwise the name. */
    private static String ofInterface(String name) {
        try {
            return Stream.ofNullable(NetworkInterface.getByName(name))
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(Inet4Address.class::isInstance)
                    .map(InetAddress::getHostAddress)
                    .findFirst()
                    .orElse(name);
        } catch (SocketException e) {
            throw new UncheckedIOException("cannot list the network interfaces", e);
        }
    }

    /** The ranks in consecutive blocks, the larger ones first, which is the layout that hybdev assumes. */
    static int firstRank(int block, int blocks, int ranks) {
        return block * (ranks / blocks) + Math.min(block, ranks % blocks);
    }

    /** The host of each JVM. */
    List<String> place(int ranks) {
        int used = Math.min(ranks, names.size());
        if (device == Device.HYBDEV) {
            return names.subList(0, used);
        }
        List<String> placed = new ArrayList<>();
        for (int host = 0; host < used; host++) {
            while (placed.size() < firstRank(host + 1, used, ranks)) {
                placed.add(names.get(host));
            }
        }
        return placed;
    }

    boolean allLocal() {
        return names.stream().allMatch(this::isLocal);
    }

    /** Starts a shell on the host that reads its commands from standard input, which no process listing shows. */
    List<String> shellOn(String host) {
        List<String> command = new ArrayList<>();
        // Ctrl-C goes to a whole process group, and would end ssh before the ranks have written their checkpoint.
        if (Shell.has("setsid")) {
            command.add("setsid");
        }
        if (!isLocal(host)) {
            String shell = remoteShell == null ? SSH : remoteShell.strip();
            String filled = shell.contains(HOST) ? shell.replace(HOST, host) : shell + " " + host;
            command.addAll(List.of(filled.split("\\s+")));
        }
        command.add("sh");
        return command;
    }

    private boolean isLocal(String host) {
        return remoteShell == null && host.equals(LOCAL);
    }
}
