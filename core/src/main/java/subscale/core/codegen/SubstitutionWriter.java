package subscale.core.codegen;

import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes the bytecode of {@link Substitution#run}. The sums stay in registers, which no {@link RowLoop} can offer. */
final class SubstitutionWriter {
    // Local variables: the arguments of run, two loop indices, and complex values of four slots each.
    private static final int FACTORS = 1;
    private static final int SHIFT = 2;
    private static final int X = 3;
    private static final int ROW = 4;
    private static final int FROM = 5;
    private static final int TO = 6;
    private static final int SYSTEMS = 7;
    private static final int LANE = 8;
    private static final int KNOWN = 9;
    private static final int SUM = 10;
    private static final int A = 14;
    private static final int B = 18;
    private static final int IM = 2;

    private static final String SPECIES = "Ljdk/incubator/vector/VectorSpecies;";

    private final ClassWriter writer;
    private final MethodVisitor code;
    private final boolean simd;
    private final int lanes;
    private final Type scalar;
    private final Type value;

    SubstitutionWriter(Precision precision, Backend backend) {
        boolean single = precision == Precision.SINGLE;
        simd = backend == Backend.SIMD;
        lanes = precision.lanes(backend);
        scalar = single ? Type.FLOAT_TYPE : Type.DOUBLE_TYPE;
        value = simd ? Type.getObjectType("jdk/incubator/vector/" + (single ? "Float" : "Double") + "Vector") : scalar;
        writer = LoopCompiler.subclass(Substitution.class, backend);
        code = writer.visitMethod(
                Opcodes.ACC_PUBLIC, "run", "(Ljava/lang/Object;ILjava/lang/Object;IIII)V", null, null);
    }

    Substitution compile() {
        writeRun();
        return (Substitution) LoopCompiler.load(writer.toByteArray());
    }

    private void writeRun() {
        for (int array : new int[] {FACTORS, X}) {
            code.visitVarInsn(Opcodes.ALOAD, array);
            code.visitTypeInsn(Opcodes.CHECKCAST, "[" + scalar);
            code.visitVarInsn(Opcodes.ASTORE, array);
        }
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, LANE);
        whileLess(LANE, SYSTEMS, () -> {
            load(SUM, X, ROW, LANE);
            load(SUM + IM, X, ROW, LANE, SYSTEMS);
            assign(KNOWN, FROM);
            whileLess(KNOWN, TO, this::writeColumn);
            store(SUM, ROW, LANE);
            store(SUM + IM, ROW, LANE, SYSTEMS);
            code.visitIincInsn(LANE, lanes);
        });
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
    }

    private void writeColumn() {
        load(A, FACTORS, SHIFT, KNOWN, LANE);
        load(A + IM, FACTORS, SHIFT, KNOWN, LANE, SYSTEMS);
        load(B, X, KNOWN, LANE);
        load(B + IM, X, KNOWN, LANE, SYSTEMS);
        subtract(SUM, B, Opcodes.ISUB, B + IM);
        subtract(SUM + IM, B + IM, Opcodes.IADD, B);
        assign(KNOWN, KNOWN, SYSTEMS, SYSTEMS);
    }

    /** sum −= re(a) first ± im(a) second. */
    private void subtract(int sum, int first, int sign, int second) {
        push(sum, A, first);
        operate(Opcodes.IMUL);
        push(A + IM, second);
        operate(Opcodes.IMUL);
        operate(sign);
        operate(Opcodes.ISUB);
        code.visitVarInsn(value.getOpcode(Opcodes.ISTORE), sum);
    }

    private void whileLess(int index, int limit, Runnable body) {
        Label test = new Label();
        Label done = new Label();
        code.visitLabel(test);
        pushSum(index);
        pushSum(limit);
        code.visitJumpInsn(Opcodes.IF_ICMPGE, done);
        body.run();
        code.visitJumpInsn(Opcodes.GOTO, test);
        code.visitLabel(done);
    }

    private void push(int... values) {
        for (int local : values) {
            code.visitVarInsn(value.getOpcode(Opcodes.ILOAD), local);
        }
    }

    private void pushSum(int... integers) {
        for (int i = 0; i < integers.length; i++) {
            code.visitVarInsn(Opcodes.ILOAD, integers[i]);
            if (i > 0) {
                code.visitInsn(Opcodes.IADD);
            }
        }
    }

    private void assign(int target, int... terms) {
        pushSum(terms);
        code.visitVarInsn(Opcodes.ISTORE, target);
    }

    /** The operation is named by its opcode for integers. */
    private void operate(int opcode) {
        if (simd) {
            String name = opcode == Opcodes.IMUL ? "mul" : opcode == Opcodes.IADD ? "add" : "sub";
            call(Opcodes.INVOKEVIRTUAL, name, "(Ljdk/incubator/vector/Vector;)" + value);
        } else {
            code.visitInsn(scalar.getOpcode(opcode));
        }
    }

    private void load(int target, int array, int... index) {
        if (simd) {
            code.visitFieldInsn(Opcodes.GETSTATIC, value.getInternalName(), "SPECIES_PREFERRED", SPECIES);
        }
        code.visitVarInsn(Opcodes.ALOAD, array);
        pushSum(index);
        if (simd) {
            call(Opcodes.INVOKESTATIC, "fromArray", "(" + SPECIES + "[" + scalar + "I)" + value);
        } else {
            code.visitInsn(scalar.getOpcode(Opcodes.IALOAD));
        }
        code.visitVarInsn(value.getOpcode(Opcodes.ISTORE), target);
    }

    private void store(int source, int... index) {
        if (simd) {
            push(source);
        }
        code.visitVarInsn(Opcodes.ALOAD, X);
        pushSum(index);
        if (simd) {
            call(Opcodes.INVOKEVIRTUAL, "intoArray", "([" + scalar + "I)V");
        } else {
            push(source);
            code.visitInsn(scalar.getOpcode(Opcodes.IASTORE));
        }
    }

    private void call(int opcode, String name, String descriptor) {
        code.visitMethodInsn(opcode, value.getInternalName(), name, descriptor, false);
    }
}
