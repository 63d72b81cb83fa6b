package subscale.io.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.BadInputException;
import subscale.io.hdf5.OutsideReader;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.comm.ThreadRanks;

class FieldSeriesTest {
    private static final List<Quantity> QUANTITIES = List.of(Quantity.vector("velocity"), Quantity.scalar("p<&>q"));
    private static final List<Lattice> SQUARES = List.of(new Lattice(1, 4, 5), new Lattice(1, 3, 2));
    private static final List<Lattice> CUBES = List.of(new Lattice(3, 4, 5), new Lattice(2, 3, 6));

    @TempDir
    private Path folder;

    /** Points (10 patch + i, j / 3, k) carry the velocity t (y, z, x) and the scalar x + 7 y - z + t. */
    private static void fill(FieldWriter writer, Communicator ranks, List<Lattice> patches, double t, boolean points) {
        try (writer) {
            for (int patch = 0; patch < patches.size(); patch++) {
                Lattice lattice = patches.get(patch);
                int size = lattice.nz() * lattice.ny();
                for (int i = ranks.rank(); i < lattice.nx(); i += ranks.size()) {
                    double[] vector = new double[3 * size];
                    double[] scalar = new double[size];
                    for (int n = 0; n < size; n++) {
                        double x = 10 * patch + i;
                        double y = n % lattice.ny() / 3.0;
                        int z = n / lattice.ny();
                        double[] value = points ? new double[] {x, y, z} : new double[] {t * y, t * z, t * x};
                        System.arraycopy(value, 0, vector, 3 * n, 3);
                        scalar[n] = x + 7 * y - z + t;
                    }
                    double[][] values = points ? new double[][] {vector} : new double[][] {vector, scalar};
                    writer.write(patch, new int[] {0, 0, i}, new int[] {lattice.nz(), lattice.ny(), 1}, values);
                }
            }
            writer.commit();
        }
    }

    private static void write(Path path, int rankCount, List<Lattice> patches, int... steps) {
        ThreadRanks.run(rankCount, ranks -> {
            var series = FieldSeries.open(ranks, RunFolder.at(path), patches, QUANTITIES);
            fill(series.coordinates(), ranks, patches, 0, true);
            for (int step : steps) {
                fill(series.snapshot(step, step / 10.0), ranks, patches, step / 10.0, false);
            }
        });
    }

