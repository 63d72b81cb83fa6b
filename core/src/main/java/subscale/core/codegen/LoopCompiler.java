package subscale.core.codegen;

import java.lang.invoke.MethodHandles;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import subscale.core.algebra.Expr;

/** Turns a list of assignments into a {@link RowLoop} or {@link TableLoop} class. */
final class LoopCompiler {
    /** Writes a value, whose symbols are {@link Place}s, to a row. */
    record Store(Place target, Expr value) {}

    /** Loops hold no state, so equal ones are shared: the JIT compiles each once for all blocks and ranks. */
    private static final Map<String, Object> LOADED = new ConcurrentHashMap<>();

    private LoopCompiler() {}

    static RowLoop compile(List<Store> stores, Backend backend) {
        return compile(stores, Optional.empty(), backend, RowLoop.class);
    }

    static TableLoop compile(List<Store> stores, TableLoop.Strides strides, Backend backend) {
        return compile(stores, Optional.of(strides), backend, TableLoop.class);
    }

    private static <T> T compile(
            List<Store> stores, Optional<TableLoop.Strides> strides, Backend backend, Class<T> kind) {
        ClassWriter writer = subclass(kind, backend);

        MethodVisitor run = writer.visitMethod(
                Opcodes.ACC_PUBLIC, "run", Type.getMethodDescriptor(kind.getDeclaredMethods()[0]), null, null);
        (backend == Backend.SIMD ? new SimdLoopWriter(run) : new PlainLoopWriter(run)).write(stores, strides);
        run.visitMaxs(0, 0);

        byte[] bytes = writer.toByteArray();
        return kind.cast(LOADED.computeIfAbsent(Base64.getEncoder().encodeToString(bytes), key -> load(bytes)));
    }

    /** Starts a class, with its constructor. */
    static ClassWriter subclass(Class<?> kind, Backend backend) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        String parent = Type.getInternalName(kind);
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, parent + backend, null, parent, null);
        MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, parent, "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);
        return writer;
    }

    /** An instance of such a class. */
    static Object load(byte[] bytes) {
        try {
            Class<?> loop =
                    MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
            return loop.getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot load a generated loop", e);
        }
    }
}
