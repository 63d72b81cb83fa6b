package subscale.core.codegen;

import java.lang.invoke.MethodHandles;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import subscale.core.algebra.Expr;

/** Turns a list of assignments into a {@link RowLoop} class. */
final class LoopCompiler {
    /** Writes a value, whose symbols are {@link Place}s, to a row. */
    record Store(Place target, Expr value) {}

    /** Loops hold no state, so equal ones are shared: the JIT compiles each once for all blocks and ranks. */
    private static final Map<String, RowLoop> LOADED = new ConcurrentHashMap<>();

    private LoopCompiler() {}

    static RowLoop compile(List<Store> stores, Backend backend) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        String[] interfaces = {Type.getInternalName(RowLoop.class)};
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, interfaces[0] + backend, null, "java/lang/Object", interfaces);

        MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);

        MethodVisitor run = writer.visitMethod(Opcodes.ACC_PUBLIC, "run", "([DII[DII[DII)V", null, null);
        (backend == Backend.SIMD ? new SimdLoopWriter(run) : new PlainLoopWriter(run)).write(stores);
        run.visitMaxs(0, 0);

        byte[] bytes = writer.toByteArray();
        return LOADED.computeIfAbsent(Base64.getEncoder().encodeToString(bytes), key -> load(bytes));
    }

    private static RowLoop load(byte[] bytes) {
        try {
            Class<?> loop =
                    MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
            return (RowLoop) loop.getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot load a generated loop", e);
        }
    }
}
