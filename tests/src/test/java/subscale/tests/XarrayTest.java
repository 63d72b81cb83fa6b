package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.hdf5.OutsideReader;
import subscale.simulation.Registry;
import subscale.simulation.run.RunOptions;

/** The files of a run in xarray, with both of its engines for HDF5. */
class XarrayTest {
    private static final String EVERY_GROUP = """
            import glob
            folder = sys.argv[1]
            # A series repeats itself, so its newest file stands for it.
            files = sorted(glob.glob(folder + "/**/*.h5", recursive=True))
            newest = {file.split("/step-")[0]: file for file in files}
            for file in newest.values():
                groups = ["/"]
                with h5py.File(file) as f:
                    f.visititems(lambda name, item: groups.append(name) if isinstance(item, h5py.Group) else None)
                for group in {name.rstrip("0123456789"): name for name in groups}.values():
                    with xarray.open_dataset(file, group=group) as plain:
                        with xarray.open_dataset(file, group=group, engine="h5netcdf") as other:
                            # One gives a text as str, and the other as bytes.
                            texts = [name for name in plain if plain[name].dtype != float]
                            assert plain.drop_vars(texts).equals(other.drop_vars(texts)), (file, group)
                        assert not any("phony" in name for name in plain.dims), (file, group)
                        assert all(array.attrs["long_name"] for array in plain.variables.values()), (file, group)
                print(file)
            """;

    @TempDir
    private Path folder;

    /** Opens each kind of file and group in a run's folder, runs more of a script, and returns what was printed. */
    static List<String> assertAllOpen(Path run, String more) throws Exception {
        List<String> lines = OutsideReader.python("xarray, netCDF4, h5netcdf, h5py", EVERY_GROUP + more, run);
        assertThat(lines).anyMatch(line -> line.contains("checkpoints/"));
        return lines;
    }

    @Test
    void aChannelOpensAndTheManualsExamplesRun() throws Exception {
        Path run = Files.createDirectories(folder.resolve("runs")).resolve("channel-quick");
        Files.writeString(run.resolveSibling("dns.csv"), "y_plus,u_plus\n1,1\n5,4\n");
        Run.with(
                Registry.BUILT_IN,
                run,
                RunOptions.Mode.NEW,
                2,
                TinyChannel.CASE,
                List.of(
                        "time.steps=3",
                        "statistics.start=0",
                        "output.fields=true",
                        "averages.start=0",
                        "reference.paths=[dns.csv]",
                        "slices.side.z=0.5",
                        "slices.side.points=8",
                        "slices.side.every_steps=1"));
        StringBuilder script = new StringBuilder("import os\nos.chdir(folder + '/../..')\n");
        for (String page : List.of("output.md", "sampling.md")) {
            List<String> examples = Stream.of(
                            Files.readString(Program.ROOT.resolve("docs").resolve(page))
                                    .split("```", -1))
                    .filter(block -> block.startsWith("python\n") && block.contains("xarray"))
                    .toList();
            assertThat(examples).isNotEmpty();
            examples.forEach(block -> script.append(block.substring("python\n".length())));
        }
        script.append("print(profile.u_plus.long_name, u.dims, frames.pressure.dims, frames.time.size)\n");
        assertThat(assertAllOpen(run, script.toString()))
                .contains(run + "/statistics.h5", run + "/reference.h5", run + "/mean/fields/coordinates.h5")
                .endsWith("mean streamwise velocity, in wall units ('y',) ('time', 'z', 'y', 'x') 4");
    }
}
