package subscale.core.codegen;

import java.util.Locale;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;

/** Writes a loop that takes one SIMD register of doubles at a time. */
final class SimdLoopWriter extends LoopWriter {
    private static final String OWNER = "jdk/incubator/vector/DoubleVector";
    private static final String RESULT = "L" + OWNER + ";";
    private static final String OPERAND = "Ljdk/incubator/vector/Vector;";
    private static final String SPECIES = "Ljdk/incubator/vector/VectorSpecies;";

    SimdLoopWriter(MethodVisitor code) {
        super(code, Type.getObjectType(OWNER), Backend.lanes());
    }

    @Override
    void spread(Runnable scalar) {
        create("broadcast", "D", scalar);
    }

    @Override
    void load(Runnable address) {
        create("fromArray", "[DI", address);
    }

    @Override
    void store(Runnable address, Expr value) {
        push(value);
        address.run();
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, OWNER, "intoArray", "([DI)V", false);
    }

    @Override
    void operate(Expr operation) {
        Op op = operation.op();
        for (int k = 1; op == Op.ADD && Backend.fuses() && k >= 0; k--) {
            Expr product = operation.argument(k);
            if (product.op() == Op.MULTIPLY && usedOnce(product)) {
                product.arguments().forEach(this::push);
                push(operation.argument(1 - k));
                call("fma", 3);
                return;
            }
        }
        operation.arguments().forEach(this::push);
        String name = op.name().toLowerCase(Locale.ROOT);
        call(op == Op.SQRT ? name : name.substring(0, 3), op.arity());
    }

    private void create(String name, String arguments, Runnable pushArguments) {
        code.visitFieldInsn(Opcodes.GETSTATIC, OWNER, "SPECIES_PREFERRED", SPECIES);
        pushArguments.run();
        code.visitMethodInsn(Opcodes.INVOKESTATIC, OWNER, name, "(" + SPECIES + arguments + ")" + RESULT, false);
    }

    private void call(String name, int arity) {
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, OWNER, name, "(" + OPERAND.repeat(arity - 1) + ")" + RESULT, false);
    }
}
