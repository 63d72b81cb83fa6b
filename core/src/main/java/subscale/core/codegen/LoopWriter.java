package subscale.core.codegen;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.codegen.LoopCompiler.Store;

/**
 * Writes the bytecode of {@link RowLoop#run} or {@link TableLoop#run}: the loop and its addresses. Subclasses supply
 * the arithmetic.
 */
abstract class LoopWriter {
    // Local variables: the arguments of run, then the loop index. Each array is followed by its start and stride.
    private static final int IN = 1;
    private static final int OUT = 4;

    private static final int COUNT = 9;
    private static final int INDEX = 10;

    // A table loop's arguments have no strides.
    private static final int TABLE = 7;

    /** The first of the pass's places in the input, the output and the weights. */
    private static final int PLACES = 11;

    /**
     * Leaves an index as it is, but shows the JIT that adding a row's offset cannot overflow. The offset then goes into
     * the address, which saves three instructions for each load and store.
     */
    private static final int INDEX_MASK = (1 << 30) - 1;

    final MethodVisitor code;
    private final Type valueType;
    private final int step;
    private final IdentityHashMap<Expr, Integer> locals = new IdentityHashMap<>();
    private final IdentityHashMap<Expr, Integer> uses = new IdentityHashMap<>();
    /** How far this copy of the loop's body is along the rows. */
    private int shift;

    private int nextLocal = PLACES + TableLoop.COLUMNS;
    private Optional<TableLoop.Strides> strides = Optional.empty();

    LoopWriter(MethodVisitor code, Type valueType, int step) {
        this.code = code;
        this.valueType = valueType;
        this.step = step;
    }

    /** Pushes a value made from the double that {@code scalar} pushes. */
    abstract void spread(Runnable scalar);

    /** Pushes the value at the array and index that {@code address} pushes. */
    abstract void load(Runnable address);

    abstract void store(Runnable address, Expr value);

    /** Pushes the result of an operation, using {@link #push} for its arguments. */
    abstract void operate(Expr operation);

    final void write(List<Store> stores, Optional<TableLoop.Strides> ofTable) {
        strides = ofTable;
        boolean tabled = strides.isPresent();
        List<Expr> roots = stores.stream().map(Store::value).toList();
        List<Expr> parts = Expr.parts(roots);
        roots.forEach(root -> uses.merge(root, 1, Integer::sum));
        parts.forEach(part -> part.arguments().forEach(argument -> uses.merge(argument, 1, Integer::sum)));
        for (Expr part : parts) {
            if (part.isConstant()) {
                spread(() -> code.visitLdcInsn(part.value()));
                keep(part);
            } else if (part.op() == Op.SYMBOL && part.symbol() instanceof Place p && p.kind() == Place.Kind.WEIGHT) {
                spread(() -> weight(p.index()));
                keep(part);
            }
        }
        Label top = new Label();
        Label end = new Label();
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, INDEX);
        code.visitLabel(top);
        code.visitVarInsn(Opcodes.ILOAD, INDEX);
        if (tabled) {
            code.visitVarInsn(Opcodes.ALOAD, TABLE);
            code.visitInsn(Opcodes.ARRAYLENGTH);
        } else {
            code.visitVarInsn(Opcodes.ILOAD, COUNT);
        }
        code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
        for (int column = 0; column < TableLoop.COLUMNS; column++) {
            findPlace(column);
        }
        int passes = strides.map(TableLoop.Strides::passes).orElse(1);
        IdentityHashMap<Expr, Integer> invariant = new IdentityHashMap<>(locals);
        for (shift = 0; shift < passes * step; shift += step) {
            locals.clear();
            locals.putAll(invariant);
            for (Store assignment : stores) {
                store(() -> address(assignment.target()), assignment.value());
            }
        }
        code.visitIincInsn(INDEX, tabled ? TableLoop.COLUMNS : step);
        code.visitJumpInsn(Opcodes.GOTO, top);
        code.visitLabel(end);
        code.visitInsn(Opcodes.RETURN);
    }

    /** Pushes an expression's value, computing it on first use. */
    final void push(Expr e) {
        if (!locals.containsKey(e)) {
            if (e.op() == Op.SYMBOL) {
                load(() -> address((Place) e.symbol()));
            } else {
                operate(e);
            }
            if (usedOnce(e)) {
                return;
            }
            keep(e);
        }
        code.visitVarInsn(valueType.getOpcode(Opcodes.ILOAD), locals.getOrDefault(e, -1));
    }

    final boolean usedOnce(Expr e) {
        return uses.getOrDefault(e, 0) == 1;
    }

    private void keep(Expr e) {
        code.visitVarInsn(valueType.getOpcode(Opcodes.ISTORE), nextLocal);
        locals.put(e, nextLocal);
        nextLocal += valueType.getSize();
    }

    private void weight(int index) {
        code.visitVarInsn(Opcodes.ALOAD, array(2));
        code.visitVarInsn(Opcodes.ILOAD, array(2) + 1);
        code.visitLdcInsn(index);
        code.visitInsn(Opcodes.IADD);
        code.visitInsn(Opcodes.DALOAD);
    }

    /** The local variable of the input, the output or the weights. */
    private int array(int column) {
        return IN + column * (strides.isPresent() ? 2 : OUT - IN);
    }

    private void findPlace(int column) {
        if (strides.isPresent()) {
            code.visitVarInsn(Opcodes.ALOAD, TABLE);
            code.visitVarInsn(Opcodes.ILOAD, INDEX);
            code.visitLdcInsn(column);
            code.visitInsn(Opcodes.IADD);
            code.visitInsn(Opcodes.IALOAD);
            code.visitVarInsn(Opcodes.ILOAD, array(column) + 1);
            code.visitInsn(Opcodes.IADD);
        } else {
            code.visitVarInsn(Opcodes.ILOAD, INDEX);
        }
        code.visitLdcInsn(INDEX_MASK);
        code.visitInsn(Opcodes.IAND);
        code.visitVarInsn(Opcodes.ISTORE, PLACES + column);
    }

    private void address(Place place) {
        int column = place.kind() == Place.Kind.IN ? 0 : place.kind() == Place.Kind.WEIGHT_ROW ? 2 : 1;
        code.visitVarInsn(Opcodes.ALOAD, array(column));
        code.visitLdcInsn(place.index()
                        * strides.map(known -> List.of(known.in(), known.out(), known.weights())
                                        .get(column))
                                .orElse(1)
                + shift);
        if (place.kind() != Place.Kind.WORK && strides.isEmpty()) {
            code.visitVarInsn(Opcodes.ILOAD, array(column) + 2);
            code.visitInsn(Opcodes.IMUL);
            code.visitVarInsn(Opcodes.ILOAD, array(column) + 1);
            code.visitInsn(Opcodes.IADD);
        }
        code.visitVarInsn(Opcodes.ILOAD, PLACES + column);
        code.visitInsn(Opcodes.IADD);
    }
}
