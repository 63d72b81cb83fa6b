package subscale.core.codegen;

import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes the bytecode of a {@link SparseColumn} that holds the lanes in one SIMD register. */
final class SparseColumnWriter {
    // Local variables: the arguments, then the entry, the start of its row, and the column's own unknown.
    private static final int Y = 1;
    private static final int OWN = 2;
    private static final int ROWS = 3;
    private static final int COLUMN = 4;
    private static final int ENTRY = 5;
    private static final int ROW = 6;
    private static final int HELD = 7;

    private static final String VECTOR = "jdk/incubator/vector/FloatVector";
    private static final String SPECIES = "Ljdk/incubator/vector/VectorSpecies;";

    private final MethodVisitor code;

    private SparseColumnWriter(ClassWriter writer, String method) {
        code = writer.visitMethod(Opcodes.ACC_PUBLIC, method, "([FI[I[F)V", null, null);
    }

    static SparseColumn compile() {
        ClassWriter writer = LoopCompiler.subclass(SparseColumn.class, Backend.SIMD);
        new SparseColumnWriter(writer, "forward").write(true);
        new SparseColumnWriter(writer, "backward").write(false);
        return (SparseColumn) LoopCompiler.load(writer.toByteArray());
    }

    private void write(boolean forward) {
        load(Y, () -> code.visitVarInsn(Opcodes.ILOAD, OWN));
        code.visitVarInsn(Opcodes.ASTORE, HELD);
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, ENTRY);
        Label top = new Label();
        Label end = new Label();
        code.visitLabel(top);
        code.visitVarInsn(Opcodes.ILOAD, ENTRY);
        code.visitVarInsn(Opcodes.ALOAD, ROWS);
        code.visitInsn(Opcodes.ARRAYLENGTH);
        code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
        writeEntry(forward);
        code.visitIincInsn(ENTRY, 1);
        code.visitJumpInsn(Opcodes.GOTO, top);
        code.visitLabel(end);
        if (!forward) {
            code.visitVarInsn(Opcodes.ALOAD, HELD);
            store(OWN);
        }
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
    }

    private void writeEntry(boolean forward) {
        code.visitVarInsn(Opcodes.ALOAD, ROWS);
        code.visitVarInsn(Opcodes.ILOAD, ENTRY);
        code.visitInsn(Opcodes.IALOAD);
        timesLanes();
        code.visitVarInsn(Opcodes.ISTORE, ROW);
        pushUnknown(forward);
        load(COLUMN, () -> {
            code.visitVarInsn(Opcodes.ILOAD, ENTRY);
            timesLanes();
        });
        pushUnknown(!forward);
        operate("mul");
        operate("sub");
        if (forward) {
            store(ROW);
        } else {
            code.visitVarInsn(Opcodes.ASTORE, HELD);
        }
    }

    private void pushUnknown(boolean ofRow) {
        if (ofRow) {
            load(Y, () -> code.visitVarInsn(Opcodes.ILOAD, ROW));
        } else {
            code.visitVarInsn(Opcodes.ALOAD, HELD);
        }
    }

    private void timesLanes() {
        code.visitLdcInsn(SparseColumn.LANES);
        code.visitInsn(Opcodes.IMUL);
    }

    private void load(int array, Runnable index) {
        code.visitFieldInsn(Opcodes.GETSTATIC, VECTOR, "SPECIES_" + SparseColumn.LANES * Float.SIZE, SPECIES);
        code.visitVarInsn(Opcodes.ALOAD, array);
        index.run();
        code.visitMethodInsn(Opcodes.INVOKESTATIC, VECTOR, "fromArray", "(" + SPECIES + "[FI)L" + VECTOR + ";", false);
    }

    private void store(int index) {
        code.visitVarInsn(Opcodes.ALOAD, Y);
        code.visitVarInsn(Opcodes.ILOAD, index);
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, VECTOR, "intoArray", "([FI)V", false);
    }

    private void operate(String name) {
        code.visitMethodInsn(
                Opcodes.INVOKEVIRTUAL, VECTOR, name, "(Ljdk/incubator/vector/Vector;)L" + VECTOR + ";", false);
    }
}
