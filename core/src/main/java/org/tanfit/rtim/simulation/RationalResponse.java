package org.tanfit.rtim.simulation;

import java.util.List;
import java.util.Optional;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.system.ExplicitProgram;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.simulation.Eigenmodes.Mode;

/** The response of a path with finitely many poles: by its modes where they are well apart, and else by the exponential. */
final class RationalResponse implements PathResponse {
    private final Layout layout;
    private final Evaluator matrices;
    private final Stimulus stimulus;
    private final boolean usesInitialState;
    private final double usualStep;
    private final LinearAlgebra algebra;
    private final ModalSum sum;
    private final double[] system;
    private double[][] slopes = {};
    private Optional<List<Mode>> modes = Optional.empty();

    RationalResponse(
            ExplicitProgram program,
            Stimulus stimulus,
            int outputs,
            boolean usesInitialState,
            double usualStep,
            LinearAlgebra algebra) {
        layout = new Layout(program.states(), stimulus.values.length, outputs);
        matrices = program.evaluator();
        this.stimulus = stimulus;
        this.usesInitialState = usesInitialState;
        this.usualStep = usualStep;
        this.algebra = algebra;
        sum = new ModalSum(stimulus, outputs);
        system = new double[layout.size()];
    }

    @Override
    public boolean load(double[] theta, boolean withDerivatives) {
        if (withDerivatives && slopes.length == 0) {
            slopes = new double[theta.length][system.length];
        }
        if (!matrices.evaluate(theta, system, withDerivatives ? slopes : null)) {
            return false;
        }
        if (!usesInitialState) {
            startFrom(new double[states()], 0);
        }
        modes = Eigenmodes.of(layout.a(system), stimulus.span(), algebra);
        // The exponential halves its step until the matrix is small, which never ends if their product overflows.
        return Double.isFinite(Math.pow(layout.a(system).norm() * stimulus.span(), 2));
    }

    int states() {
        return layout.states();
    }

    /** Takes these values, from an index on, for the initial state. They do not depend on the parameters. */
    void startFrom(double[] values, int from) {
        for (int i = 0; i < states(); i++) {
            system[layout.at(i, layout.initial())] = values[from + i];
            for (double[] slope : slopes) {
                slope[layout.at(i, layout.initial())] = 0;
            }
        }
    }

    @Override
    public void add(Timeline line, double[] delayRates, Readings readings) {
        run(line, readings.columns().length > 1 ? slopes : new double[0][], delayRates, readings);
    }

    /** Adds the response, and in the further columns the motion from a unit start of each state. */
    void addWithFreeMotions(Timeline line, Readings readings) {
        double[][] units = new double[states()][system.length];
        for (int i = 0; i < units.length; i++) {
            units[i][layout.at(i, layout.initial())] = 1;
        }
        run(line, units, new double[0], readings);
    }

    private void run(Timeline line, double[][] directions, double[] delayRates, Readings readings) {
        if (modes.isEmpty()) {
            new StateStepper(layout, system, directions, delayRates, stimulus.sloped, usualStep, algebra)
                    .run(line, readings);
            return;
        }
        PartialFractions.expand(layout, modes.get(), system, directions, sum);
        for (int q = 0; q < delayRates.length; q++) {
            sum.addDelay(q + 1, delayRates[q], stimulus.earlier);
        }
        sum.run(line, readings);
    }
}
