package subscale.launcher.cluster;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import subscale.io.BadInputException;

/**
 * Where a job's JVMs run and how they are reached.
 *
 * @param remoteShell the command that runs a program on {@code {host}}; by default ssh, and nothing for localhost
 * @param address the starter's name or address as the hosts know it; by default its host name
 */
public record Hosts(
        List<String> names,
        Device device,
        @Nullable String remoteShell,
        @Nullable String address) {
    public static final String LOCAL = "localhost";

    private static final String HOST = "{host}";
    private static final String SSH = "ssh -o BatchMode=yes -o ConnectTimeout=20";
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_:][A-Za-z0-9_.:-]*");

    /** MPJ's devices for TCP. */
    public enum Device {
        /** A JVM per host, whose ranks are threads. */
        HYBDEV,
        /** A JVM per rank. */
        NIODEV
    }

    /** Reads a host file: a name per line, with comments after {@code #}. */
    public static List<String> read(Path file) {
        List<String> lines;
        try {
            lines = new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                    .replace("\uFEFF", "")
                    .lines()
                    .toList();
        } catch (IOException e) {
            throw new BadInputException("Cannot read the host file " + file + ".", e);
        }
        List<String> names = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String name = lines.get(i).replaceFirst("#.*", "").strip();
            if (NAME.matcher(name).matches()) {
                names.add(name);
            } else if (!name.isEmpty()) {
                throw new BadInputException(
                        file + ":" + (i + 1) + ": \"" + name + "\" is not a host name. Give one name per line.");
            }
        }
        if (names.isEmpty()) {
            throw new BadInputException("The host file " + file + " names no host.");
        }
        return names;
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
