package example;

import java.nio.file.Path;
import java.util.Map;
import subscale.launcher.Simulation;

/** Solves the lid-driven cavity at two Reynolds numbers, each on two ranks. */
public final class Sweep {
    private Sweep() {}

    public static void main(String[] args) {
        for (String reynolds : new String[] {"10", "100"}) {
            Map<String, Object> summary = Simulation.of(Path.of(args[0]))
                    .set("constants.Re", reynolds)
                    .set("mesh.elements", "12")
                    .output(Path.of("runs", "cavity-" + reynolds))
                    .overwrite()
                    .ranks(2)
                    .run();
            System.out.println(
                    "Re " + reynolds + ": " + summary.get("status") + " in " + summary.get("steps") + " iterations");
        }
    }
}
