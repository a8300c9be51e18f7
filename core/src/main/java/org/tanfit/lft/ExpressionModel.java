package org.tanfit.lft;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Expr;
import org.tanfit.lft.Lft.Block;
import org.tanfit.lft.netlist.Network;
import org.tanfit.lft.shared.CircuitPart;
import org.tanfit.lft.shared.Ported;
import org.tanfit.lft.shared.Projectable;
import org.tanfit.lft.shared.Structured;
import org.tanfit.lft.shared.Terms;
import org.tanfit.lft.system.Accuracy;
import org.tanfit.lft.system.EvaluatorFactory;
import org.tanfit.lft.system.Projections;
import org.tanfit.lft.system.Quantities;
import org.tanfit.lft.system.Realisation;
import org.tanfit.lft.system.SystemMatrix;
import org.tanfit.lft.time.Dynamics;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.RankFactors;

/** A model whose equations are expressions in s and its parameters. */
final class ExpressionModel implements Model, Structured, Ported, Projectable {
    private final Description description;
    private final List<Parameter> parameters;
    private final SystemMatrix system;
    private final Terms terms;
    private final Circuits circuits;
    private final Optional<CircuitPart> circuit;
    private final boolean entriesHaveS;
    private final EvaluatorFactory evaluators;
    private final Map<String, Quantities> derived;
    private final List<Quantities> ordered;

    /** What a search evaluates in place of the full system; null for the model itself. */
    private final @Nullable Projections projections;

    /** The LFT as the user wrote it; null for any other form. */
    private final @Nullable Lft written;

    /** Made on first use. Threads that race make equal values. */
    private volatile @Nullable Lft realised;

    private volatile boolean wellPosed;

    private final Supplier<Dynamics> inTime;
    private volatile @Nullable Dynamics dynamics;

    ExpressionModel(Description description) {
        this.description = description;
        parameters = description.free();
        circuits = new Circuits(description);
        Scope scope = new Scope(description, circuits);
        Equations equations = new Equations(description, scope);
        written = description.form() == Form.LFT ? equations.writtenLft() : null;
        SystemMatrix prompt = written == null ? equations.system() : Equations.system(written, scope.exprs());
        List<Expr> delays = scope.delayFactors(prompt.inputs());
        system = delays.isEmpty() ? prompt : prompt.withInputFactors(delays, scope.exprs());
        entriesHaveS = equations.entriesHaveS();
        terms = new Terms(system, parameters);
        circuit = scope.circuit();
        evaluators = new EvaluatorFactory(system, parameters);
        int states = description.sizes().getOrDefault('x', 0);
        List<Expr> initialState = scope.initialState(states);
        List<Expr> offsets = scope.outputOffsets(system.outputs());
        inTime = () -> new Dynamics(system, parameters, initialState, states, offsets);
        derived = scope.derived();
        ordered = scope.ordered();
        projections = null;
    }

    private ExpressionModel(ExpressionModel full, Projections projections) {
        description = full.description;
        parameters = full.parameters;
        circuits = full.circuits;
        written = full.written;
        realised = full.realised;
        wellPosed = full.wellPosed;
        system = full.system;
        entriesHaveS = full.entriesHaveS;
        terms = full.terms;
        circuit = full.circuit;
        evaluators = full.evaluators;
        inTime = full.inTime;
        derived = full.derived;
        ordered = full.ordered;
        this.projections = projections;
    }

    Form form() {
        return description.form();
    }

    SystemMatrix system() {
        return system;
    }

    @Override
    public Terms terms() {
        return terms;
    }

    @Override
    public Dynamics dynamics() {
        Dynamics known = dynamics;
        if (known == null) {
            known = inTime.get();
            dynamics = known;
        }
        return known;
    }

    @Override
    public Model withDeadTime(Parameter delay) {
        return new ExpressionModel(description.withDeadTime(delay));
    }

