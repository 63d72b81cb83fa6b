package subscale.launcher.cluster;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import subscale.io.BadInputException;
import subscale.parallel.comm.MpiFamily;

/**
 * Fills in a template's {@code {{names}}}. Batch systems read their directives without a shell's quoting, so those get
 * only checked words and numbers; all other text is quoted for the shell.
 */
public final class JobScript {
    private static final Pattern FIELD = Pattern.compile("\\{\\{(\\w+)}}");
    private static final Pattern WORD = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.,@:/+-]*");
    private static final int LONGEST_NAME = 64;

    /** Long-lived arrays may fill only two thirds of the heap, and the estimate is no bound. */
    private static final double HEAP_PER_ESTIMATE = 2;

    private static final long BASE_MEGABYTES = 512;

    /** Sites' Java modules set these, often with a heap that is meant for the login node. */
    private static final List<String> OPTION_VARIABLES =
            List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    private static final Pattern HEAP_OPTION = Pattern.compile("-(Xm[xsn]|XX:(Max|Min|Initial)HeapSize=)\\w+");

    /** An empty value drops the lines that use it. */
    private final Map<String, String> fields = new HashMap<>();

    private final List<String> options = new ArrayList<>();
    private final long heapMegabytes;
    private final boolean unbound;

    /**
     * @param tasks the JVMs of the job
     * @param bytes the estimate of a rank's memory
     */
    public JobScript(String name, String title, int ranks, int tasks, int nodes, IntToDoubleFunction bytes) {
        if (nodes < 1 || nodes > ranks) {
            throw new BadInputException(
                    "--nodes must be from 1 to the number of ranks, " + ranks + ", not " + nodes + ".");
        }
        if (nodes > tasks) {
            throw new BadInputException(
                    "--threads leaves " + tasks + " JVMs for " + nodes + " nodes. Lower it or --nodes.");
        }
        double fullest = IntStream.range(0, tasks)
                .mapToDouble(task -> IntStream.range(
                                Hosts.firstRank(task, tasks, ranks), Hosts.firstRank(task + 1, tasks, ranks))
                        .mapToDouble(bytes)
                        .sum())
                .max()
                .orElseThrow();
        heapMegabytes = BASE_MEGABYTES + (long) Math.ceil(HEAP_PER_ESTIMATE * fullest / (1 << 20));
        fields.put("name", word(name));
        fields.put("title", title.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " "));
        fields.put("nodes", Integer.toString(nodes));
        fields.put("ranks", Integer.toString(ranks));
        int tasksPerNode = Hosts.firstRank(1, nodes, tasks);
        int ranksPerTask = Hosts.firstRank(1, tasks, ranks);
        fields.put("tasks", Integer.toString(tasks));
        fields.put("tasks_per_node", Integer.toString(tasksPerNode));
        fields.put("ranks_per_task", Integer.toString(ranksPerTask));
        fields.put("ranks_per_node", Integer.toString(tasksPerNode * ranksPerTask));
        // Beyond each heap: compiled code, message buffers and MPJ's starter.
        fields.put("megabytes", Long.toString(tasksPerNode * (heapMegabytes + heapMegabytes / 4 + BASE_MEGABYTES)));
        // The command repeats their options, without those that would change its heap.
        fields.put("surroundings", Shell.surroundings() + "\nunset " + String.join(" ", OPTION_VARIABLES));
        fields.put("mpiexec", "mpiexec");
        fields.put("slurm_mpi", MpiFamily.OPEN_MPI.slurmPlugin());
        unbound = ranksPerTask > 1;
        // Slurm reads % and \ as patterns even in the folder's part of the log's path, and then loses the job.
        boolean patterned = Path.of("").toAbsolutePath().toString().matches("(?s).*[%\\\\].*");
        fields.put("slurm_log", patterned ? "/dev/null" : word(name) + "-%j.log");
        fields.put("shell_log", patterned ? word(name) + "-$SLURM_JOB_ID.log" : "");
        List.of("time", "queue", "account", "hosts").forEach(optional -> fields.put(optional, ""));
    }

    /** The text reduced to a word that every batch system takes as a job's name. */
    public static String word(String text) {
        String word = text.replaceAll("[^A-Za-z0-9_.-]", "_").replaceFirst("^(?![A-Za-z])", "job-");
        return word.substring(0, Math.min(word.length(), LONGEST_NAME));
    }

    /** Whether a template starts tasks of the native MPI. Any other starts one JVM, as those of release 0.1.0 do. */
    public static boolean startsTasks(String template) {
        return template.contains("{{tasks}}");
    }

    /** Uses the native MPI, and its own {@code starter} if it has one beside {@code srun}. */
    public void mpi(MpiFamily family, Optional<Path> starter) {
        fields.put("slurm_mpi", family.slurmPlugin());
        // Open MPI would bind all the ranks of a task to one core.
        String binding = unbound && family == MpiFamily.OPEN_MPI ? " --bind-to none" : "";
        fields.put(
                "mpiexec",
                starter.map(path -> Shell.quote(path.toAbsolutePath().toString()))
                                .orElse("mpiexec")
                        + binding);
    }

    /** Sets the field of an option such as {@code --queue}. */
    public void directive(String option, @Nullable String value) {
        if (value == null) {
            return;
        }
        if (!WORD.matcher(value).matches()) {
            throw new BadInputException(
                    "--" + option + " \"" + value + "\" may hold only letters, digits and _ . , @ : / + -");
        }
        fields.put(option, value);
    }

    public void path(String field, Path path) {
        fields.put(field, Shell.quote(path.toAbsolutePath().toString()));
    }

    public void restarts(int most) {
        if (most < 0) {
            throw new BadInputException("--restarts cannot be negative.");
        }
        fields.put("restarts", Integer.toString(most));
    }

    /** The run stops earlier, to leave time for the JVMs' start, the last step and the checkpoint. */
    public void limit(long seconds) {
        long margin = Math.min(seconds / 2, Math.max(60, Math.min(seconds / 20, 900)));
        fields.put("time", clock(seconds));
        options.addAll(List.of("--wall-time", clock(seconds - margin)));
    }

    /** The script that runs {@code main}. */
    public String fill(String template, Class<?> main, List<String> arguments) {
        List<String> all = new ArrayList<>(arguments);
        all.addAll(options);
        List<String> command = Shell.java(List.of("-Xmx" + heapMegabytes + "m"), main, all);
        List<String> inherited = command.subList(2, command.indexOf("-cp"));
        OPTION_VARIABLES.stream()
                .flatMap(name -> HEAP_OPTION
                        .matcher(Objects.requireNonNullElse(System.getenv(name), ""))
                        .results())
                .forEach(option -> inherited.remove(option.group()));
        fields.put("command", Shell.words(command));
        StringBuilder script = new StringBuilder();
        template.replace("{{functions}}", Scheduler.shipped("functions.sh").strip())
                .lines()
                .filter(line -> FIELD.matcher(line).results().noneMatch(field -> value(field.group(1))
                        .isEmpty()))
                .map(line -> FIELD.matcher(line).replaceAll(field -> Matcher.quoteReplacement(value(field.group(1)))))
                .forEach(line -> script.append(line).append('\n'));
        return script.toString();
    }

    private String value(String field) {
        String value = fields.get(field);
        if (value == null) {
            throw new BadInputException("The template has the unknown field {{" + field + "}}. The fields are "
                    + fields.keySet().stream().sorted().toList() + ".");
        }
        return value;
    }

    private static String clock(long seconds) {
        return String.format(Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
}
