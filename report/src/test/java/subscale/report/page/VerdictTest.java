package subscale.report.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Summary;
import subscale.io.output.Table;
import subscale.report.figure.Numbers;
import subscale.report.results.Run;
import subscale.report.results.Source;
import subscale.report.verdict.Verdict;

/** A healthy turbulent channel, with one thing wrong at a time. */
class VerdictTest {
    private static final String HEALTHY = "turbulent_stress=0.7 turnovers=15 samples=200 drift=0.02 drift_error=0.04"
            + " transient_over=1 stress_imbalance=0.01 dx_plus=70 dz_plus=25 dy_wall_plus=2 re_tau=180"
            + " kinetic_energy=0.53 failed_steps=0";

    @TempDir
    Path path;

    @ParameterizedTest
    @CsvSource({
        "re_tau=180, Finished. Turbulent. Stationary. Stresses balance. Wall-resolved. No failed steps.",
        "turnovers=1, Finished. Too short to tell. Stresses",
        "samples=5, Finished. Too short to tell. Stresses",
        "drift_error=NaN, Turbulent. Too short to tell.",
        "drift=-0.2, Turbulent. Drifting.",
        "transient_over=0, Turbulent. Drifting.",
        "turbulent_stress=0.1, Transitional.",
        "kinetic_energy=0.6, Laminar at the end.",
        "turbulent_stress=0, Laminar. Drifting.",
        "turbulent_stress=0 drift=0 turnovers=0.1, Laminar. Stationary.",
        "turbulent_stress=0 drift=0 turnovers=0.1 stress_imbalance=0.4, Laminar. Too short to tell.",
        "stress_imbalance=0.04, Stresses nearly balance.",
        "stress_imbalance=0.2, Stresses do not balance.",
        "dz_plus=60, Coarse mesh.",
        "failed_steps=3, 3 failed steps."
    })
    void namesWhatIsWrong(String changes, String expected) {
        write(changes);
        assertThat(headline()).contains(expected);
    }

    @Test
    void aDamagedFileIsNamedAndTheRestIsRead() throws IOException {
        write("re_tau=180");
        Files.writeString(RunFolder.at(path).statisticsHdf5(), "cut short");
        assertThat(headline()).startsWith("Finished.").endsWith("Unreadable file.");
    }

    @Test
    void anIntervalSetsTheDigitsOfItsMean() {
        assertThat(Numbers.withError(169.8347, 1.27)).isEqualTo("169.8\u00a0±\u00a02.5");
        assertThat(Numbers.withError(169.8347, Double.NaN)).isEqualTo("169.8");
    }

    @Test
    void spectraOfBoxesOfDifferentSizesAgree() {
        Table wide = Table.of("k", new double[] {0, 1, 2}).with("uu", new double[] {1, 4, 2});
        Table narrow = Table.of("k", new double[] {0, 2}).with("uu", new double[] {2, 4});
        List<Source> near =
                Spectra.near(List.of(spectrum(wide, 20), spectrum(narrow, 22), spectrum(wide, 40)), 20, "x");
        assertThat(near.get(0).column("spectrum", "uu").orElseThrow()).containsExactly(1, 4, 2);
        assertThat(near.get(1).column("spectrum", "uu").orElseThrow()).containsExactly(1, 2);
        assertThat(near.get(2).tables()).isEmpty();
    }

    private static Source spectrum(Table table, double yPlus) {
        return new Source("", Map.of("spectrum_x_0", table), Map.of("spectrum_0_y_plus", yPlus));
    }

    private void write(String changes) {
        Map<String, Double> values = new HashMap<>();
        for (String pair : (HEALTHY + " " + changes).split(" ")) {
            values.put(pair.split("=")[0], Double.valueOf(pair.split("=")[1]));
        }
        RunFolder folder = RunFolder.at(path);
        new StatisticsFile(Table.of("y_plus", new double[] {0, 180}), Map.of(), values).write(folder.statisticsHdf5());
        Table.of("kinetic_energy", new double[] {values.get("kinetic_energy")})
                .with("bulk_velocity", new double[] {1})
                .writeCsv(folder.history());
        Summary.write(folder.summary(), Map.of("status", "finished", "failed_steps", values.get("failed_steps")));
    }

    private String headline() {
        Run run = Run.read(path, "run");
        return Verdict.of(run, List.of()).headline();
    }
}
