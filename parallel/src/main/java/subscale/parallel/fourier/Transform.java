package subscale.parallel.fourier;

/** A change of basis of a distributed vector, made one direction at a time. Methods are collective. */
public interface Transform {
    /** The layout of the transformed values. */
    Pencils modes();

    /** Transforms a vector, and returns the workspace that holds the result as [item][field][re, im]. */
    double[] forward(double[] vector);

    /** Transforms the workspace back into the owned entries of a vector. */
    void backward(double[] vector);
}
