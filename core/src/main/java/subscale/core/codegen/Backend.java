package subscale.core.codegen;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Set;
import subscale.core.algebra.Op;

/** The kind of loops that the kernels are compiled to. Both give the same answer to round-off. */
public enum Backend {
    /** Scalar loops, which work on every JVM. */
    PLAIN,
    /** Vector API loops. They need {@code --add-modules jdk.incubator.vector}. */
    SIMD;

    private static final int VECTOR_LANES = vectorLanes();
    private static final boolean FUSES = VECTOR_LANES > 1 && hasFma();
    private static final Set<Op> VECTOR_OPS =
            Set.of(Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.NEGATE, Op.SQRT, Op.ABS, Op.MIN, Op.MAX);

    /** SIMD where this JVM offers it. */
    public static Backend fastest() {
        return VECTOR_LANES > 1 ? SIMD : PLAIN;
    }

    /** What row lengths are padded to. Both backends pad alike, so that they can work on the same rows. */
    public static int lanes() {
        return VECTOR_LANES;
    }

    /** Names the backend for the run header. */
    public String description() {
        if (this == SIMD) {
            return "SIMD, " + VECTOR_LANES + " lanes" + (FUSES ? "" : ", without fused multiply-add");
        }
        return fastest() == SIMD ? "plain" : "plain (for SIMD, give java --add-modules jdk.incubator.vector)";
    }

    /** Whether a multiplication and an addition are one instruction. If not, Java emulates {@code fma} very slowly. */
    static boolean fuses() {
        return FUSES;
    }

    /** The entries of a row that one pass of a loop takes. */
    int step() {
        return this == SIMD ? VECTOR_LANES : 1;
    }

    boolean supports(Op op) {
        return this == PLAIN || VECTOR_OPS.contains(op);
    }

    /**
     * The most loads, stores and operations in one loop. Past the JIT's inlining budget vectors are boxed and speed
     * collapses; a method over 8000 bytes is not compiled at all.
     */
    int budget() {
        return this == SIMD ? 64 : 200;
    }

    private static boolean hasFma() {
        try {
            return Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("UseFMA")
                    .getValue());
        } catch (RuntimeException | LinkageError notHotSpot) {
            return false;
        }
    }

    private static int vectorLanes() {
        try {
            Object species = Class.forName("jdk.incubator.vector.DoubleVector")
                    .getField("SPECIES_PREFERRED")
                    .get(null);
            return (Integer) Class.forName("jdk.incubator.vector.VectorSpecies")
                    .getMethod("length")
                    .invoke(species);
        } catch (ReflectiveOperationException absent) {
            return 1;
        }
    }
}
