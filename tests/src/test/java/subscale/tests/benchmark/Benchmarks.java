package subscale.tests.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jmh.runner.RunnerException;
import subscale.tests.Program;

/** The parts of {@code bin/benchmark}. They print figures and judge none, and no ordinary build runs them. */
class Benchmarks {
    /** Subscale's own mean is then over steps 33 to 75, after the JIT and with rebuilds of the preconditioner. */
    private static final String STEPS = "time.steps=75";

    @TempDir
    private Path folder;

    static void print(String format, Object... values) {
        System.out.printf(Locale.ROOT, format + "%n", values);
    }

    private Timed channel(int ranks, String... overrides) {
        return Timed.run(folder, "channel-395-paper", ranks, overrides);
    }

    private static void row(String name, Timed run, double reference, String against) {
        print(
                "%-28s %8.4f s/step %5.1f residuals %6.0f MB  set-up %4.1f s  %5.2f %s",
                name,
                run.seconds(),
                run.cost("residuals"),
                run.number("peak_memory_bytes") / 1e6,
                run.setUp(),
                run.seconds() / reference,
                against);
    }

    @Test
    void steps() {
        double before = yardstick();
        Timed one = channel(1, STEPS);
        double yardstick = (before + yardstick()) / 2;
        print("Yardstick, before and after   %.4f and %.4f s/step", before, 2 * yardstick - before);
        row("Fourier, one rank", one, yardstick, "of the yardstick");
        print("  %s", one.phases());
        Timed two = channel(2, STEPS);
        row("Fourier, two ranks", two, one.seconds(), "of one rank");
        CompletableFuture<Timed> other = CompletableFuture.supplyAsync(() -> channel(1, STEPS));
        double sideBySide = (channel(1, STEPS).seconds() + other.join().seconds()) / 2;
        print("  %.0f %% of the speed of two independent runs; %s", 100 * sideBySide / 2 / two.seconds(), two.phases());
        Timed schwarz = channel(1, "time.steps=200", "solver.preconditioner=schwarz");
        row("Schwarz, one rank", schwarz, yardstick, "of the yardstick");
        // Rebuilds are too rare for the last steps to be sure of holding one.
        double whole = (schwarz.timing("total") - schwarz.setUp()) / schwarz.number("steps");
        print(
                "  All steps, with %.0f s of builds: %.4f s/step, %.2f of the yardstick",
                schwarz.timing("rebuild"), whole, whole / yardstick);
        row("Cubic", channel(1, "time.steps=40", "mesh.degree=3"), one.seconds(), "of quadratic");
        row("Reduced quadrature", channel(1, STEPS, "method.quadrature=reduced"), one.seconds(), "of full");
        row("Element-vector tau", channel(1, STEPS, "method.tau=element-vector"), one.seconds(), "of transient");
    }

    /** The preset for LES on the channel, and on the three cases in the folder {@code speed} beside the yardstick's. */
    @Test
    void les() {
        double yardstick = yardstick();
        print("Yardstick %.4f s/step", yardstick);
        Path speed =
                Path.of(System.getProperty("yardstick", "")).toAbsolutePath().resolveSibling("../speed");
        perUnitTime(
                "channel-395", yardstick, Timed.run(folder, "channel-395", 1, "time.steps=1000", "statistics.start=0"));
        perUnitTime(
                "channel-395-fine",
                yardstick,
                Timed.run(folder, "channel-395-fine", 1, "time.steps=500", "statistics.start=0"));
        for (String name : List.of("hill", "cylinder", "cube")) {
            Path file = speed.resolve(name + ".toml");
            if (Files.exists(file)) {
                perUnitTime(name, yardstick, Timed.run(folder, file.toString(), 1, "method.preset=les"));
            } else {
                print("There is no case at %s.", file);
            }
        }
    }

    private static void perUnitTime(String name, double yardstick, Timed run) {
        row(name, run, yardstick * run.number("time") / run.number("steps"), "yardstick steps per unit time");
        print("  %.0f MB of heap in use; %s", run.cost("rank_heap_bytes") / 1e6, run.phases());
    }

    @Test
    void glsdd() {
        Timed rbvms = Timed.run(folder, "taylor-green", 1, "time.steps=16", "method={}");
        Timed vmss = Timed.run(folder, "taylor-green", 1, "time.steps=16", "method.formulation=rbvms");
        row("Taylor-Green, RBVMS", rbvms, vmss.seconds(), "of VMSS");
        row("Taylor-Green, VMSS", vmss, rbvms.seconds(), "of RBVMS");
        row("Taylor-Green, GLSDD", Timed.run(folder, "taylor-green", 1, "time.steps=16"), rbvms.seconds(), "of RBVMS");
    }

    @Test
    void large() {
        Timed small = channel(1, STEPS);
        // The same Courant number keeps the iterations alike.
        Timed medium = channel(1, "time.steps=16", "mesh.elements=[64, 64, 64]", "time.step=0.05");
        row(
                "64^3",
                medium,
                small.seconds() * medium.number("unknowns") / small.number("unknowns"),
                "of 32^3, per unknown");
        Timed large = Timed.run(
                folder,
                Map.of("JDK_JAVA_OPTIONS", "-Xmx11g"),
                "channel-395-paper",
                2,
                "time.steps=2",
                "mesh.elements=[128, 128, 128]",
                "time.step=0.025");
        row(
                "128^3, two ranks, step 2",
                large,
                small.seconds() * large.number("unknowns") / small.number("unknowns"),
                "of 32^3 on one rank, per unknown");
    }

    @Test
    void kernels() throws RunnerException {
        KernelRates.report();
    }

    @Test
    void ranks() {
        print(
                "%s",
                new Program(folder)
                        .patient()
                        .with("JDK_JAVA_OPTIONS", "-Xmx10g")
                        .main(WeakStudy.class, folder.toString())
                        .succeeded()
                        .stdout());
    }

    @Test
    void transports() {
        Projection.report(folder, channel(1, STEPS));
    }

    @Test
    void openfoam() {
        OpenFoamChannel.report(folder, () -> Timed.run(folder, "channel-395", 1, "time.steps=1000"));
    }

    /** Seconds per step over steps 26 to 75; NaN if there is no yardstick. */
    private double yardstick() {
        Path source = Path.of(System.getProperty("yardstick", ""));
        if (!Files.isRegularFile(source)) {
            print("There is no yardstick at %s.", source);
            return Double.NaN;
        }
        return new Program(folder)
                .asShipped()
                .tool(Program.JAVA, "--add-modules=jdk.incubator.vector", "-Dsteps=75", "-Devery=25", source.toString())
                .succeeded()
                .stdout()
                .lines()
                .filter(line -> line.matches("step (50|75) .*"))
                .mapToDouble(line -> Double.parseDouble(line.replaceAll(".* ", "")))
                .average()
                .orElseThrow();
    }
}
