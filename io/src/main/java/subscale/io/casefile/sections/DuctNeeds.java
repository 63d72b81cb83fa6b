package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.Duct;
import subscale.core.physics.Symmetry;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Values;

/**
 * Says what a case lacks to be a plane channel or a pipe. Values that are already reported as faulty are not held
 * against it.
 */
public record DuctNeeds(
        Reading reading,
        Optional<PhysicsSection> driving,
        Optional<Map<String, BoundaryCondition>> boundaries,
        Optional<Symmetry> symmetry) {

    List<String> lacksForTurbulentStart() {
        List<String> lacks = lacks("walls on ymin and ymax", BoundaryCondition::isWall);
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
        return symmetry.flatMap(Symmetry::section).flatMap(Duct::pipe).isPresent();
    }

    private List<String> lacksAsPipe() {
        List<String> lacks = new ArrayList<>();
        require(lacks, "a round pipe, periodic along z", () -> symmetry.isEmpty() || isPipe());
        require(lacks, "a wall at rest", () -> boundaries.stream()
                .flatMap(all -> all.values().stream())
                .allMatch(BoundaryCondition::isWallAtRest));
        require(
                lacks,
                "a viscosity above 0",
                () -> physics().find(PhysicsSection.VISCOSITY).orElse(0.0) > 0);
        return lacks;
    }

    private List<String> lacks(String walls, Predicate<BoundaryCondition> isWall) {
        List<String> lacks = new ArrayList<>();
        require(lacks, "a box", () -> MeshSection.of(reading).mesh().isBox());
        if (!lacks.isEmpty()) {
            return lacks;
        }
        require(lacks, "x periodic", () -> periodic().get(0));
        require(lacks, "z periodic", () -> periodic().size() == 2 || periodic().get(2));
        require(
                lacks,
                walls,
                () -> !periodic().get(1)
                        && MeshSection.of(reading).mesh().boundaries().keySet().containsAll(List.of("ymin", "ymax"))
                        && ySides().allMatch(isWall));
        require(
                lacks,
                "a viscosity above 0",
                () -> physics().find(PhysicsSection.VISCOSITY).orElse(0.0) > 0);
        return lacks;
    }

    private boolean isDriven(int direction) {
        PhysicsSection physics = driving.orElseThrow(AlreadyReported::new);
        Expr force = physics.force(reading.dimension()).get(direction);
        return physics.heldMeans().stream().anyMatch(held -> held.mean() > 0)
                || (force.isConstant() && force.value() > 0);
    }

    private Stream<BoundaryCondition> ySides() {
        return boundaries.stream()
                .flatMap(sides -> Stream.of("ymin", "ymax").flatMap(name -> Stream.ofNullable(sides.get(name))));
    }

    private List<Boolean> periodic() {
        return MeshSection.of(reading).periodic();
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
