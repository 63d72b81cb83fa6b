package subscale.simulation.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.schema.TomlText;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.io.output.StudyFile;
import subscale.parallel.comm.SerialCommunicator;
import subscale.simulation.run.StoppedException;

/** The runs of a case over some values, and the record of which of them are done. */
public final class Study {
    /** The study has one report for all its runs. */
    private static final String NO_REPORT = "output.report=false";

    private static final String END = "time.end";

    /** Keys whose change leaves the steps so far as they are. The runs are then resumed to take it up. */
    private static final Pattern RENEWABLE = Pattern.compile("title|reference\\..*|checkpoint\\..*");

    private final Variation variation;
    private final Function<List<String>, Case> reader;
    private final Path folder;
    private final boolean overwrite;
    private final Consumer<String> log;
    private final List<StudyFile.Member> runs = new ArrayList<>();

    /** The folders of the values that are asked for now, and of finished runs that must take up a change. */
    private final Set<String> asked = new LinkedHashSet<>();

    /**
     * Adds the values to those in the folder, and checks every case. Writes nothing.
     *
     * @param reader gives the case with some more overrides, or refuses it
     */
    public Study(
            Variation variation,
            Function<List<String>, Case> reader,
            Path folder,
            boolean overwrite,
            Consumer<String> log) {
        this.variation = variation;
        this.reader = reader;
        this.folder = folder;
        this.overwrite = overwrite;
        this.log = log;
        Optional<StudyFile> earlier = Optional.of(folder)
                .filter(some -> Files.exists(StudyFile.in(some)))
                .map(StudyFile::read);
        if (earlier.isPresent() && !overwrite) {
            if (!earlier.get().varied().equals(variation.name())) {
                throw new BadInputException(
                        folder + " holds a study of " + earlier.get().varied() + ", not of " + variation.name()
                                + ". Choose another --output, or add --overwrite.");
            }
            earlier.get().runs().stream()
                    .filter(run -> Files.isDirectory(folder.resolve(run.folder())))
                    .forEach(run -> runs.add(renewed(run)));
        }
        variation.values().forEach(this::add);
        if (runs.stream().noneMatch(run -> Double.isNaN(run.number()))) {
            runs.sort(Comparator.comparingDouble(StudyFile.Member::number));
        }
    }

    private List<String> overrides(String value) {
        return Stream.concat(Stream.of(NO_REPORT), variation.overrides().apply(value).stream())
                .toList();
    }

    private Map<String, String> settings(String value) {
        try {
            return reader.apply(overrides(value)).settings();
        } catch (BadInputException e) {
            throw new BadInputException("For " + variation.name() + " = " + value + ":\n" + e.getMessage(), e);
        }
    }

    /** An earlier run, which must be of the same case. */
    private StudyFile.Member renewed(StudyFile.Member run) {
        Map<String, String> now = settings(run.value());
        List<String> changed = run.differences(now).toList();
        for (String key : changed) {
            String was = run.settings().getOrDefault(key, "not set");
            String is = now.getOrDefault(key, "not set");
            String change = key + " was " + TomlText.excerpt(was) + " and is now " + TomlText.excerpt(is) + ".";
            boolean later = key.equals(END)
                    && now.containsKey(END)
                    && run.settings().containsKey(END)
                    && Double.parseDouble(is) > Double.parseDouble(was);
            if (!later && !RENEWABLE.matcher(key).matches()) {
                throw new BadInputException("The case has changed since " + folder.resolve(run.folder()) + " was run: "
                        + change + "\nUndo that, choose another --output, or add --overwrite to start afresh.");
            }
            log.accept(run.folder() + ": " + change);
        }
        boolean kept = changed.isEmpty()
                && Files.exists(RunFolder.at(folder.resolve(run.folder())).summary());
        if (!changed.isEmpty() && run.status().equals(StudyFile.FINISHED)) {
            // Else it would drop out of the table, unless its value were typed again.
            asked.add(run.folder());
        }
        return kept ? run : new StudyFile.Member(run.value(), run.folder(), StudyFile.WAITING, now);
    }

    private void add(String value) {
        Optional<StudyFile.Member> same =
                runs.stream().filter(run -> run.value().equals(value)).findFirst();
        if (same.isEmpty()) {
            Map<String, String> settings = settings(value);
            same = runs.stream().filter(run -> run.settings().equals(settings)).findFirst();
            same.ifPresent(
                    run -> log.accept(value + " gives the same case as " + run.value() + ", and shares its run."));
            if (same.isEmpty()) {
                String name = variation.folder(
                        value, runs.stream().map(StudyFile.Member::folder).toList());
                if (!overwrite && Files.exists(folder.resolve(name))) {
                    throw new BadInputException(folder.resolve(name)
                            + " is not a run of this study. Move it away, or choose another --output.");
                }
                runs.add(new StudyFile.Member(value, name, StudyFile.WAITING, settings));
                asked.add(name);
            }
        }
        same.ifPresent(run -> asked.add(run.folder()));
    }

    /**
     * Makes or resumes the runs that were asked for and are not finished, until one is stopped.
     *
     * @param runner resumes the run with some overrides in a folder, and returns the exit status of that
     * @return the folders of those that failed
     * @throws StoppedException if a run was stopped
     */
    public List<Path> run(ToIntBiFunction<List<String>, Path> runner) {
        if (overwrite) {
            // Before the record says that they are this study's, so that a kill cannot leave old runs in a new study.
            runs.stream()
                    .map(run -> folder.resolve(run.folder()))
                    .filter(Files::exists)
                    .forEach(old -> Housekeeping.create(new SerialCommunicator(), old, true));
        }
        save();
        List<Path> failed = new ArrayList<>();
        for (int i = 0; i < runs.size(); i++) {
            StudyFile.Member run = runs.get(i);
            if (asked.contains(run.folder()) && !run.status().equals(StudyFile.FINISHED)) {
                Path output = folder.resolve(run.folder());
                log.accept("Run " + (i + 1) + " of " + runs.size() + ": " + variation.name() + " = " + run.value());
                int status = runner.applyAsInt(overrides(run.value()), output);
                boolean stopped = status == StoppedException.EXIT_STATUS;
                runs.set(
                        i, run.with(status == 0 ? StudyFile.FINISHED : stopped ? StudyFile.STOPPED : StudyFile.FAILED));
                save();
                if (stopped) {
                    throw new StoppedException("The study has stopped. The same command"
                            + (overwrite ? ", without --overwrite," : "") + " goes on with it.");
                }
                if (status != 0) {
                    failed.add(output);
                }
            }
        }
        return failed;
    }

    private void save() {
        new StudyFile(variation.name(), runs).write(folder);
    }
}
