package org.tanfit.expression;

import java.util.List;

/**
 * A rational expression in normal form. Equal expressions of one {@link ExprBuilder} are one object, so a model is a
 * graph in which each definition stands once.
 */
public final class Expr {
    /** What a node is. */
    public enum Kind {
        /** The Laplace variable. */
        S,
        /** Parameter number {@link Expr#index}. */
        PARAMETER,
        /** {@code offset + sum(weight * operand)}; a constant has no operands. No operand is a sum. */
        SUM,
        /** {@code product(operand ^ weight)} with whole weights. No operand is a product. */
        PRODUCT
    }

    /**
     * An operand with its coefficient or its exponent.
     *
     * @param operand the operand
     * @param weight the coefficient in a sum, the exponent in a product
     */
    public record Part(Expr operand, double weight) {}

    private final int id;
    private final Kind kind;
    private final double number;
    private final List<Part> parts;
    private final boolean hasS;
    private final boolean hasParameter;
    private final int depth;
    private final double expandedSize;

    Expr(int id, Kind kind, double number, List<Part> parts) {
        this.id = id;
        this.kind = kind;
        this.number = number;
        this.parts = parts;
        boolean s = kind == Kind.S;
        boolean parameter = kind == Kind.PARAMETER;
        int deepest = 0;
        double size = 1;
        for (Part part : parts) {
            s |= part.operand.hasS;
            parameter |= part.operand.hasParameter;
            deepest = Math.max(deepest, part.operand.depth);
            size += part.operand.expandedSize * (kind == Kind.PRODUCT ? Math.abs(part.weight) : 1);
        }
        hasS = s;
        hasParameter = parameter;
        depth = deepest + 1;
        expandedSize = size;
    }

    /** The order of creation; operands come before what uses them. */
    public int id() {
        return id;
    }

    /** What this node is. */
    public Kind kind() {
        return kind;
    }

    /** The number of a parameter. */
    public int index() {
        return (int) number;
    }

    /** The constant term of a sum. */
    public double offset() {
        return number;
    }

    /** The operands of a sum or a product. */
    public List<Part> parts() {
        return parts;
    }

    /** Whether it depends on s. */
    public boolean hasS() {
        return hasS;
    }

    /** Whether it depends on a parameter. */
    public boolean hasParameter() {
        return hasParameter;
    }

    /** Whether it is a number, which {@link #offset} then gives. */
    public boolean isConstant() {
        return !hasS && !hasParameter;
    }

    /** The number of nodes after definitions and powers are written out. */
    public double expandedSize() {
        return expandedSize;
    }

    /** This expression as powers of factors that are not products. */
    public List<Part> factors() {
        return kind == Kind.PRODUCT ? parts : List.of(new Part(this, 1));
    }

    int depth() {
        return depth;
    }
}
