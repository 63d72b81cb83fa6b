package subscale.io.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import subscale.core.geometry.RoundDuct;

/**
 * Says what a case lacks to be a plane channel or a pipe. Values that are already reported as faulty are not held
 * against it.
 */
record Channel(Reading reading, Optional<Map<String, Boundary>> boundaries) {
    List<String> lacksForStatistics() {
        List<String> lacks = isPipe() ? lacksAsPipe() : lacks("walls at rest on ymin and ymax", Boundary::isWallAtRest);
        require(
                lacks,
                "a diffusivity above 0, if there is a scalar",
                () -> physics().find(PhysicsSection.DIFFUSIVITY).orElse(1.0) > 0);
        return lacks;
    }

    List<String> lacksForTurbulentStart() {
        List<String> lacks = lacks("walls on ymin and ymax", b -> b.type() == Boundary.Kind.WALL || b.isWallAtRest());
        require(lacks, "a 3D box", () -> reading.dimension() == 3);
        require(lacks, "a constant positive force along x or a positive bulk_velocity", () -> isDriven(0));
        return lacks;
    }

    List<String> lacksForTurbulentPipe() {
        List<String> lacks = lacksAsPipe();
        require(
                lacks,
                "a constant positive force along z or a positive bulk_velocity",
                () -> reading.dimension() == 3 && isDriven(2));
        return lacks;
    }

    private boolean isPipe() {
        return AlreadyReported.attempt(() -> RoundDuct.of(reading.mesh().mesh()).isPresent())
                .orElse(false);
    }

    private List<String> lacksAsPipe() {
        List<String> lacks = new ArrayList<>();
        require(lacks, "a round pipe, periodic along z", () -> RoundDuct.of(
                        reading.mesh().mesh())
                .isPresent());
        require(lacks, "a wall at rest", () -> boundaries.stream()
                .flatMap(all -> all.values().stream())
                .allMatch(Boundary::isWallAtRest));
        require(
                lacks,
                "a viscosity above 0",
                () -> physics().find(PhysicsSection.VISCOSITY).orElse(0.0) > 0);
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
        require(
                lacks,
                "a viscosity above 0",
                () -> physics().find(PhysicsSection.VISCOSITY).orElse(0.0) > 0);
        return lacks;
    }

    private boolean isDriven(int direction) {
        return physics().find(PhysicsSection.BULK_VELOCITY).filter(u -> u > 0).isPresent()
                || physics()
                        .find(PhysicsSection.FORCE)
                        .filter(f -> f.get(direction).isConstant()
                                && f.get(direction).value() > 0)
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
