package subscale.core.physics.flow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TurbulentStartTest {
    private static final double H = 0.7;
    private static final double NU = 1e-4;

    private final TurbulentStart start = new TurbulentStart(6, H, 2, NU, 0.05, 1);

    @Property(seed = "1", tries = 50)
    void isDivergenceFreePeriodicAndAtRestOnTheWalls(@ForAll long seed) {
        Random random = new Random(seed);
        double x = random.nextDouble(6);
        double y = random.nextDouble(-0.99 * H, 0.99 * H);
        double z = random.nextDouble(2);
        double h = 1e-6;
        double outflow = start.velocity(x + h, y, z)[0]
                - start.velocity(x - h, y, z)[0]
                + start.velocity(x, y + h, z)[1]
                - start.velocity(x, y - h, z)[1]
                + start.velocity(x, y, z + h)[2]
                - start.velocity(x, y, z - h)[2];
        assertEquals(0, outflow / (2 * h), 1e-8);
        assertArrayEquals(start.velocity(x, y, z), start.velocity(x + 6, y, z - 2), 1e-13);
        assertArrayEquals(new double[3], start.velocity(x, H, z), 1e-15);
        assertArrayEquals(new double[3], start.velocity(x, -H, z), 1e-15);
    }

    @Test
    void theSeedAloneChoosesTheEddies() {
        double[] u = start.velocity(1, 0.2, 1);
        assertArrayEquals(u, new TurbulentStart(6, H, 2, NU, 0.05, 1).velocity(1, 0.2, 1));
        assertNotEquals(u[1], new TurbulentStart(6, H, 2, NU, 0.05, 2).velocity(1, 0.2, 1)[1], 1e-6);
    }
}
