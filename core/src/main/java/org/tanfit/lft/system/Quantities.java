package org.tanfit.lft.system;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Expr;
import org.tanfit.expression.Tape;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.shared.Columns;

/** Real functions of the parameters, compiled. One is not defined where it is complex, as sqrt(-1) is. Immutable. */
public final class Quantities {
    private final Tape tape;
    private final int size;

    /** None of the expressions may depend on s. */
    public Quantities(List<Expr> expressions) {
        tape = Tape.of(expressions, 0);
        size = expressions.size();
    }

    /** A new workspace for each, in the same order. */
    public static Map<String, Evaluator> evaluators(Map<String, Quantities> named) {
        Map<String, Evaluator> evaluators = new LinkedHashMap<>();
        named.forEach((name, quantity) -> evaluators.put(name, quantity.evaluator()));
        return Collections.unmodifiableMap(evaluators);
    }

    /** A new workspace. */
    public Evaluator evaluator() {
        return new Workspace();
    }

    private final class Workspace implements Evaluator {
        private final Tape.Machine machine = tape.machine(1);
        private final Tape.Partial[] partials = tape.partials().toArray(new Tape.Partial[0]);
        private final double[] origin = {0};

        @Override
        public int size() {
            return size;
        }

        @Override
        public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
            machine.run(theta, origin, origin, 0, 1, jacobian != null);
            boolean defined = true;
            for (int e = 0; e < size; e++) {
                values[e] = machine.re(tape.register(e, 0))[0];
                defined &= Double.isFinite(values[e]) && machine.im(tape.register(e, 0))[0] == 0;
            }
            if (jacobian != null) {
                Columns.clear(jacobian);
                for (Tape.Partial partial : partials) {
                    jacobian[partial.parameter()][partial.expression()] = machine.re(partial.register())[0];
                }
            }
            return defined;
        }
    }
}
