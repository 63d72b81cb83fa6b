package subscale.core.space;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;

/**
 * The control points on the last side of a sector. Each is a ghost of the point with the same number on the first side,
 * its source, and holds that point's vectors turned by the sector's rotation R. So kernels see plain Cartesian
 * components everywhere. Images stand after all other local points, and no method here allocates or communicates.
 */
public final class Images {
    private final int first;
    private final int[] sources;
    private final int fields;
    private final int dimension;

    /** The first component of each field that is a vector. */
    private final int[] vectors;

    private final double[][] forth = new double[3][3];
    private final double[][] back = new double[3][3];
    private final double[][] backSquared = new double[3][3];

    Images(Mesh mesh, int fields, List<Integer> vectors, int first, int[] sources) {
        this.first = first;
        this.sources = sources;
        this.fields = fields;
        this.vectors = vectors.stream().mapToInt(Integer::intValue).toArray();
        dimension = mesh.dimension();
        for (int j = 0; j < 3; j++) {
            double[] unit = new double[3];
            unit[j] = 1;
            back[j] = mesh.sector().map(sector -> sector.turned(unit)).orElse(unit);
            for (int i = 0; i < 3; i++) {
                forth[i][j] = back[j][i];
                backSquared[j][i] = back[j][i] * back[j][i];
            }
        }
    }

    /** The number of local points that are no images. */
    public int first() {
        return first;
    }

    public boolean contains(int point) {
        return point >= first;
    }

    /** The point itself, unless it is an image. */
    public int source(int point) {
        return point < first ? point : sources[point - first];
    }

    /** Whether the rotation changes a scalar field, which is then a component of a vector. */
    public boolean mixes(int field) {
        for (int vector : vectors) {
            if (field >= vector && field < vector + dimension) {
                return forth[field - vector][field - vector] != 1;
            }
        }
        return false;
    }

    /** Those components of each vector that has any. */
    public List<int[]> mixed() {
        return Arrays.stream(vectors)
                .mapToObj(vector -> IntStream.range(vector, vector + dimension)
                        .filter(this::mixes)
                        .toArray())
                .filter(components -> components.length > 0)
                .toList();
    }

    /** Sets the images from their sources. */
    public void fill(double[] vector) {
        fillScalars(vector);
        for (int i = 0; i < sources.length; i++) {
            turn(vector, (first + i) * fields);
        }
    }

    /** The same where the places of a vector's components hold scalars. */
    public void fillScalars(double[] vector) {
        for (int i = 0; i < sources.length; i++) {
            System.arraycopy(vector, sources[i] * fields, vector, (first + i) * fields, fields);
        }
    }

    /** Adds the images to their sources, and clears them: the transpose of {@link #fill}. */
    public void fold(double[] vector) {
        for (int i = 0; i < sources.length; i++) {
            turnBack(vector, (first + i) * fields, 1);
        }
        foldScalars(vector);
    }

    /** The transpose of {@link #fillScalars}. */
    public void foldScalars(double[] vector) {
        for (int i = 0; i < sources.length * fields; i++) {
            vector[sources[i / fields] * fields + i % fields] += vector[first * fields + i];
        }
        clear(vector);
    }

    public void clear(double[] vector) {
        Arrays.fill(vector, first * fields, (first + sources.length) * fields, 0);
    }

    /** Applies R to the vectors among the fields that start at a place. */
    public void turn(double[] values, int at) {
        multiply(forth, values, at, 1);
    }

    /** Applies Rᵀ to them, with a distance between the fields. */
    public void turnBack(double[] values, int at, int stride) {
        multiply(back, values, at, stride);
    }

    /** Replaces the diagonal D of a matrix by that of RᵀDR. */
    public void turnDiagonalBack(double[] values, int at) {
        multiply(backSquared, values, at, 1);
    }

    /** Applies Rᵀ to one vector, wherever it starts. */
    public void turnVectorBack(double[] values, int at) {
        multiplyOne(back, values, at, 1);
    }

    /** Applies R or Rᵀ at the images to the index of a gradient or a tensor that counts some whole vectors. */
    public void turnAcross(double[][] rows, boolean forwards) {
        double[][] matrix = forwards ? forth : back;
        for (int entry = first * fields; entry < (first + sources.length) * fields; entry++) {
            double x = rows[0][entry];
            double y = rows[1][entry];
            double z = dimension == 3 ? rows[2][entry] : 0;
            for (int i = 0; i < dimension; i++) {
                rows[i][entry] = matrix[i][0] * x + matrix[i][1] * y + matrix[i][2] * z;
            }
        }
    }

    private void multiply(double[][] matrix, double[] values, int at, int stride) {
        for (int vector : vectors) {
            multiplyOne(matrix, values, at + vector * stride, stride);
        }
    }

    private void multiplyOne(double[][] matrix, double[] values, int at, int stride) {
        double x = values[at];
        double y = values[at + stride];
        double z = dimension == 3 ? values[at + 2 * stride] : 0;
        for (int i = 0; i < dimension; i++) {
            values[at + i * stride] = matrix[i][0] * x + matrix[i][1] * y + matrix[i][2] * z;
        }
    }
}
