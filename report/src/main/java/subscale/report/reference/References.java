package subscale.report.reference;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import subscale.io.casefile.sections.ReferenceSection;
import subscale.io.hdf5.FileFormat;
import subscale.io.hdf5.Hdf5Layout;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.hdf5.Hdf5Writer;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/**
 * All that a run is compared with. The run keeps a copy, because its folder may be moved away from the case.
 *
 * @param sources for each path or citation, the sets to choose from once Re_τ is known
 */
public record References(List<List<ReferenceData>> sources) {
    public static final FileFormat FORMAT = new FileFormat("subscale-reference", 1);

    private static final String LABEL = "label";

    /** Reads the case's paths, and adds its published figures last. */
    public static References of(ReferenceSection section, Path folder) {
        List<List<ReferenceData>> sources = new ArrayList<>();
        section.paths().forEach(path -> sources.add(ReferenceData.readAll(folder.resolve(path))));
        if (!section.figures().isEmpty()) {
            sources.add(List.of(new ReferenceData(section.citation().orElseThrow(), Map.of(), section.figures())));
        }
        return new References(sources);
    }

    public static References of(List<Path> paths) {
        return new References(paths.stream().map(ReferenceData::readAll).toList());
    }

    /** What a run kept, which may be nothing. */
    public static References kept(RunFolder folder) {
        if (!Files.exists(folder.reference())) {
            return new References(List.of());
        }
        try (Hdf5Reader reader = Hdf5Reader.open(folder.reference(), FORMAT)) {
            return new References(IntStream.range(0, reader.groups("").size())
                    .mapToObj(References::source)
                    .map(source -> reader.groups(source).stream()
                            .map(set -> read(reader, source + "/" + set))
                            .toList())
                    .toList());
        }
    }

    /** One set from each source: of several, the nearest in Re_τ. */
    public List<ReferenceData> nearest(double reTau) {
        return sources.stream().map(sets -> ReferenceData.nearest(sets, reTau)).toList();
    }

    /** Replaces the run's copy. Called by one rank. */
    public void keepIn(RunFolder folder) {
        if (sources.isEmpty() && !Files.exists(folder.reference())) {
            return;
        }
        Hdf5Layout layout = new Hdf5Layout(FORMAT);
        for (int i = 0; i < sources.size(); i++) {
            for (int j = 0; j < sources.get(i).size(); j++) {
                String prefix = source(i) + "/set_" + j + "/";
                ReferenceData set = sources.get(i).get(j);
                layout.dataset(prefix + LABEL, set.label());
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
