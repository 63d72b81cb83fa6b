package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.BadInputException;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.RunFolder;
import subscale.report.page.Report;
import subscale.simulation.Registry;
import subscale.simulation.run.Job;
import subscale.simulation.run.RunOptions;

/** Slices through a mesh of five curved patches, and their animation. */
class SliceOutputTest {
    /** The spaces and the steps hold the solution exactly. The unknown has the name of a dimension. */
    private static final String PIPE = """
            [mesh]
            pipe = { radius = 1, length = 2, elements = [4, 1, 2] }
            [physics]
            model = "transport"
            unknowns = ["k"]
            A0 = [[1]]
            S0 = [-5]
            [boundary.default]
            k = "2*x + 3*y + z - 5*t"
            [initial]
            k = "2*x + 3*y + z"
            [time]
            step = 0.1
            end = 0.3
            [solver]
            tolerance = 1e-12
            kernels = "plain"
            [checkpoint]
            every_steps = 2
            [output.derived]
            slope = "100*dk_dx + 10*dk_dy + dk_dz"
            [slices.tilted]
            normal = [0.3, 0.2, 1]
            point = [0, 0, 1]
            points = 24
            every_steps = 1
            [slices.side]
            x = 0.5
            box = [[-1, 1], [0, 5], [0.5, 1]]
            points = 8
            every = 0.2
            fields = ["dk_dy", "k"]
            """;

    @TempDir
    private Path folder;

    private static RunFolder slice(Run run, String name) {
        return RunFolder.at(run.folder()).slice(name);
    }

    /** Checks every frame, and returns their steps. */
    private static List<Long> exactFrames(RunFolder slice) {
        List<Long> steps = new ArrayList<>();
        for (Path file : slice.snapshots()) {
            try (Hdf5Reader points = Hdf5Reader.open(slice.coordinates(), FieldSeries.COORDINATES_FORMAT);
                    Hdf5Reader frame = Hdf5Reader.open(file, FieldSeries.SNAPSHOT_FORMAT)) {
                double[] x = points.doubles("patch_0/coordinates");
                double[] k = frame.doubles("patch_0/k");
                double time = frame.doubleAttribute("time");
                for (int i = 0; i < k.length; i++) {
                    double radius = Math.hypot(x[3 * i], x[3 * i + 1]);
                    if (radius > 1 + 1e-8) {
                        assertThat(k[i]).isNaN();
                    } else if (radius < 1 - 1e-8) {
                        assertThat(k[i])
                                .isCloseTo(2 * x[3 * i] + 3 * x[3 * i + 1] + x[3 * i + 2] - 5 * time, within(1e-7));
                    }
                }
                steps.add(frame.longAttribute("step"));
            }
        }
        return steps;
    }

    @Test
    void framesAreExactAndOpenInXarray() throws Exception {
        Run run = Run.of(folder, 3, PIPE);
        RunFolder tilted = slice(run, "tilted");
        assertThat(exactFrames(tilted)).containsExactly(0L, 1L, 2L, 3L);
        assertThat(exactFrames(slice(run, "side"))).containsExactly(0L, 2L);
        assertThat(Arrays.stream(run.meanField("slices/tilted", "slope")).filter(Double::isFinite))
                .hasSizeGreaterThan(300)
                .allSatisfy(slope -> assertThat(slope).isCloseTo(231, within(1e-6)));
        assertThat(run.meanField("slices/side", "coordinates")).startsWith(0.5, 0, 0.5);
        XarrayTest.assertAllOpen(run.folder(), """
                frame = xarray.open_dataset(folder + "/slices/tilted/fields/step-00000003.h5", group="patch_0")
                assert frame.k.dims == ("k_", "j", "i") and frame.slope.long_name.endswith("+ dk_dz")
                for file, group in [(frame.encoding["source"], "patch_0"),
                                    (folder + "/fields/step-00000003.h5", "patch_2"),
                                    (folder + "/slices/side/fields/step-00000002.h5", "patch_0")]:
                    d = xarray.open_dataset(file, group=group)
                    assert abs(d.k - (2 * d.x + 3 * d.y + d.z - 5 * d.time)).max() < 1e-7
                """);
    }

