package subscale.parallel.fourier;

import subscale.core.space.Index;

/** A change of basis of a distributed vector, made one direction at a time. Transforming is collective. */
public interface Transform {
    /** How the transformed values are dealt to the ranks. */
    Pencils modes();

    /**
     * Where the real parts of the fields at one of this rank's sites start in the workspace. Along a direction that is
     * not transformed, the places are evenly spaced.
     */
    int place(Index site);

    /** How far each imaginary part is after its real part. */
    int imaginaryOffset();

    /** Transforms a vector, and returns the workspace that holds the result. */
    double[] forward(double[] vector);

    /** Transforms the workspace back into the owned entries of a vector. */
    void backward(double[] vector);
}
