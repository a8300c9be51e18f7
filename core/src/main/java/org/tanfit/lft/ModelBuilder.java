package org.tanfit.lft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Parser;
import org.tanfit.input.InputException;
import org.tanfit.lft.netlist.Network;

/** Collects the parts of a model. Every method throws {@link InputException} for bad input. For one thread. */
public final class ModelBuilder {
    /** A guard on size: Jacobians and covariances are dense in the parameters. */
    private static final int MAX_PARAMETERS = 500;

    private final Form form;
    private final Map<String, Parameter> parameters = new LinkedHashMap<>();
    private final Map<String, Formula> constants = new LinkedHashMap<>();
    private final Map<String, Formula> definitions = new LinkedHashMap<>();
    private final Map<String, FormulaMatrix> matrices = new LinkedHashMap<>();
    private final Map<String, FormulaMatrix> directions = new LinkedHashMap<>();
    private final Map<String, Formula> derived = new LinkedHashMap<>();
    private final List<List<Formula>> ordered = new ArrayList<>();
    private List<Formula> inputDelays = List.of();
    private @Nullable Netlist netlist;
    private List<Formula> initialState = List.of();
    private List<Formula> outputOffsets = List.of();
    private String place = "";

    /** Starts a model of this form. */
    public ModelBuilder(Form form) {
        this.form = form;
    }

    /** Starts a model of a netlist, whose nodal equations have the form {@link Form#STATE_SPACE}. */
    public static ModelBuilder of(Netlist netlist) {
        ModelBuilder builder = new ModelBuilder(Form.STATE_SPACE);
        builder.netlist = netlist;
        return builder;
    }

    /** Sets the place that messages about the system as a whole start with. */
    public ModelBuilder at(String where) {
        place = where;
        return this;
    }

    /** Adds a parameter. */
    public ModelBuilder parameter(String name, double min, double max) {
        return parameter(Parameter.of(name, min, max));
    }

    /** Adds a parameter that may have a start and a unit. */
    public ModelBuilder parameter(Parameter parameter) {
        requireAtMostMax(parameters.size() + 1);
        parameters.put(fresh(parameter.name(), ""), parameter);
        return this;
    }

    /** Adds a known number. */
    public ModelBuilder constant(String name, double value) {
        if (!Double.isFinite(value)) {
            throw new InputException("the constant '" + name + "' is not finite; give a number");
        }
        return constant(name, Formula.of(Double.toString(value)));
    }

    /** Adds a known number, as an expression in earlier constants. */
    public ModelBuilder constant(String name, Formula value) {
        constants.put(fresh(name, value.place()), value);
        return this;
    }

    /** Names an expression, which may use s, parameters, constants and earlier definitions. */
    public ModelBuilder definition(String name, String expression) {
        return definition(name, Formula.of(expression));
    }

    /** Names an expression that has a place. */
    public ModelBuilder definition(String name, Formula expression) {
        definitions.put(fresh(name, expression.place()), expression);
        return this;
    }

    /**
     * Names a quantity to report with its error, such as {@code R1*C1}. It may use parameters, constants, definitions
     * and earlier derived quantities, but not s.
     */
    public ModelBuilder derived(String name, String expression) {
        return derived(name, Formula.of(expression));
    }

    /** Names a quantity to report that has a place. */
    public ModelBuilder derived(String name, Formula expression) {
        requireName(name, expression.place());
        if (derived.putIfAbsent(name, expression) != null) {
            throw declaredTwice(name, expression.place());
        }
        return this;
    }

    /**
     * Adds a list of quantities that must rise, such as {@code R1*C1, R2*C2}. It picks one labelling of parts that can
     * exchange their roles.
     */
    public ModelBuilder ordered(String... expressions) {
        return ordered(Arrays.stream(expressions).map(Formula::of).toList());
    }

    /** Adds a list of quantities that must rise and have places. */
    public ModelBuilder ordered(List<Formula> expressions) {
        if (expressions.size() < 2) {
            throw new InputException(
                    expressions.isEmpty() ? "" : expressions.get(0).place(),
                    "an order needs two or more expressions; list them from the least up, as in [R1*C1, R2*C2]");
        }
        ordered.add(List.copyOf(expressions));
        return this;
    }

