package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/** The mhd model against exact solutions. */
class MagnetohydrodynamicsTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(ints = {1, 100})
    void hartmannFlowHasItsProfile(int ha) {
        Run run = Run.of(folder, 2, Run.shipped("hartmann"), "constants.Ha=" + ha, "mesh.elements=[1, 40, 1]");
        double centre = 50 * (1 - 1 / Math.cosh(ha)) / (ha * ha);
        assertThat(run.error("velocity") / Math.sqrt(2)).isLessThan(1e-3 * centre);
    }

    @Test
    void aPlaneFlowInducesTheExactPotential() {
        Run run = Run.of(
                folder,
                1,
                Run.shipped("hartmann"),
                "mesh={box=[[0, 1], [-1, 1]], elements=[2, 32], periodic=['x'], stretch={y=2}}",
                "physics={model='mhd', viscosity=1, conductivity=4, permeability=0.5, magnetic_field=[0, 'Ha/2'], "
                        + "force=['G', 0]}",
                "lines={}",
                "exact={velocity=['G/Ha^2*(1 - cosh(Ha*y)/cosh(Ha))', 0], "
                        + "magnetic_potential='G/Ha*((1 - y^2)/2 + (cosh(Ha*y)/cosh(Ha) - 1)/Ha^2)'}");
        assertThat(run.error("velocity")).isLessThan(1e-4);
        assertThat(run.error("magnetic_potential")).isLessThan(1e-4);
    }

    /** In a duct the current closes through the fluid, so the electric potential matters (Shercliff 1953). */
    @Test
    void anInsulatedDuctHasShercliffsVelocity() {
        double ha = 5;
        double centre = 0;
        for (int n = 0; n < 60; n++) {
            double wave = (n + 0.5) * Math.PI;
            double root = Math.hypot(ha, 2 * wave);
            double layers = (Math.sinh((ha + root) / 2) - Math.sinh((ha - root) / 2)) / Math.sinh(root);
            centre += 2 * Math.sin(wave) / Math.pow(wave, 3) * (1 - layers);
        }
        Run run = Run.of(
                folder,
                1,
                Run.shipped("hartmann"),
                "constants.Ha=" + ha,
                "constants.G=1",
                "physics.permeability=1e-3",
                "exact={}",
                "lines={}",
                "probes.centre=[0.5, 0, 0]",
                "mesh={box=[[0, 1], [-1, 1], [-1, 1]], elements=[1, 10, 10], periodic=['x'], stretch={y=1.5}}");
        Table probes = Table.readCsv(RunFolder.at(run.folder()).probes());
        assertThat(probes.column("centre_u")[probes.rows() - 1]).isCloseTo(centre, withinPercentage(0.2));
        assertThat(probes.column("centre_electric_potential")[probes.rows() - 1])
                .isCloseTo(0, within(1e-6));
    }
}
