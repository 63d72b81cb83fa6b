package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.tests.validation.Figures;

/** The compressible model against exact solutions. */
class GasTest {
    @TempDir
    private Path folder;

    private static Table line(Run run, String name) {
        return Table.readCsv(RunFolder.at(run.folder()).line(name));
    }

    @Test
    void anObliqueShockHasTheExactAngleAndJump() {
        Run run = Run.of(folder, 2, Run.shipped("oblique-shock"), "mesh.elements=[24, 24]", "solver.tolerance=1e-6");
        double ahead = 1 / (1.4 * 4);
        double level = ahead * (1 + 1.7066) / 2;

        assertThat(Figures.shockAngle(RunFolder.at(run.folder()), level)).isCloseTo(39.31, withinPercentage(1));
        assertThat(line(run, "late").column("p")[160] / ahead).isCloseTo(1.7066, withinPercentage(1));
    }

    /** The exact states on the two sides of the contact are those of Sod (1978). */
    @Test
    void aShockTubeHasTheExactStates() {
        Run run = Run.of(folder, 1, """
                [mesh]
                box = [[0, 1], [0, 0.01]]
                elements = [160, 1]
                degree = 1
                periodic = ["y"]
                [physics]
                model = "compressible"
                gas_constant = 1
                viscosity = 0
                [boundary.default]
                type = "slip"
                [initial]
                pressure = "0.55 - 0.45*tanh(200*(x - 0.5))"
                temperature = "0.9 - 0.1*tanh(200*(x - 0.5))"
                [time]
                step = 0.002
                end = 0.2
                [lines.tube]
                from = [0.58, 0]
                to = [0.78, 0]
                points = 2
                """);
        Table tube = line(run, "tube");
        double[] densities = {0.42632, 0.26557};
        for (int side = 0; side < 2; side++) {
            double p = tube.column("p")[side];
            assertThat(p).isCloseTo(0.30313, withinPercentage(2));
            assertThat(tube.column("u")[side]).isCloseTo(0.92745, withinPercentage(2));
            assertThat(p / tube.column("temperature")[side]).isCloseTo(densities[side], withinPercentage(2));
        }
    }

    @Test
    void frictionHeatsACouetteFlowInThreeDimensions() {
        Run run = Run.of(folder, 2, """
                [mesh]
                box = [[0, 1], [0, 1], [0, 1]]
                elements = [1, 4, 1]
                periodic = ["x", "z"]
                [physics]
                model = "compressible"
                gas_constant = 2
                reference_pressure = 1
                viscosity = 0.1
                [boundary]
                ymin = { type = "wall", temperature = 1 }
                ymax = { type = "wall", temperature = 1, velocity = [3, 0, 4] }
                [initial]
                temperature = 1
                [exact]
                velocity = ["3*y", 0, "4*y"]
                temperature = "1 + 0.72*25/(2*7)*y*(1 - y)"
                [time]
                steady = true
                """);
        assertThat(run.error("velocity")).isLessThan(1e-7);
        assertThat(run.error("temperature")).isLessThan(1e-7);
    }

    @Test
    void aSlowGasFlowsLikeALiquid() {
        String[] small = {"mesh.elements=[12, 12]", "constants.Re=100", "solver.tolerance=1e-6"};
        double[] gas = line(Run.of(folder, 1, Run.shipped("cavity-gas"), small), "vertical")
                .column("u");
        double[] liquid = line(Run.of(folder, 1, Run.shipped("cavity"), small), "vertical")
                .column("u");
        assertThat(gas).containsExactly(liquid, within(0.01));
    }
}
