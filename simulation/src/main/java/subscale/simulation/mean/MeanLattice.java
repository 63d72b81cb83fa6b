package subscale.simulation.mean;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.Mesh;
import subscale.core.physics.Homogeneity;
import subscale.core.space.Index;
import subscale.core.space.Stations;
import subscale.core.spline.Basis;
import subscale.io.output.Lattice;
import subscale.parallel.partition.Partition;
import subscale.simulation.statistics.Sites;

/** The points of the field files that are left once the homogeneous directions are averaged away. */
interface MeanLattice {
    static MeanLattice of(Mesh mesh, Homogeneity homogeneity, int perElement) {
        return homogeneity
                .azimuth()
                .<MeanLattice>map(section -> new HalfPlane(new Rings(mesh, section), homogeneity, perElement))
                .orElseGet(() -> new Patches(mesh, homogeneity, perElement));
    }

    Sites sites(Partition partition, int rank);

    long size();

    /** The points of each patch. */
    List<Lattice> points();

    void addGrids(GridSampler.Grids grids, Sites sites);

    /** A homogeneous direction is left with its lower end. */
    private static Stations stations(Basis axis, boolean homogeneous, int perElement) {
        return homogeneous ? Stations.at(axis, axis.breakAt(0)) : Stations.lattice(axis, perElement);
    }

    /** Each patch's own lattice. A site's sums are on the rank that holds its element. */
    final class Patches implements MeanLattice {
        private final Mesh mesh;
        private final List<List<Stations>> stations;

        Patches(Mesh mesh, Homogeneity homogeneity, int perElement) {
            this.mesh = mesh;
            stations = mesh.patches().stream()
                    .map(patch -> Stream.of(0, 1, 2)
                            .map(d -> stations(patch.axis(d), homogeneity.has(d), perElement))
                            .toList())
                    .toList();
        }

        private List<Index> lattices() {
            return stations.stream()
                    .map(all -> Index.of(d -> all.get(d).size()))
                    .toList();
        }

        @Override
        public long size() {
            return lattices().stream().mapToLong(Index::volume).sum();
        }

        @Override
        public Sites sites(Partition partition, int rank) {
            List<Sites.Box> held = partition.blocks(rank).stream()
                    .map(block -> {
                        List<Stations> along = stations.get(block.patch());
                        Index from =
                                Index.of(d -> along.get(d).before(block.from().get(d)));
                        return new Sites.Box(
                                block.patch(),
                                from,
                                Index.of(d -> along.get(d).before(block.to().get(d)))
                                        .minus(from));
                    })
                    .toList();
            return new Sites(
                    lattices(),
                    held,
                    (patch, site) -> partition.holder(
                            patch, Index.of(d -> stations.get(patch).get(d).element(site.get(d)))));
        }

        @Override
        public List<Lattice> points() {
            return IntStream.range(0, stations.size())
                    .mapToObj(patch -> Lattice.of(mesh.patch(patch), stations.get(patch)))
                    .toList();
        }

        @Override
        public void addGrids(GridSampler.Grids grids, Sites sites) {
            for (int p = 0; p < stations.size(); p++) {
                int patch = p;
                grids.add(patch, stations.get(patch)::get, 0, site -> sites.number(patch, site));
            }
        }
    }

    /** The half plane from the axis towards +x, in which u is radial and v azimuthal. */
    final class HalfPlane implements MeanLattice {
        private final Rings rings;
        private final double[] radii;
        private final Stations heights;

        HalfPlane(Rings rings, Homogeneity homogeneity, int perElement) {
            this.rings = rings;
            radii = rings.radii(perElement);
            heights = stations(rings.mesh().patch(0).axis(2), homogeneity.has(2), perElement);
        }

        @Override
        public long size() {
            return (long) radii.length * heights.size();
        }

        @Override
        public Sites sites(Partition partition, int rank) {
            return Sites.dealt(new Index(radii.length, 1, heights.size()), rank, partition.ranks());
        }

        @Override
        public List<Lattice> points() {
            return List.of(new Lattice(new Index(radii.length, 1, heights.size()), 0, site -> rings.section()
                    .point(radii[site.x()], 0, rings.mesh().dimension() == 3 ? heights.position(site.z()) : 0)));
        }

        @Override
        public void addGrids(GridSampler.Grids grids, Sites sites) {
            int rays = rings.rays();
            Bounds box = Rings.around(grids.space());
            for (int i = 0; i < radii.length; i++) {
                int ring = i;
                rings.forEach(
                        radii[ring],
                        0,
                        heights.position(0),
                        rays,
                        box,
                        (point, angle) -> grids.add(
                                point.patch(),
                                d -> d == 2 ? heights : grids.through(point, d),
                                -angle,
                                site -> sites.number(0, site.with(0, ring))));
            }
        }
    }
}