    private List<String> indexedTimes() throws Exception {
        return Pattern.compile("<Time Value=\"(.*)\"")
                .matcher(Files.readString(RunFolder.at(folder).fieldIndex()))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 7})
    void h5pyReadsExactValues(int ranks) throws Exception {
        write(folder, ranks, CUBES, 3);
        String script = """
                import numpy
                f = h5py.File(sys.argv[1] + "/fields/step-00000003.h5")
                t = f.attrs["time"]
                for name, patch in h5py.File(sys.argv[1] + "/fields/coordinates.h5").items():
                    x, y, z = numpy.moveaxis(patch["coordinates"][:], -1, 0)
                    print(name, f.attrs["step"], t, x.shape, [float(c[-1, -1, -1]) for c in (x, y, z)],
                          numpy.array_equal(f[name]["velocity"], t * numpy.stack([y, z, x], -1)),
                          numpy.array_equal(f[name]["p<&>q"], x + 7 * y - z + t))
                """;
        assertThat(OutsideReader.python("h5py", script, folder))
                .containsExactly(
                        "patch_0 3 0.3 (3, 4, 5) [4.0, 1.0, 2.0] True True",
                        "patch_1 3 0.3 (2, 3, 6) [15.0, 0.6666666666666666, 1.0] True True");
    }

    /** One ParaView process opens all the series, of which the last two are slices, because it is slow to start. */
    @ParameterizedTest
    @ValueSource(strings = {"XDMFReader", "Xdmf3ReaderS", "Xdmf3ReaderT"})
    void paraViewOpensMovedFoldersAsTimeSeries(String reader) throws Exception {
        List<Object> arguments = new ArrayList<>(List.of(reader));
        List<String> expected = new ArrayList<>();
        for (List<Lattice> patches : List.of(
                SQUARES.subList(0, 1),
                SQUARES,
                CUBES.subList(0, 1),
                CUBES,
                List.of(new Lattice(3, 1, 4)),
                List.of(new Lattice(3, 4, 1)))) {
            write(folder.resolve("run"), 3, patches, 0, 1);
            write(folder.resolve("run"), 2, patches, 25);
            Path moved = Files.move(folder.resolve("run"), folder.resolve("moved & renamed " + arguments.size()));
            RunFolder run = RunFolder.at(moved);
            for (Path index : List.of(run.fieldIndex(), run.visitIndex()).subList(0, patches.size())) {
                arguments.add(index);
                for (String time : List.of("0.0", "0.1", "2.5")) {
                    for (Lattice p : patches) {
                        expected.add(time + " " + p.nz() * p.ny() * p.nx() + " " + List.of(p.nx(), p.ny(), p.nz())
                                + " True True");
                    }
                }
            }
        }
        String script = """
                import numpy
                from vtkmodules.util.numpy_support import vtk_to_numpy as array
                def leaves(data):
                    if data.IsA("vtkMultiPieceDataSet"):
                        return [data.GetPiece(i) for i in range(data.GetNumberOfPieces())]
                    if not data.IsA("vtkMultiBlockDataSet"):
                        return [data]
                    return [leaf for i in range(data.GetNumberOfBlocks()) for leaf in leaves(data.GetBlock(i))]
                for file in sys.argv[2:]:
                    key = "FileNames" if sys.argv[1] == "XDMFReader" else "FileName"
                    reader = getattr(paraview.simple, sys.argv[1])(**{key: [file]})
                    reader.UpdatePipelineInformation()
                    for t in reader.TimestepValues:
                        reader.UpdatePipeline(t)
                        whole = reader.GetClientSideObject().GetOutputDataObject(0)
                        # Extract Block and saved states find a patch by its name, at every time.
                        if key == "FileNames" and file.endswith("fields.xdmf") and whole.IsA("vtkMultiBlockDataSet"):
                            assert whole.GetMetaData(1).Get(whole.NAME()) == "patch_1"
                        for grid in leaves(whole):
                            x, y, z = array(grid.GetPoints().GetData()).T
                            data = grid.GetPointData()
                            print(t, grid.GetNumberOfPoints(), [last + 1 for last in grid.GetExtent()[1::2]],
                                  numpy.array_equal(array(data.GetArray("velocity")), t * numpy.stack([y, z, x], -1)),
                                  numpy.array_equal(array(data.GetArray("p<&>q")), x + 7 * y - z + t))
                """;
        assertThat(OutsideReader.python("paraview.simple", script, arguments.toArray()))
                .isEqualTo(expected);
    }

    @Test
    void continuesFromTheFilesInTheFolder() throws Exception {
        List<Lattice> patches = CUBES.subList(0, 1);
        write(folder, 1, patches, 0, 10, 20, 30);
        RunFolder run = RunFolder.at(folder);
        Files.delete(run.fieldIndex());
        Files.writeString(run.snapshot(10), "damaged");
        var rank = new SerialCommunicator();
        var series = FieldSeries.open(rank, run, patches, QUANTITIES);
        fill(series.snapshot(30, 3.5), rank, patches, 3.5, false);
        assertThat(indexedTimes()).containsExactly("0.0", "2.0", "3.5");
        assertThat(series.unreadable()).singleElement().asString().contains("step-00000010.h5");
        Files.delete(run.snapshot(20));
        fill(series.snapshot(30, 3), rank, patches, 3, false);
        assertThat(indexedTimes()).containsExactly("0.0", "3.0");
    }

    /** Each writing of the list takes a time in proportion to its length, so they must become rarer. */
    @Test
    void aLongListIsNotWrittenForEverySnapshot() throws Exception {
        List<Lattice> patches = SQUARES.subList(1, 2);
        var rank = new SerialCommunicator();
        RunFolder run = RunFolder.at(folder);
        write(folder, 1, patches, 0);
        for (int step = 1; step < 500; step++) {
            Files.copy(run.snapshot(0), run.snapshot(step));
        }
        var series = FieldSeries.open(rank, run, patches, QUANTITIES);
        Set<Long> lengths = new HashSet<>();
        for (int step = 500; step < 540; step++) {
            fill(series.snapshot(step, step), rank, patches, step, false);
            lengths.add(Files.size(run.fieldIndex()));
        }
        assertThat(lengths).hasSizeBetween(4, 10);
        series.list();
        assertThat(indexedTimes()).hasSize(540);
    }

    @Test
    void refusesToContinueOnOtherPoints() {
        write(folder, 1, CUBES, 0);
        assertThatThrownBy(() -> write(folder, 3, SQUARES, 1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("sampled at other points");
    }
}
