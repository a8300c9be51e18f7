package org.tanfit.lft;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tanfit.expression.Expr;
import org.tanfit.expression.ExprBuilder;
import org.tanfit.expression.MathFunction;
import org.tanfit.expression.Parser;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.FormulaMatrix.Piece;
import org.tanfit.lft.shared.CircuitPart;
import org.tanfit.lft.system.Quantities;
import org.tanfit.linalg.SparseMatrix;

/** Gives formulas their meaning among a model's parameters, constants and definitions. */
final class Scope {
    private final ExprBuilder exprs = new ExprBuilder();
    private final Map<String, Expr> names = new LinkedHashMap<>();
    private final Description description;
    private final Circuits circuits;

    Scope(Description description, Circuits circuits) {
        this.circuits = circuits;
        this.description = description;
        names.put("s", exprs.s());
        names.put("pi", exprs.constant(Math.PI));
        int index = 0;
        for (Parameter p : description.parameters()) {
            names.put(p.name(), p.min() < p.max() ? exprs.parameter(index++) : exprs.constant(p.min()));
        }
        description.constants().forEach((name, formula) -> {
            Expr value = parse(formula, false);
            if (value.hasS() || value.hasParameter()) {
                throw new InputException(
                        formula.place(), "the constant '" + name + "' uses s or a parameter; move it to definitions");
            }
            names.put(name, value);
        });
        description.definitions().forEach((name, formula) -> names.put(name, parse(formula, false)));
    }

    ExprBuilder exprs() {
        return exprs;
    }

    /** The derived quantities. From here on their names have a meaning, so read the system first. */
    Map<String, Quantities> derived() {
        Map<String, Quantities> derived = new LinkedHashMap<>();
        description.derived().forEach((name, formula) -> {
            Expr value = quantity(formula);
            Expr earlier = names.putIfAbsent(name, value);
            if (description.names().contains(name) || (earlier != null && !earlier.equals(value))) {
                throw new InputException(
                        formula.place(),
                        "'" + name + "' has a meaning already; give the derived quantity another name");
            }
            derived.put(name, new Quantities(List.of(value)));
        });
        return derived;
    }

    /** The lists that must rise, which may name derived quantities. */
    List<Quantities> ordered() {
        return description.ordered().stream()
                .map(list -> new Quantities(list.stream().map(this::quantity).toList()))
                .toList();
    }

    /** {@code exp(-s delay)} for each input; empty if the model has no delays. */
    List<Expr> delayFactors(int inputs) {
        return oneForEach("input_delay", description.inputDelays(), inputs, "input").stream()
                .map(delay -> exprs.function(
                        MathFunction.EXP,
                        exprs.times(exprs.times(exprs.constant(-1), quantity(delay)), exprs.s()),
                        "input_delay: " + delay.text()))
                .toList();
    }

    /** The offset of each output in a transient. */
    List<Expr> outputOffsets(int outputs) {
        return description.outputOffsets().isEmpty()
                ? Collections.nCopies(outputs, exprs.constant(0))
                : oneForEach("output_offset", description.outputOffsets(), outputs, "output").stream()
                        .map(this::quantity)
                        .toList();
    }

    private static List<Formula> oneForEach(String key, List<Formula> given, int count, String signal) {
        if (given.size() > 1 && given.size() != count) {
            throw new InputException(
                    given.get(0).place(),
                    key + " has " + given.size() + " entries, but the model has " + count + " " + signal
                            + (count == 1 ? "" : "s") + "; give one for all, or one for each");
        }
        return given.size() == 1 ? Collections.nCopies(count, given.get(0)) : given;
    }

    /** The state in which a transient starts, where the matrices have this many rows; empty if the model gives none. */
    List<Expr> initialState(int rows) {
        List<Formula> given = description.initialState();
        boolean secondOrder = description.form() == Form.SECOND_ORDER;
        // The unknowns of a netlist are in no order that a user could know.
        int states = description.network().isPresent() ? 0 : secondOrder ? 2 * rows : rows;
        if (!given.isEmpty() && given.size() != states) {
            throw new InputException(
                    given.get(0).place(),
                    states == 0
                            ? "initial_state needs a model whose states are its own; write it as state_space or second_order, or estimate the start with --initial free"
                            : "initial_state has " + given.size() + (given.size() == 1 ? " entry" : " entries")
                                    + (states == 1
                                            ? "; give one, for the model's only state"
                                            : "; give one for each of the model's " + states + " states")
                                    + (secondOrder ? ": the displacements, then the velocities" : ""));
        }
        return given.stream().map(this::quantity).toList();
    }