    @Test
    void aKilledRunGoesOnAndOverwritingSparesTheUsersFiles() throws Exception {
        Run run = Run.of(folder, 1, PIPE);
        RunFolder tilted = slice(run, "tilted");
        // As if killed while it wrote the frame of step 4, with its last checkpoint at step 2.
        Files.delete(RunFolder.at(run.folder()).checkpoint(3));
        Path partial = Files.writeString(AtomicFile.partial(tilted.snapshot(4)), "cut");
        Path own = Files.writeString(tilted.path().resolve("notes.txt"), "mine");
        assertThatThrownBy(() -> Run.resume(run.folder(), 1, PIPE, "slices.tilted.point=[0, 0, 1.1]"))
                .hasStackTraceContaining("sampled at other points");
        assertThat(tilted.snapshot(3)).exists();

        Run.resume(
                run.folder(),
                2,
                PIPE,
                "time.end=0.6",
                "slices.tilted.every_steps=2",
                "slices.new.z=2",
                "slices.new.points=5",
                "slices.new.every_steps=5");
        assertThat(exactFrames(tilted)).containsExactly(0L, 1L, 2L, 4L, 6L);
        assertThat(exactFrames(slice(run, "new"))).containsExactly(5L);
        assertThat(partial).doesNotExist();
        assertThat(Files.readString(tilted.fieldIndex()))
                .contains("step-00000006")
                .doesNotContain("step-00000003");

        RunFolder kept = slice(run, "kept");
        Files.move(slice(run, "side").path(), kept.path());
        assertThat(RunFolder.at(run.folder()).visitIndex()).exists();
        Run.with(
                Registry.BUILT_IN,
                run.folder(),
                RunOptions.Mode.OVERWRITE,
                1,
                PIPE,
                List.of("time.end=0", "slices.tilted.points=6", "output.fields=false"));
        assertThat(exactFrames(tilted)).containsExactly(0L);
        assertThat(slice(run, "new").snapshots()).isEmpty();
        assertThat(own).hasContent("mine");
        assertThat(exactFrames(kept)).containsExactly(0L, 2L, 4L, 6L);
        assertThat(RunFolder.at(run.folder()).visitIndex()).doesNotExist();

        Files.delete(kept.coordinates());
        Report.write(List.of(run.folder()), List.of(), run.folder(), message -> {});
        assertThat(RunFolder.at(run.folder()).report())
                .content()
                .contains("That slice is left out", "on the slice tilted");
    }

    /** A millimetre across and a kilometre from the origin. The velocity turns across the seam. */
    @Test
    void aSmallAndDistantSectorInRigidRotation() {
        Run run = Run.of(folder, 3, """
                [mesh]
                box = [[5e-4, 1e-3], [0, "pi/3"]]
                elements = [3, 12]
                degree = 3
                periodic = ["y"]
                map = ["1000 + x*cos(y)", "x*sin(y) - 700"]
                [physics]
                viscosity = 1e-6
                [boundary.default]
                velocity = ["-5*(y + 700)", "5*(x - 1000)"]
                [initial]
                velocity = ["-5*(y + 700)", "5*(x - 1000)"]
                [time]
                step = 1e-3
                end = 1e-3
                [solver]
                kernels = "plain"
                [output.derived]
                rate = "sqrt((u^2 + v^2)/((x - 1000)^2 + (y + 700)^2))"
                [slices.all]
                points = 40
                every_steps = 1
                fields = ["rate", "dv_dx"]
                """);
        double[] x = run.meanField("slices/all", "coordinates");
        for (String name : List.of("rate", "dv_dx")) {
            double[] values = run.meanField("slices/all", name);
            for (int i = 0; i < values.length; i++) {
                double radius = Math.hypot(x[3 * i] - 1000, x[3 * i + 1] + 700);
                double angle = Math.atan2(x[3 * i + 1] + 700, x[3 * i] - 1000);
                if (Math.abs(radius - 7.5e-4) < 2.49e-4 && Math.abs(angle - Math.PI / 6) < 0.52) {
                    assertThat(values[i]).isCloseTo(5, within(0.01));
                }
            }
        }
    }

    @Test
    void aBrowserPlaysPausesAndSeeks() throws Exception {
        Path run = Run.of(folder, 1, PIPE).folder();
        Report.write(List.of(run), List.of(), run, message -> {});
        try (InputStream probe = SliceOutputTest.class.getResourceAsStream("/player-probe.html")) {
            Files.copy(probe, run.resolve("probe.html"));
        }
        assertThat(Browser.open(run.resolve("probe.html"))
                        .split("</?pre[^>]*>", -1)[1]
                        .lines())
                .containsExactly(
                        "2 players",
                        "Play, t = 0.3, image 3",
                        "Play, t = 0.1, image 1",
                        "Pause, t = 0.2, image 2",
                        "Play, t = 0.2, image 2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            slices.side.x=1.5                          | does not cut the domain
            slices.side.box=[[0, 1], [2, 3], [0, 1]]   | within its box
            slices.side.fields=[slop]                  | "slope"
            slices.tilted.normal=[0, 0, 0]             | cannot be zero
            slices.more.points=9                       | give the plane
            slices.more.normal=[1, 1, 0]               | Give a point
            slices.side.points=5000                    | from 2 to 1024
            """)
    void badSlicesAreRefusedByName(String override, String message) {
        assertThatThrownBy(() -> Job.check(
                        Registry.BUILT_IN.reader().parse("test.toml", PIPE, folder, List.of(override)),
                        Registry.BUILT_IN,
                        1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(override.substring(0, override.lastIndexOf('.', override.indexOf('='))))
                .hasMessageContaining(message);
    }
}
