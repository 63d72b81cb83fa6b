package subscale.simulation.mean;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.analysis.Moments;
import subscale.core.form.Field;
import subscale.core.physics.BoundaryFlux;
import subscale.core.physics.RigidMotions;
import subscale.simulation.observe.BoundaryFluxes;
import subscale.simulation.observe.Walls;
import subscale.simulation.setup.Setup;

/** Where each of the history's columns stands in a sample of {@link MeanTotals}. Its order is part of checkpoints. */
final class TotalsLayout {
    static final String BUOYANCY_FLUX = "buoyancy_flux";

    // The viscous dissipation is measured only at samples, so the whole is taken there once more.
    static final int ENERGY = 0;
    static final int DISSIPATION = 1;
    static final int SAMPLED_VISCOUS = 2;
    static final int SAMPLED_DISSIPATION = 3;
    static final int FURTHER = 4;

    final List<String> columns = new ArrayList<>(List.of("kinetic_energy", "dissipation", "", ""));

    /** The columns from {@link #FURTHER} up to this are reported as they are. */
    final int further;

    /** Where the volume mean of each scalar stands; its variance follows. */
    final List<Integer> followed = new ArrayList<>();

    /** Where each wall's force starts; its torque follows. */
    final Map<String, Integer> forces = new LinkedHashMap<>();

    final Map<BoundaryFlux, Integer> fluxes = new LinkedHashMap<>();
    final Moments moments;

    TotalsLayout(Setup setup) {
        int dimension = setup.mesh().dimension();
        columns.addAll(List.of("bulk_velocity", BUOYANCY_FLUX));
        setup.problem().heldMeans().forEach(held -> columns.add(held.name()));
        for (Field field : setup.model().followed()) {
            followed.add(columns.size());
            columns.addAll(List.of(field.name() + "_mean", field.name() + "_variance"));
        }
        further = columns.size();
        List<Moments.Pair> pairs = new ArrayList<>(Moments.among(ENERGY, 1));
        followed.forEach(at -> pairs.addAll(Moments.among(at, 1)));
        for (String wall : Walls.named(setup).keySet()) {
            forces.put(wall, columns.size());
            pairs.addAll(Moments.among(columns.size(), RigidMotions.count(dimension)));
            RigidMotions.names(dimension).forEach(part -> columns.add(part + "_" + Walls.plain(wall)));
        }
        for (BoundaryFlux flux : setup.model().fluxes()) {
            fluxes.put(flux, columns.size());
            pairs.addAll(Moments.among(columns.size(), 1));
            columns.add(BoundaryFluxes.column(flux.field(), flux.boundary()));
        }
        moments = new Moments(columns.size(), pairs);
    }
}