    /** The model's circuit, if it is one. */
    Optional<CircuitPart> circuit() {
        return circuits.resolved(this::lookUp);
    }

    private Expr quantity(Formula formula) {
        Expr value = parse(formula, false);
        if (Expr.nodes(List.of(value)).stream().anyMatch(node -> node.kind() == Expr.Kind.J)) {
            throw new InputException(
                    formula.place(), "'" + formula.text() + "' has j, but must be a real number; write it without j");
        }
        if (value.hasS()) {
            throw new InputException(
                    formula.place(),
                    "'" + formula.text() + "' depends on s, but must be one number; use parameters and constants only");
        }
        return value;
    }

    /** The matrix as a sum of expressions times numeric matrices. No key is a sum, except the constant 1. */
    Map<Expr, SparseMatrix> terms(FormulaMatrix matrix) {
        Map<Expr, SparseMatrix.Builder> sums = new LinkedHashMap<>();
        for (Piece piece : matrix.pieces()) {
            Expr factor = factor(piece, matrix.place());
            List<Expr.Part> parts = new ArrayList<>(List.of(new Expr.Part(factor, 1)));
            if (factor.kind() == Expr.Kind.SUM) {
                parts.set(0, new Expr.Part(exprs.constant(1), factor.offset()));
                parts.addAll(factor.parts());
            }
            for (Expr.Part part : parts) {
                sums.computeIfAbsent(part.operand(), key -> SparseMatrix.builder(matrix.rows(), matrix.columns()))
                        .add(piece.row(), piece.column(), part.weight(), piece.block());
            }
        }
        Map<Expr, SparseMatrix> terms = new LinkedHashMap<>();
        sums.forEach((expr, sum) -> terms.put(expr, finite(sum.build(), matrix.place())));
        terms.values().removeIf(term -> term.count() == 0);
        return terms;
    }

    /** A matrix that must be constant. */
    SparseMatrix numbers(String key, FormulaMatrix matrix) {
        Map<Expr, SparseMatrix> terms = terms(matrix);
        if (!terms.keySet().stream().allMatch(Expr::isConstant)) {
            throw new InputException(
                    matrix.place(),
                    "'" + key + "' has a parameter, s or j, but the blocks of an LFT are constant and real;"
                            + " put parameters in P, or write the model as state_space");
        }
        return terms.getOrDefault(
                exprs.constant(1),
                SparseMatrix.builder(matrix.rows(), matrix.columns()).build());
    }

    private Expr factor(Piece piece, String place) {
        Expr product = exprs.constant(1);
        for (Formula formula : piece.factors()) {
            try {
                product = exprs.times(product, parse(formula, description.form() == Form.CIRCUIT));
            } catch (InputException e) {
                throw e.at(formula.place()).at(place);
            }
        }
        return product;
    }

    private Expr parse(Formula formula, boolean circuit) {
        exprs.setPlace(formula.place());
        try {
            return circuit
                    ? circuits.impedance(formula, exprs, this::lookUp)
                    : Parser.parse(formula.text(), exprs, this::lookUp);
        } catch (InputException e) {
            throw e.at(formula.place());
        }
    }

    private Expr lookUp(String name) {
        Expr meaning = names.get(Words.asDeclared(name, names.keySet()));
        if (meaning != null) {
            return meaning;
        }
        if (description.constants().containsKey(name)
                || description.definitions().containsKey(name)) {
            throw new InputException(
                    "'" + name + "' is used before it is defined; define it earlier, and not by itself");
        }
        if (name.equals("j")) {
            return exprs.imaginaryUnit();
        }
        if (Set.of("inf", "infinity", "nan").contains(name.toLowerCase(Locale.ROOT))) {
            throw new InputException("'" + name + "' is not finite; use a number");
        }
        throw InputException.unknown("name", name, names.keySet());
    }

    private static SparseMatrix finite(SparseMatrix matrix, String place) {
        for (int k = 0; k < matrix.count(); k++) {
            if (!Double.isFinite(matrix.value(k))) {
                throw new InputException(
                        place,
                        "entry (" + (matrix.row(k) + 1) + ", " + (matrix.column(k) + 1)
                                + ") is not finite; use a number");
            }
        }
        return matrix;
    }
}