    @Override
    public Optional<CircuitPart> circuit() {
        return circuit;
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public List<Parameter> fixed() {
        return description.parameters().stream().filter(p -> p.min() == p.max()).toList();
    }

    @Override
    public List<String> names() {
        return description.names();
    }

    @Override
    public int inputs() {
        return system.inputs();
    }

    @Override
    public int outputs() {
        return system.outputs();
    }

    @Override
    public int order() {
        if (!terms.isRationalInS()) {
            return Integer.MAX_VALUE;
        }
        if (description.form() == Form.STATE_SPACE
                && !entriesHaveS
                && description.network().isEmpty()) {
            return system.unknowns();
        }
        if (description.form() == Form.SECOND_ORDER && !entriesHaveS) {
            return 2 * system.unknowns();
        }
        return isRational() ? RankFactors.of(lft().sparse(Block.E)).rank() : terms.rationalOrder();
    }

    @Override
    public boolean isImpedance() {
        return description.network().map(Network::isImpedance).orElse(description.form() == Form.CIRCUIT);
    }

    @Override
    public List<Double> sourceOhms() {
        return description.network().map(Network::sourceOhms).orElse(List.of());
    }

    @Override
    public Model drivenBy(List<Double> ohms) {
        return new ExpressionModel(
                description.with(description.network().orElseThrow().drivenBy(ohms)));
    }

    @Override
    public Model fix(String name, double value) {
        ExpressionModel full = new ExpressionModel(description.fix(name, value));
        return projections == null
                ? full
                : full.projected(projections.accuracy().anchoredAt(List.of(), 0));
    }

    @Override
    public boolean isLft() {
        return written != null && isRational();
    }

    @Override
    public boolean isRational() {
        return terms.isRational();
    }

    @Override
    public boolean isReal() {
        return terms.isReal();
    }

    @Override
    public List<String> warnings() {
        return description.network().map(Network::warnings).orElseGet(circuits::warnings);
    }

    @Override
    public List<String> notes() {
        return description.network().map(Network::notes).orElseGet(circuits::notes);
    }

    @Override
    public Lft lft() {
        terms.requireLft();
        Lft lft = written != null ? written : realised;
        if (lft == null) {
            lft = lft(Realisation.of(system, parameters.size()));
            realised = lft;
        }
        return lft;
    }

    private static Lft lft(Realisation affine) {
        int n = affine.states();
        SparseMatrix constant = affine.constant();
        SparseMatrix left = affine.left();
        SparseMatrix right = affine.right();
        int y = constant.rows() - n;
        int u = constant.columns() - n;
        int v = left.columns();
        int z = right.rows();
        Map<Block, SparseMatrix> blocks = new HashMap<>();
        blocks.put(Block.E, affine.e());
        blocks.put(Block.AXX, constant.block(0, 0, n, n));
        blocks.put(Block.BXU, constant.block(0, n, n, u));
        blocks.put(Block.CYX, constant.block(n, 0, y, n));
        blocks.put(Block.DYU, constant.block(n, n, y, u));
        blocks.put(Block.BXV, left.block(0, 0, n, v));
        blocks.put(Block.DYV, left.block(n, 0, y, v));
        blocks.put(Block.CZX, right.block(0, 0, z, n));
        blocks.put(Block.DZU, right.block(0, n, z, u));
        blocks.put(Block.DZV, SparseMatrix.builder(z, v).build());
        blocks.put(Block.P0, SparseMatrix.builder(v, z).build());
        return new Lft(blocks, affine.directions());
    }

    @Override
    public Map<String, Evaluator> derived() {
        return Quantities.evaluators(derived);
    }

    @Override
    public List<Evaluator> ordered() {
        return ordered.stream().map(Quantities::evaluator).toList();
    }

    @Override
    public void requireWellPosed() {
        if (!wellPosed && written != null && written.sparse(Block.DZV).count() > 0) {
            WellPosedness.require(written, parameters, description.place());
            wellPosed = true;
        }
    }

    @Override
    public Supplier<Evaluator> prepare(List<Probe> probes, LinearAlgebra algebra) {
        return projections == null ? evaluators.prepare(probes, algebra) : projections.prepare(probes, algebra);
    }

    @Override
    public Optional<Model> projected(ToDoubleFunction<Probe> floor, BooleanSupplier stop, LinearAlgebra algebra) {
        return evaluators.isProjectable(algebra)
                ? Optional.of(projected(new Accuracy(floor, List.of(), 0, stop)))
                : Optional.empty();
    }

    private Model projected(Accuracy accuracy) {
        return new ExpressionModel(this, new Projections(evaluators, accuracy));
    }

    @Override
    public boolean projectsExactly(List<Probe> probes, LinearAlgebra algebra) {
        return evaluators.usesKrylovSpaces(probes, algebra);
    }

    @Override
    public Model anchoredAt(List<double[]> anchors, double tolerance) {
        return new ExpressionModel(this, Objects.requireNonNull(projections).anchoredAt(anchors, tolerance));
    }
}
