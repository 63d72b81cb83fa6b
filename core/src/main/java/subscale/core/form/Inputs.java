package subscale.core.form;

import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Symbol;
import subscale.core.space.LocalBlock;

/** The values at which forms are evaluated. Vectors are referred to, not copied, and must have current ghosts. */
public final class Inputs {
    private final IdentityHashMap<Level, double[]> vectors = new IdentityHashMap<>();
    private final IdentityHashMap<PerElement, Map<LocalBlock, double[]>> elements = new IdentityHashMap<>();
    private Map<LocalBlock, double[][]> points = Map.of();
    private Map<HeldMean, Integer> globals = Map.of();
    private IdentityHashMap<PerBoundary, Double> boundaries = new IdentityHashMap<>();
    private double time;
    private double step;
    private double rateShare = 1;
    private double dt = Double.POSITIVE_INFINITY;
    private double stateGain = 1;
    private double rateGain;
    private double scalarMean;

    /** Inputs of a form that depends on the state alone. */
    public static Inputs of(double[] state, double time) {
        return new Inputs().with(Level.STATE, state).with(Level.END, state).at(time);
    }

    public Inputs with(Level level, double[] vector) {
        vectors.put(level, vector);
        return this;
    }

    /** Gives a symbol's value on each element of each block, x running fastest. */
    public Inputs with(PerElement symbol, Map<LocalBlock, double[]> values) {
        elements.put(symbol, values);
        return this;
    }

    public double[] values(PerElement symbol, LocalBlock block) {
        double[] values = elements.getOrDefault(symbol, Map.of()).get(block);
        if (values == null) {
            throw new IllegalStateException("the form needs values for each element, which were not given");
        }
        return values;
    }

    /** Gives the {@link PerPoint} values of each block, in the kernels' own layout. */
    public Inputs withPoints(Map<LocalBlock, double[][]> values) {
        points = values;
        return this;
    }

    public double[][] points(LocalBlock block) {
        double[][] values = points.get(block);
        if (values == null) {
            throw new IllegalStateException("the form needs values at each point, which were not given");
        }
        return values;
    }

    /** Tells the entry of the vectors that each global unknown has. */
    public Inputs withGlobals(Map<HeldMean, Integer> entries) {
        globals = entries;
        return this;
    }

    /** Gives the {@link PerBoundary} numbers, which are zero until then. */
    public Inputs withBoundaries(IdentityHashMap<PerBoundary, Double> values) {
        boundaries = values;
        return this;
    }

    /** Sets {@link Parameter#STEP} and {@link Parameter#RATE_SHARE}. */
    public Inputs over(double newStep, double newRateShare) {
        step = newStep;
        rateShare = newRateShare;
        return this;
    }

    public Inputs withScalarMean(double mean) {
        scalarMean = mean;
        return this;
    }

    public Inputs at(double newTime) {
        time = newTime;
        return this;
    }

    public Inputs stepping(double newDt, double newStateGain, double newRateGain) {
        dt = newDt;
        stateGain = newStateGain;
        rateGain = newRateGain;
        return this;
    }

    public boolean has(Level level) {
        return vectors.containsKey(level);
    }

    public double[] vector(Level level) {
        double[] vector = vectors.get(level);
        if (vector == null) {
            throw new IllegalStateException("the form needs the " + level + " vector, which was not given");
        }
        return vector;
    }

    /** The value of the time, of a global unknown, of a boundary's number or of a {@link Parameter}. */
    public double value(Symbol symbol) {
        if (symbol == Coordinate.T) {
            return time;
        }
        if (symbol instanceof HeldMean held) {
            return vector(Level.STATE)[Objects.requireNonNull(globals.get(held), held.name())];
        }
        if (symbol instanceof PerBoundary number) {
            Double value = boundaries.get(number);
            return value == null ? 0 : value;
        }
        return switch ((Parameter) symbol) {
            case DT -> dt;
            case STEP -> step;
            case RATE_SHARE -> rateShare;
            case STATE_GAIN -> stateGain;
            case RATE_GAIN -> rateGain;
            case SCALAR_MEAN -> scalarMean;
        };
    }
}
