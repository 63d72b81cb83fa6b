package subscale.core.space;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Patch;

/** Points anywhere in a block, such as those of a plane that cuts across its lattice. */
public final class ScatteredPoints implements BlockPoints {
    private final LocalBlock block;
    private final int fields;
    private final double[][] parameters;

    /** Station i of each direction is that of point i. */
    private final List<Stations> stations;

    /** Takes the parameters as [direction][point]. */
    public ScatteredPoints(LocalBlock block, int fields, double[][] parameters) {
        this.block = block;
        this.fields = fields;
        this.parameters = parameters;
        stations = Stream.of(0, 1, 2)
                .map(d -> Stations.at(block.patch().axis(d), parameters[d]))
                .toList();
    }

    @Override
    public LocalBlock block() {
        return block;
    }

    @Override
    public int size() {
        return parameters[0].length;
    }

    @Override
    public double parameter(int point, int direction) {
        return parameters[direction][point];
    }

    @Override
    public List<BlockPoints> parts(int most) {
        return IntStream.iterate(0, first -> first < size(), first -> first + most)
                .<BlockPoints>mapToObj(first -> new ScatteredPoints(
                        block,
                        fields,
                        Arrays.stream(parameters)
                                .map(all -> Arrays.copyOfRange(all, first, Math.min(size(), first + most)))
                                .toArray(double[][]::new)))
                .toList();
    }

    @Override
    public void spline(double[] vector, int field, Index order, double[] out, int at, PointGrid.Scratch scratch) {
        Patch patch = block.patch();
        double[] alongX = stations.get(0).values(order.x(), patch.isLowered(field, 0));
        double[] alongY = stations.get(1).values(order.y(), patch.isLowered(field, 1));
        double[] alongZ = stations.get(2).values(order.z(), patch.isLowered(field, 2));
        int nx = patch.axis(0).degree() + 1;
        int ny = patch.axis(1).degree() + 1;
        int nz = patch.axis(2).degree() + 1;
        for (int point = 0; point < size(); point++) {
            int corner = block.at(first(0, point), first(1, point), first(2, point));
            double sum = 0;
            for (int k = 0; k < nz; k++) {
                for (int j = 0; j < ny; j++) {
                    int start =
                            corner + block.extent().x() * (j + block.extent().y() * k);
                    double row = 0;
                    for (int i = 0; i < nx; i++) {
                        row += alongX[nx * point + i] * block.coefficient(vector, fields, field, start + i);
                    }
                    sum += alongZ[nz * point + k] * alongY[ny * point + j] * row;
                }
            }
            out[at + point] = sum;
        }
    }

    private int first(int direction, int point) {
        return block.patch().axis(direction).first(stations.get(direction).element(point));
    }
}
