package subscale.core.spline;

import java.util.Arrays;

/**
 * What a uniform periodic basis of full continuity makes of the coefficients exp(2πi n j / N), j = 0 … N − 1. The
 * spline is the wave n plus its aliases n ± N, n ± 2N, …, which lie beyond the Nyquist wave number.
 */
public final class Waves {
    private final Basis basis;
    private final double[] mass;
    private final double[] slope;

    public Waves(Basis basis) {
        this.basis = basis;
        int p = basis.degree();
        // The integrals of a function times its neighbour at each distance, and times that one's derivative.
        double[] products = new double[2 * p + 1];
        double[] slopes = new double[2 * p + 1];
        Rule rule = Rule.gauss(p + 1);
        for (int q = 0; q < rule.size(); q++) {
            double x = basis.position(0, rule.point(q));
            double[] values = basis.evaluate(0, x, 0);
            double[] derivatives = basis.evaluate(0, x, 1);
            for (int a = 0; a <= p; a++) {
                for (int b = 0; b <= p; b++) {
                    products[p + b - a] += rule.weight(q, 1) * values[a] * values[b];
                    slopes[p + b - a] += rule.weight(q, 1) * values[a] * derivatives[b];
                }
            }
        }
        mass = new double[size()];
        slope = new double[size()];
        for (int n = 0; n < size(); n++) {
            for (int distance = -p; distance <= p; distance++) {
                mass[n] += products[p + distance] * Math.cos(angle(n, distance));
                slope[n] += slopes[p + distance] * Math.sin(angle(n, distance));
            }
        }
        Arrays.setAll(slope, n -> slope[n] / mass[n]);
    }

    /** N, the number of functions. */
    public int size() {
        return basis.functions();
    }

    public double spacing() {
        return basis.length() / size();
    }

    /** The mode, from −N/2 to N/2, at a position of a discrete Fourier transform. */
    public int signed(int position) {
        return 2 * position > size() ? position - size() : position;
    }

    public double waveNumber(int n) {
        return 2 * Math.PI * n / basis.length();
    }

    /** The phase of mode n at coefficient j. */
    public double angle(int n, int j) {
        return 2 * Math.PI * (double) ((long) n * j % size()) / size();
    }

    /** The phase of the wave n, counted from the lower side, at the centre of function 0. */
    public double shift(int n) {
        return waveNumber(n) * (basis.greville(0) - basis.breakAt(0));
    }

    /** The size of the wave n in the spline, sinc^(p+1)(πn/N). */
    public double amplitude(int n) {
        double half = Math.PI * n / size();
        return n == 0 ? 1 : Math.pow(Math.sin(half) / half, basis.degree() + 1.0);
    }

    /** The spline's mean square: the sum of the squared amplitudes of the wave and all its aliases. */
    public double mass(int n) {
        return mass[Math.floorMod(n, size())];
    }

    /** The wave number that the Galerkin method sees in a first derivative. */
    public double modifiedWaveNumber(int n) {
        return Math.signum(n) * slope[Math.abs(n) % size()];
    }
}
