package subscale.io.output;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the names of arrays and columns mean, in words that a plot can carry as its label. */
final class Glossary {
    private static final Map<String, String> WORDS = pairs("""
            u: velocity along x
            v: velocity along y
            w: velocity along z
            p: pressure
            coordinates: position
            q_criterion: Q criterion
            backscatter: energy passed from the fine scales to the large ones, per unit mass and time
            uv: covariance of u and v
            uw: covariance of u and w
            vw: covariance of v and w
            u_scalar: covariance of u and the scalar
            v_scalar: covariance of v and the scalar
            w_scalar: covariance of w and the scalar
            omega_x: vorticity about x
            omega_y: vorticity about y
            omega_z: vorticity about z
            """);

    /** In a table of statistics, directions are those of the stream and the wall. */
    private static final Map<String, String> COLUMNS = pairs("""
            u: streamwise velocity
            v: wall-normal velocity
            w: spanwise velocity
            y: distance from the wall
            r: radius in a pipe, or separation in a box
            k: wave number
            u_plus: mean streamwise velocity, in wall units
            scalar_plus: mean scalar, in wall units
            viscous: viscous shear stress
            reynolds: resolved Reynolds shear stress
            modelled: modelled shear stress
            total: total shear stress
            expected: total shear stress of a stationary flow
            production: production of turbulent kinetic energy
            residual: sum of the terms of the budget
            uu: spectrum of u
            vv: spectrum of v
            ww: spectrum of w
            pp: spectrum of p
            energy: kinetic energy of the shell
            density: energy spectrum E(k)
            compensated: E(k) k^(5/3) / dissipation^(2/3)
            s2: second-order longitudinal structure function
            s3: third-order longitudinal structure function
            sums: sums of the batches of samples
            """);

    private static final Map<String, String> ENDINGS = pairs("""
            _error: standard error of %s
            _plus: %s, in wall units
            _rms: rms of %s
            _mean: mean %s
            _skewness: skewness of %s
            _flatness: flatness of %s
            _compensated: compensated %s
            _lower: %s, lower half
            _upper: %s, upper half
            """);

    private Glossary() {}

    static String ofArray(String name) {
        return meaning(name, Map.of());
    }

    /** The other columns tell a profile or a spectrum from reference data along a line or in time. */
    static String ofColumn(String name, List<String> columns) {
        return meaning(name, Stream.of("y_plus", "k", "r", "sums").anyMatch(columns::contains) ? COLUMNS : Map.of());
    }

    /** A name that is not listed is made of words itself, as those of the unknowns are. */
    private static String meaning(String name, Map<String, String> special) {
        return Optional.ofNullable(special.getOrDefault(name, WORDS.get(name)))
                .or(() -> ENDINGS.entrySet().stream()
                        .filter(ending -> name.endsWith(ending.getKey()))
                        .findFirst()
                        .map(ending -> ending.getValue()
                                .replace(
                                        "%s",
                                        meaning(
                                                name.substring(
                                                        0,
                                                        name.length()
                                                                - ending.getKey()
                                                                        .length()),
                                                special))))
                .orElse(name.replace('_', ' '));
    }

    private static Map<String, String> pairs(String lines) {
        return lines.lines()
                .map(line -> line.split(": ", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    }
}
