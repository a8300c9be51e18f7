package org.tanfit.lft.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.LinearAlgebra;

/**
 * One copy of a model for each data set. The copies share their parameters, but for the separate ones, which are named
 * {@code R1[1]}, {@code R1[2]}, ... H has the outputs of one copy after another. Immutable.
 */
public final class SeparateModel implements Model {
    /** As for any model: Jacobians and covariances are dense in the parameters. */
    private static final int MAX_PARAMETERS = 500;

    private final Model base;
    private final Set<String> separate;
    private final List<Parameter> parameters = new ArrayList<>();
    private final List<Pick> picks;

    /**
     * For this many data sets.
     *
     * @throws InputException if a name is not that of an unknown parameter
     */
    public SeparateModel(Model base, Collection<String> names, int sets) {
        if (base instanceof SeparateModel || names.isEmpty() || sets < 1) {
            throw new InputException("separate parameters need a name and a data set; name them all at once");
        }
        this.base = base;
        separate = names.stream().map(name -> unknownOf(base, name)).collect(Collectors.toUnmodifiableSet());
        int p = base.parameters().size();
        if (p + (sets - 1L) * separate.size() > MAX_PARAMETERS) {
            throw new InputException(sets + " data sets would make more than " + MAX_PARAMETERS
                    + " parameters; separate fewer, or fit the files in groups");
        }
        int[][] indices = new int[sets][p];
        for (int i = 0; i < p; i++) {
            Parameter own = base.parameters().get(i);
            for (int set = 0; set < sets; set++) {
                if (isSeparate(i)) {
                    parameters.add(Parameter.of(label(own.name(), set), own.min(), own.max())
                            .withStart(own.start())
                            .withUnit(own.unit()));
                } else if (set == 0) {
                    parameters.add(own);
                }
                indices[set][i] = parameters.size() - 1;
            }
        }
        picks = Arrays.stream(indices).map(Pick::new).toList();
    }

    private static String unknownOf(Model model, String written) {
        String name = Words.asDeclared(written, model.names());
        if (!model.names().contains(name)) {
            throw InputException.unknown("parameter", name, model.names());
        }
        if (model.fixed().stream().anyMatch(p -> p.name().equals(name))) {
            throw new InputException(
                    "'" + name + "' is fixed, so it cannot differ between files; free it, or leave it out");
        }
        return name;
    }

    private static String label(String name, int set) {
        return name + "[" + (set + 1) + "]";
    }

    /** The model of any one data set. */
    public Model base() {
        return base;
    }

    /** Applies a function to the model and the values that hold for one data set, whether or not any are separate. */
    public static <T> T forSet(Model model, int set, double[] theta, BiFunction<Model, double[], T> function) {
        return model instanceof SeparateModel separate
                ? function.apply(separate.base(), separate.picks().get(set).from(theta))
                : function.apply(model, theta);
    }

    /** With the same names separate, for another base or number of data sets. */
    public SeparateModel with(Model other, int sets) {
        return new SeparateModel(other, separate, sets);
    }

    /** This model; an {@link InputException} unless it is for so many data sets. */
    public SeparateModel requireSets(int sets) {
        if (sets != picks.size()) {
            throw new InputException("the separate parameters are for " + picks.size() + " data sets, and there are "
                    + sets + "; give that many");
        }
        return this;
    }

    /** For each data set, where the base's parameters stand. */
    public List<Pick> picks() {
        return picks;
    }

    /** Whether the base's parameter i has a value for each data set. */
    public boolean isSeparate(int i) {
        return separate.contains(base.parameters().get(i).name());
    }

    /** A probe of one copy, as a probe of this model. */
    public Probe probeOf(int set, Probe own) {
        return new Probe(own.s(), own.order(), own.output() + set * base.outputs(), own.input());
    }

    @Override
    public List<Parameter> parameters() {
        return Collections.unmodifiableList(parameters);
    }

    @Override
    public List<Parameter> fixed() {
        return base.fixed();
    }

    @Override
    public List<String> names() {
        return base.names().stream()
                .flatMap(name -> separate.contains(name)
                        ? IntStream.range(0, picks.size()).mapToObj(set -> label(name, set))
                        : Stream.of(name))
                .toList();
    }

    @Override
    public int inputs() {
        return base.inputs();
    }

    @Override
    public int outputs() {
        return picks.size() * base.outputs();
    }

    /** That of one copy, and so of each entry of H. */
    @Override
    public int order() {
        return base.order();
    }

    @Override
    public boolean isImpedance() {
        return base.isImpedance();
    }

    @Override
    public Model fix(String name, double value) {
        if (separate.contains(name.replaceFirst("\\[\\d+]$", ""))) {
            throw new InputException("'" + name + "' is separate, so it cannot be fixed; fix a shared parameter");
        }
        return with(base.fix(name, value), picks.size());
    }

    @Override
    public Lft lft() {
        throw new InputException("with separate parameters there is no one LFT, as 'convex' and 'cccp' need; use the"
                + " solver 'search' or 'local'");
    }

    @Override
    public boolean isReal() {
        return base.isReal();
    }

    /** One that depends on a separate parameter has a value for each data set. */
    @Override
    public Map<String, Evaluator> derived() {
        List<Map<String, Evaluator>> copies =
                picks.stream().map(pick -> base.derived()).toList();
        Map<String, Evaluator> derived = new LinkedHashMap<>();
        copies.get(0).forEach((name, first) -> {
            boolean varies = varies(first);
            for (int set = 0; set < (varies ? picks.size() : 1); set++) {
                derived.put(
                        varies ? label(name, set) : name,
                        picks.get(set)
                                .widened(Objects.requireNonNull(copies.get(set).get(name))));
            }
        });
        return Collections.unmodifiableMap(derived);
    }

    @Override
    public List<Evaluator> ordered() {
        List<Evaluator> ordered = new ArrayList<>();
        for (int set = 0; set < picks.size(); set++) {
            for (Evaluator list : base.ordered()) {
                if (set == 0 || varies(list)) {
                    ordered.add(picks.get(set).widened(list));
                }
            }
        }
        return ordered;
    }

    /** A derivative is exactly zero where its parameter is not in the expression. */
    private boolean varies(Evaluator quantity) {
        double[][] slopes = new double[base.parameters().size()][quantity.size()];
        boolean defined = quantity.evaluate(Parameter.generic(base.parameters()), new double[quantity.size()], slopes);
        return !defined
                || IntStream.range(0, slopes.length)
                        .anyMatch(i -> isSeparate(i) && Arrays.stream(slopes[i]).anyMatch(slope -> slope != 0));
    }

    @Override
    public List<String> warnings() {
        return base.warnings();
    }

    @Override
    public List<String> notes() {
        return base.notes();
    }

    @Override
    public void requireWellPosed() {
        base.requireWellPosed();
    }

    @Override
    public Supplier<Evaluator> prepare(List<Probe> probes, LinearAlgebra algebra) {
        return StackedEvaluation.of(base, picks, probes, algebra);
    }
}
