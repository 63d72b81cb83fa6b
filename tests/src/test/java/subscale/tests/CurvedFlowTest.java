package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.output.Table;

/** Exact flows on curved multipatch meshes. */
class CurvedFlowTest {
    /** Circular Couette flow: the inner cylinder turns, and u_θ = (4/r − r)/3. */
    private static final String COUETTE = """
            [mesh]
            annulus = { elements = [8, 2] }
            [physics]
            viscosity = 0.1
            [boundary.inner]
            type = "wall"
            velocity = ["-y", "x"]
            [boundary.outer]
            type = "wall"
            [exact]
            velocity = ["-y*(4/(x^2+y^2) - 1)/3", "x*(4/(x^2+y^2) - 1)/3"]
            pressure = "((x^2+y^2)/2 - 4*log(x^2+y^2) - 8/(x^2+y^2))/9"
            [time]
            steady = true
            [solver]
            tolerance = 1e-11
            """;

    /** Hagen–Poiseuille flow with a bulk velocity of 1. */
    private static final String PIPE = """
            [mesh]
            pipe = { length = 1, elements = [8, 2, 1] }
            periodic = ["z"]
            [physics]
            viscosity = 0.05
            force = [0, 0, 0.4]
            [boundary.wall]
            type = "wall"
            [exact]
            velocity = [0, 0, "2*(1 - x^2 - y^2)"]
            [time]
            steady = true
            [solver]
            tolerance = 1e-11
            [output]
            fields = false
            """;

    @TempDir
    Path folder;

    private static double order(Run coarse, Run fine) {
        return Math.log(coarse.error("velocity") / fine.error("velocity")) / Math.log(2);
    }

    @ParameterizedTest
    @CsvSource({"2, false, 2", "3, false, 2", "4, false, 4", "2, true, 2", "3, true, 2"})
    void couetteFlowConvergesAtDegreePlusOne(int degree, boolean weak, int across) {
        IntFunction<Run> refined = n -> Run.of(
                folder,
                3,
                COUETTE,
                "mesh.degree=" + degree,
                "mesh.annulus.elements=[8, " + across + "]",
                "mesh.refine=" + n,
                "boundary.inner.weak=" + weak,
                "boundary.outer.weak=" + weak);
        Run fine = refined.apply(3);
        assertThat(order(refined.apply(2), fine)).isGreaterThan(degree + 0.75);
        Table wall = Table.readCsv(fine.folder().resolve("walls/inner.csv"));
        double torque = IntStream.range(0, wall.rows())
                .mapToDouble(
                        i -> wall.column("area")[i] * Math.hypot(wall.column("shear_x")[i], wall.column("shear_y")[i]))
                .sum();
        assertThat(torque).isCloseTo(4 * Math.PI * 0.1 * 4 / 3, withinPercentage(0.3));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void pipeFlowConvergesAtDegreePlusOne(int degree) {
        Run coarse = Run.of(folder, 2, PIPE, "mesh.degree=" + degree, "mesh.pipe.elements=[16, 4, 1]");
        Run fine = Run.of(folder, 2, PIPE, "mesh.degree=" + degree, "mesh.pipe.elements=[32, 8, 1]");
        assertThat(order(coarse, fine)).isGreaterThan(degree + 0.75);
        assertThat(fine.last("re_tau")).isCloseTo(Math.sqrt(0.2) / 0.05, within(1e-6));
    }

    /** Nothing brakes a rigid rotation inside a slip wall. */
    @Test
    void aCurvedSlipWallLetsTheFluidTurn() {
        String free = COUETTE.replace("[boundary.outer]\ntype = \"wall\"", "[boundary.outer]\ntype = \"slip\"");
        assertThat(Run.of(folder, 2, free, "mesh.refine=2", "mesh.degree=3", "exact.velocity=['-y', 'x']")
                        .error("velocity"))
                .isLessThan(1e-5);
    }

    @Test
    void aLaminarPipeHasExactStatisticsThroughARestartAndARemesh() {
        String unsteady =
                PIPE.replace("steady = true", "step = 0.5\nend = 1").replace("force = [0, 0, 0.4]", "bulk_velocity = 1")
                        + """
                [initial]
                velocity = [0, 0, "2*(1 - x^2 - y^2)"]
                [statistics]
                start = 0.5
                every_steps = 1
                """;
        String mesh = "mesh.pipe.elements=[24, 6, 2]";
        Run run = Run.resume(Run.of(folder, 3, unsteady, mesh).folder(), 4, unsteady, mesh, "time.end=2");
        assertThat(run.result("statistics", "friction_factor")).isCloseTo(64 / 40.0, withinPercentage(0.01));
        assertThat(run.result("statistics", "stress_imbalance")).isLessThan(2e-3);
        Table profile = Table.readCsv(run.folder().resolve("statistics.csv"));
        double[] parabola = Arrays.stream(profile.column("r"))
                .map(r -> 2 * (1 - r * r) / Math.sqrt(0.2))
                .toArray();
        assertThat(profile.column("u_plus")).containsExactly(parabola, within(1e-3));

        Run finer = Run.of(
                folder,
                5,
                unsteady,
                mesh,
                "mesh.refine=1",
                "time.end=0",
                "initial.from='" + run.folder().getFileName() + "'");
        assertThat(finer.error("velocity")).isCloseTo(run.error("velocity"), withinPercentage(0.01));
    }
}
