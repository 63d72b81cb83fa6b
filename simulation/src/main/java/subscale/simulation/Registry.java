package subscale.simulation;

import java.util.List;
import java.util.function.Function;
import subscale.core.physics.finescale.ConservativeScales;
import subscale.core.physics.finescale.SkewScales;
import subscale.core.solve.time.GeneralizedAlpha;
import subscale.io.casefile.Case;
import subscale.io.casefile.CaseReader;
import subscale.parallel.precondition.ModalType;
import subscale.parallel.precondition.Schwarz;
import subscale.parallel.precondition.split.SplitType;
import subscale.simulation.forcing.BodyForce;
import subscale.simulation.forcing.BulkVelocity;
import subscale.simulation.forcing.ConstantPower;
import subscale.simulation.forcing.Coriolis;
import subscale.simulation.mean.Averages;
import subscale.simulation.model.AdvectionDiffusion;
import subscale.simulation.model.Compressible;
import subscale.simulation.model.Incompressible;
import subscale.simulation.model.IncompressibleTransport;
import subscale.simulation.model.Magnetohydrodynamic;
import subscale.simulation.model.TypedSystem;
import subscale.simulation.observe.ErrorNorms;
import subscale.simulation.observe.FieldOutput;
import subscale.simulation.observe.HistoryRows;
import subscale.simulation.observe.ObserverPlan;
import subscale.simulation.observe.Probes;
import subscale.simulation.observe.SliceOutput;
import subscale.simulation.observe.SmallStepWarning;
import subscale.simulation.observe.WallFiles;
import subscale.simulation.setup.SlicePlane;

/**
 * Everything that a case can choose. To add a choice, write its class and list it in {@link #BUILT_IN}.
 *
 * @param observers each hands one observer its settings; they watch a step in this order
 */
public record Registry(CaseReader reader, List<Function<Case, ObserverPlan>> observers) {
    public static final Registry BUILT_IN = new Registry(
            new CaseReader(
                    List.of(
                            new Incompressible(),
                            new AdvectionDiffusion(),
                            new IncompressibleTransport(),
                            new Compressible(),
                            new Magnetohydrodynamic(),
                            new TypedSystem()),
                    List.of(
                            ConservativeScales.RBVMS,
                            ConservativeScales.SUPG,
                            SkewScales.GALERKIN,
                            ConservativeScales.VMSD,
                            SkewScales.GLSDD),
                    List.of(BodyForce.TYPE, BulkVelocity.TYPE, ConstantPower.TYPE, Coriolis.TYPE),
                    List.of(GeneralizedAlpha.TYPE),
                    // "auto" takes the first that suits.
                    List.of(ModalType.FOURIER, ModalType.KRONECKER, new SplitType(), Schwarz.TYPE)),
            List.of(
                    input -> HistoryRows.PLAN,
                    input -> WallFiles.plan(input.output()),
                    input -> ErrorNorms.plan(input.exact()),
                    input -> SmallStepWarning.plan(input.time()),
                    input -> Probes.plan(input.sampling().probes()),
                    input -> Averages.plan(input.sampling(), input.output()),
                    FlowStatistics::plan,
                    input -> SliceOutput.plan(
                            setup -> SlicePlane.all(input, setup), input.time().steady()),
                    input -> FieldOutput.plan(input.output(), input.time())));
}
