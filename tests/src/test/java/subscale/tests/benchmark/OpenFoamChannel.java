package subscale.tests.benchmark;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import subscale.tests.Program;

/** Times OpenFOAM's channel395 tutorial as Debian installs it, and finds its skin friction. */
final class OpenFoamChannel {
    private static final Path TUTORIAL =
            Path.of("/usr/share/doc/openfoam-examples/examples/incompressible/pimpleFoam/LES/channel395");

    /** The tutorial's bulk velocity and step. Its half-height is 1. */
    private static final double BULK = 0.1335;

    private static final double STEP = 0.2;
    private static final int STEPS = Integer.getInteger("openfoam.steps", 5000);

    private static final double OUR_BULK = 1.013;

    /** That of Moser, Kim and Mansour (1999). */
    private static final double DNS_FRICTION = 0.00650;

    private OpenFoamChannel() {}

    static void report(Path folder, Supplier<Timed> ours) {
        assumeTrue(Files.isDirectory(TUTORIAL), "skipped: install Debian's openfoam and openfoam-examples");
        String log = new Program(folder)
                .with("WM_PROJECT_DIR", "/usr/share/openfoam")
                .patient()
                .tool("bash", "-ec", """
                cp -rL "$0" foam && cd foam && gunzip -r .
                [ -d 0 ] || cp -r 0.orig 0
                sed -i -e "s/^endTime.*/endTime $1;/" -e '/^functions/,$d' system/controlDict
                blockMesh >/dev/null
                pimpleFoam
                """, TUTORIAL.toString(), Double.toString(STEPS * STEP))
                .succeeded()
                .stdout();
        double[] clock = numbers(log, "ExecutionTime = (\\S+)");
        double[] gradients = numbers(log, "pressure gradient = (\\S+)\\s+ExecutionTime");
        double perStep = (clock[clock.length - 1] - clock[0]) / (clock.length - 1);
        double friction = 2
                * Arrays.stream(gradients).skip(gradients.length / 2).average().orElseThrow()
                / (BULK * BULK);
        Benchmarks.print(
                "OpenFOAM: %.4f s/step, %.2f s per h/U; over %.0f h/U the skin friction is %.5f, %+.1f %% from the DNS",
                perStep,
                perStep / (STEP * BULK),
                0.5 * STEPS * STEP * BULK,
                friction,
                100 * (friction / DNS_FRICTION - 1));
        Timed run = ours.get();
        Benchmarks.print(
                "Subscale: %.4f s/step, %.2f s per h/U; bin/validate channel-395 gives its skin friction",
                run.seconds(), run.seconds() / (run.number("time") / run.number("steps") * OUR_BULK));
    }

    private static double[] numbers(String log, String pattern) {
        return Pattern.compile(pattern)
                .matcher(log)
                .results()
                .mapToDouble(match -> Double.parseDouble(match.group(1)))
                .toArray();
    }
}
