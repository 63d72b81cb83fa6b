package subscale.launcher.cluster;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import subscale.launcher.ranks.NativeMpi;

/** Text for a POSIX shell that starts this program again, elsewhere or later. */
public final class Shell {
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9_+=:,./@-]+");
    private static final List<String> INHERITED = List.of("MPJ_HOME", NativeMpi.VARIABLE, "LC_ALL", "LC_CTYPE", "LANG");

    private Shell() {}

    /** One word that the shell reads as exactly this text. */
    public static String quote(String text) {
        return PLAIN.matcher(text).matches() ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    static String words(List<String> words) {
        return words.stream().map(Shell::quote).collect(Collectors.joining(" "));
    }

    /** Lines that restore this process's folder, and the variables that find MPJ and MPI and decode file names. */
    static String surroundings() {
        StringBuilder lines =
                new StringBuilder("cd " + quote(Path.of("").toAbsolutePath().toString()) + " || exit 3");
        for (String name : INHERITED) {
            String value = System.getenv(name);
            if (value != null) {
                lines.append("\nexport ").append(name).append('=').append(quote(value));
            }
        }
        return lines.toString();
    }

    /** The command that starts a JVM like this one. This JVM's options win over {@code defaults}. */
    static List<String> java(List<String> defaults, Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(defaults);
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(arguments);
        return command;
    }

    static boolean has(String program) {
        return Stream.of(Objects.requireNonNullElse(System.getenv("PATH"), "").split(":"))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }
}
