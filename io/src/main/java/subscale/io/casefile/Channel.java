package subscale.io.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Says what a case lacks to be a plane channel. Values that are already reported as faulty are not held against it. */
record Channel(Reading reading, Optional<Map<String, Boundary>> boundaries) {
    List<String> lacksForStatistics() {
        return lacks("walls at rest on ymin and ymax", Boundary::isWallAtRest);
    }

    List<String> lacksForTurbulentStart() {
        List<String> lacks = lacks("walls on ymin and ymax", b -> b.type() == Boundary.Kind.WALL || b.isWallAtRest());
        require(lacks, "a 3D box", () -> reading.dimension() == 3);
        require(lacks, "a constant positive force along x or a positive bulk_velocity", this::isDriven);
        return lacks;
    }

    private List<String> lacks(String walls, Predicate<Boundary> isWall) {
        List<String> lacks = new ArrayList<>();
        require(lacks, "a box", () -> reading.mesh().mesh().isBox());
        if (!lacks.isEmpty()) {
            return lacks;
        }
        require(lacks, "x periodic", () -> periodic().get(0));
        require(lacks, "z periodic", () -> periodic().size() == 2 || periodic().get(2));
        require(
                lacks,
                walls,
                () -> !periodic().get(1)
                        && reading.mesh().mesh().boundaries().keySet().containsAll(List.of("ymin", "ymax"))
                        && ySides().allMatch(isWall));
        require(lacks, "a viscosity above 0", () -> physics().get(PhysicsSection.VISCOSITY) > 0);
        return lacks;
    }

    private boolean isDriven() {
        return physics().find(PhysicsSection.BULK_VELOCITY).filter(u -> u > 0).isPresent()
                || physics()
                        .find(PhysicsSection.FORCE)
                        .filter(f -> f.get(0).isConstant() && f.get(0).value() > 0)
                        .isPresent();
    }

    private Stream<Boundary> ySides() {
        return boundaries.stream()
                .flatMap(sides -> Stream.of("ymin", "ymax").flatMap(name -> Stream.ofNullable(sides.get(name))));
    }

    private List<Boolean> periodic() {
        return reading.mesh().periodic();
    }

    private Values physics() {
        return reading.values(PhysicsSection.SECTION);
    }

    private static void require(List<String> lacks, String what, BooleanSupplier holds) {
        if (!AlreadyReported.attempt(holds::getAsBoolean).orElse(true)) {
            lacks.add(what);
        }
    }
}
