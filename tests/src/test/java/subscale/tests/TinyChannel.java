package subscale.tests;

/** A channel that takes milliseconds a step. It is too viscous to be chaotic, but is still changing at the end. */
final class TinyChannel {
    static final double STEP = 0.01;

    static final String CASE = """
            [mesh]
            box = [[0, "2*pi"], [-1, 1], [0, "pi"]]
            elements = [4, 4, 3]
            periodic = ["x", "z"]
            stretch = { y = 1.2 }
            [physics]
            model = "incompressible"
            viscosity = 0.01
            bulk_velocity = 1
            [boundary.default]
            type = "wall"
            [initial]
            preset = "turbulent-channel"
            [time]
            step = 0.01
            end = 1e6
            [solver]
            tolerance = 1e-10
            kernels = "plain"
            [statistics]
            start = 0.2
            [checkpoint]
            every_steps = 3
            [output]
            report = false
            """;

    private TinyChannel() {}

    /** The override that ends the run at a step. */
    static String endAt(long step) {
        return "time.end=" + step + "*" + STEP;
    }
}
