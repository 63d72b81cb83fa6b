package subscale.core.codegen;

import java.util.Locale;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;

/** Writes a loop that takes one double at a time. */
final class PlainLoopWriter extends LoopWriter {
    PlainLoopWriter(MethodVisitor code) {
        super(code, Type.DOUBLE_TYPE, 1);
    }

    @Override
    void spread(Runnable scalar) {
        scalar.run();
    }

    @Override
    void load(Runnable address) {
        address.run();
        code.visitInsn(Opcodes.DALOAD);
    }

    @Override
    void store(Runnable address, Expr value) {
        address.run();
        push(value);
        code.visitInsn(Opcodes.DASTORE);
    }

    @Override
    void operate(Expr operation) {
        Op op = operation.op();
        operation.arguments().forEach(this::push);
        switch (op) {
            case ADD -> code.visitInsn(Opcodes.DADD);
            case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
            case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
            case DIVIDE -> code.visitInsn(Opcodes.DDIV);
            case NEGATE -> code.visitInsn(Opcodes.DNEG);
            case SIGN -> call(Math.class, "signum", op);
            case LESS -> call(PlainLoopWriter.class, "less", op);
            case LESS_OR_EQUAL -> call(PlainLoopWriter.class, "lessOrEqual", op);
            case EQUAL -> call(PlainLoopWriter.class, "equal", op);
            case IF -> call(PlainLoopWriter.class, "choose", op);
            default -> call(Math.class, op.name().toLowerCase(Locale.ROOT), op);
        }
    }

    private void call(Class<?> owner, String name, Op op) {
        String descriptor = "(" + "D".repeat(op.arity()) + ")D";
        code.visitMethodInsn(Opcodes.INVOKESTATIC, Type.getInternalName(owner), name, descriptor, false);
    }

    // The generated code calls these, which keeps it free of branches.

    static double less(double a, double b) {
        return a < b ? 1 : 0;
    }

    static double lessOrEqual(double a, double b) {
        return a <= b ? 1 : 0;
    }

    static double equal(double a, double b) {
        return a == b ? 1 : 0;
    }

    static double choose(double condition, double a, double b) {
        return condition != 0 ? a : b;
    }
}
