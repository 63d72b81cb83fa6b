package subscale.report.reference;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.casefile.sections.ReferenceSection;
import subscale.io.hdf5.FileFormat;
import subscale.io.hdf5.Hdf5Layout;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.hdf5.Hdf5Writer;
import subscale.io.output.RunFolder;
import subscale.io.output.Signature;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/**
 * All that a run is compared with. The run keeps a copy, because its folder may be moved away from the case.
 *
 * @param sources for each path or citation, the sets to choose from once Re_τ is known
 * @param paths the case's {@code reference.paths}, as text
 */
public record References(List<List<ReferenceData>> sources, String paths) {
    public static final FileFormat FORMAT = RunFolder.REFERENCE_FORMAT;

    public static final References NONE = new References(List.of(), "");

    private static final String LABEL = "label";

    private static final String PATHS = "paths";

    /**
     * Reads the case's paths, and adds its published figures last.
     *
     * @param home the folder of the case file
     * @param stored whether that may be a run's own case file, whose paths stand for the copy that the run keeps
     */
    public static References of(ReferenceSection section, RunFolder home, boolean stored, ReferenceColumns columns) {
        List<Path> files = section.paths().stream().map(home.path()::resolve).toList();
        String paths = ReferenceSection.override(section.paths());
        // Release 0.1.0 did not note the paths in its copy.
        References found = Optional.of(home)
                .filter(folder -> stored && !files.isEmpty() && Signature.isOn(folder.reference(), FORMAT))
                .map(References::kept)
                .filter(copy ->
                        copy.paths.isEmpty() ? !files.stream().allMatch(Files::exists) : copy.paths.equals(paths))
                .filter(copy -> copy.sources.size() >= files.size())
                .orElseGet(() -> of(files, columns));
        List<List<ReferenceData>> sources = new ArrayList<>(found.sources.subList(0, files.size()));
        if (!section.figures().isEmpty()) {
            sources.add(List.of(new ReferenceData(section.citation().orElseThrow(), Map.of(), section.figures())));
        }
        return new References(sources, paths);
    }

    public static References of(List<Path> paths, ReferenceColumns columns) {
        return new References(
                paths.stream().map(path -> ReferenceData.readAll(path, columns)).toList(), "");
    }

    /** What a run kept, which may be nothing. */
    public static References kept(RunFolder folder) {
        if (!Files.exists(folder.reference())) {
            return NONE;
        }
        try (Hdf5Reader reader = Hdf5Reader.open(folder.reference(), FORMAT)) {
            return new References(
                    IntStream.range(0, reader.groups("").size())
                            .mapToObj(References::source)
                            .map(source -> reader.groups(source).stream()
                                    .sorted(Comparator.comparingInt(String::length))
                                    .map(set -> read(reader, source + "/" + set))
                                    .toList())
                            .toList(),
                    reader.datasets("").contains(PATHS) ? reader.text(PATHS) : "");
        }
    }

    /** The sets of each source: of several channels, only the nearest in Re_τ. */
    public List<ReferenceData> nearest(double reTau) {
        return sources.stream()
                .flatMap(sets -> sets.get(0).scalars().containsKey(ReferenceData.RE_TAU)
                        ? Stream.of(ReferenceData.nearest(sets, reTau))
                        : sets.stream())
                .toList();
    }

    /** Replaces the run's copy. Called by one rank. */
    public void keepIn(RunFolder folder) {
        if (sources.isEmpty() && !Signature.isOn(folder.reference(), FORMAT)) {
            return;
        }
        Hdf5Layout layout = new Hdf5Layout(FORMAT)
                .dataset(PATHS, paths)
                .describe(PATHS, "where the case found the data", List.of());
        for (int i = 0; i < sources.size(); i++) {
            for (int j = 0; j < sources.get(i).size(); j++) {
                String prefix = source(i) + "/set_" + j + "/";
                ReferenceData set = sources.get(i).get(j);
                layout.dataset(prefix + LABEL, set.label()).describe(prefix + LABEL, "name of the data", List.of());
                set.scalars().forEach((name, value) -> layout.attribute(prefix + name, value.doubleValue()));
                set.tables().forEach((name, table) -> StatisticsFile.declare(layout, prefix + name + "/", table));
            }
        }
        Hdf5Writer.writeSmall(folder.reference(), layout);
    }

    private static String source(int index) {
        return "source_" + index;
    }

    private static ReferenceData read(Hdf5Reader reader, String set) {
        Map<String, Table> tables = new HashMap<>();
        reader.groups(set).forEach(name -> tables.put(name, StatisticsFile.readTable(reader, set + "/" + name + "/")));
        Map<String, Double> scalars = new HashMap<>();
        reader.attributes(set).keySet().forEach(name -> scalars.put(name, reader.doubleAttribute(set + "/" + name)));
        return new ReferenceData(reader.text(set + "/" + LABEL), tables, scalars);
    }
}
