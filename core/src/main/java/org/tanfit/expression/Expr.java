package org.tanfit.expression;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An expression in normal form. Equal expressions of one {@link ExprBuilder} are one object, so a model is a
 * graph in which each definition stands once.
 */
public final class Expr {
    /** What a node is. */
    public enum Kind {
        /** The Laplace variable. */
        S,
        /** The imaginary unit. */
        J,
        /** Parameter number {@link Expr#index}. */
        PARAMETER,
        /** {@code offset + sum(weight * operand)}; a constant has no operands. No operand is a sum. */
        SUM,
        /** {@code product(operand ^ weight)} with whole weights. No operand is a product. */
        PRODUCT,
        /** {@link Expr#function} of {@link Expr#argument}. */
        FUNCTION,
        /** {@link Expr#argument} to the power {@link Expr#exponent}, which has no s and is not a whole number. */
        POWER
    }

    /**
     * How a term that is not rational was first written.
     *
     * @param text such as {@code exp(-L*s)}, or the name of a circuit's element
     * @param place such as {@code model.yaml:7}; may be empty
     */
    public record Source(String text, String place) {
        static final Source NONE = new Source("", "");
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
    private final @Nullable MathFunction function;
    private final Source source;
    private final boolean hasS;
    private final boolean hasParameter;
    private final int depth;
    private final double expandedSize;

    Expr(int id, Kind kind, double number, List<Part> parts, @Nullable MathFunction function, Source source) {
        this.function = function;
        this.source = source;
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

    /** These expressions and all that they are made of, each once, operands first. */
    public static List<Expr> nodes(Collection<Expr> roots) {
        Set<Expr> seen = new HashSet<>(roots);
        Deque<Expr> open = new ArrayDeque<>(seen);
        while (!open.isEmpty()) {
            for (Part part : open.pop().parts) {
                if (seen.add(part.operand)) {
                    open.push(part.operand);
                }
            }
        }
        return seen.stream().sorted(Comparator.comparingInt(Expr::id)).toList();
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

    /** Which function it is. */
    public MathFunction function() {
        return Objects.requireNonNull(function, "not a function");
    }

    /** The argument of a function, or the base of a power. */
    public Expr argument() {
        return parts.get(0).operand;
    }

    /** The exponent of a power. */
    public Expr exponent() {
        return parts.get(1).operand;
    }

    /** Whether this node itself is j, a function or a power, which no LFT with real blocks can hold. */
    public boolean isIrrational() {
        return kind == Kind.J || kind == Kind.FUNCTION || kind == Kind.POWER;
    }

    /** Whether it jumps where its argument crosses the negative real axis. */
    public boolean hasBranchCut() {
        return kind == Kind.POWER
                || (kind == Kind.FUNCTION && (function() == MathFunction.SQRT || function() == MathFunction.LOG));
    }

    /** How an {@link #isIrrational irrational} node was written. */
    public Source source() {
        return source;
    }

    /** The operands. */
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

    /** Whether it is a real number, which {@link #offset} then gives. */
    public boolean isConstant() {
        return kind == Kind.SUM && parts.isEmpty();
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