    /** Sets the matrix with one of the form's {@link Form#keys keys}. */
    public ModelBuilder matrix(String key, FormulaMatrix matrix) {
        if (!form.keys().contains(key)) {
            throw InputException.unknown("key", key, form.keys()).at(matrix.place());
        }
        matrices.put(key, matrix);
        return this;
    }

    /** Sets P_i for one parameter of an {@link Form#LFT LFT}. */
    public ModelBuilder direction(String parameter, FormulaMatrix matrix) {
        if (form != Form.LFT) {
            throw new InputException(
                    matrix.place(), "only an LFT has matrices P; write the parameter into the expressions");
        }
        directions.put(parameter, matrix);
        return this;
    }

    /** Delays the inputs by these times in seconds: one expression for all, or one for each. */
    public ModelBuilder inputDelay(String... expressions) {
        return inputDelay(Arrays.stream(expressions).map(Formula::of).toList());
    }

    /** Delays the inputs by expressions that have places. */
    public ModelBuilder inputDelay(List<Formula> expressions) {
        inputDelays = List.copyOf(expressions);
        return this;
    }

    /**
     * Sets the state in which a transient starts: an expression for each state, and in second order the displacements
     * and then the velocities. The input matrix may then be left out.
     */
    public ModelBuilder initialState(String... expressions) {
        return initialState(Arrays.stream(expressions).map(Formula::of).toList());
    }

    /** Sets an initial state whose expressions have places. */
    public ModelBuilder initialState(List<Formula> expressions) {
        initialState = List.copyOf(expressions);
        return this;
    }

    /** Adds constants to the outputs of a transient: one expression for all, or one for each. */
    public ModelBuilder outputOffset(String... expressions) {
        return outputOffset(Arrays.stream(expressions).map(Formula::of).toList());
    }

    /** Adds offsets whose expressions have places. */
    public ModelBuilder outputOffset(List<Formula> expressions) {
        outputOffsets = List.copyOf(expressions);
        return this;
    }

    /** Checks and compiles the model. A circuit's parameters that were not added get their default bounds. */
    public Model build() {
        Description description = new Description(
                form,
                place,
                List.copyOf(parameters.values()),
                new LinkedHashMap<>(constants),
                new LinkedHashMap<>(definitions),
                new LinkedHashMap<>(matrices),
                new LinkedHashMap<>(directions),
                inputDelays,
                initialState,
                outputOffsets,
                new LinkedHashMap<>(derived),
                List.copyOf(ordered),
                Optional.empty());
        description = description.withFurther(new Circuits(description).undeclared());
        if (netlist != null) {
            description = description.with(network(netlist));
        }
        requireAtMostMax(description.parameters().size());
        return new ExpressionModel(description);
    }

    private Network network(Netlist circuit) {
        if (!matrices.isEmpty()) {
            throw new InputException(place, "a netlist makes its own matrices; remove the others");
        }
        if (!initialState.isEmpty()) {
            throw new InputException(
                    initialState.get(0).place(),
                    "a netlist has no list of states for initial_state; start with --initial steady or free, or write it as state_space");
        }
        return circuit.within(Stream.of(parameters, constants, definitions)
                .flatMap(named -> named.keySet().stream())
                .toList());
    }

    private static void requireAtMostMax(int parameters) {
        if (parameters > MAX_PARAMETERS) {
            throw new InputException("more than " + MAX_PARAMETERS + " parameters; make the known ones constants");
        }
    }

    private String fresh(String name, String where) {
        requireName(name, where);
        if (parameters.containsKey(name) || constants.containsKey(name) || definitions.containsKey(name)) {
            throw declaredTwice(name, where);
        }
        return name;
    }

    private static InputException declaredTwice(String name, String where) {
        return new InputException(where, "'" + name + "' is declared twice; remove or rename one");
    }

    private static void requireName(String name, String where) {
        if (!Parser.NAME.matcher(name).matches()) {
            throw new InputException(
                    where, "'" + name + "' is not a name; use letters, digits and _, and no digit first");
        }
        if (name.equals("s") || name.equals("pi")) {
            throw new InputException(where, "the name '" + name + "' is built in; choose another");
        }
    }
}
