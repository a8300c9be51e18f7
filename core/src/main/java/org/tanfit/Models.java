package org.tanfit;

import java.util.List;
import org.tanfit.input.InputException;
import org.tanfit.lft.Form;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.lft.Netlist;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.linalg.Matrix;

/** Starts a model in each of the six forms. The builder then takes its parameters, constants and definitions. */
public final class Models {
    private Models() {}

    /** One input and one output, from an expression in s such as {@code 1/(m*s^2 + c*s + k)}. It may be improper. */
    public static ModelBuilder transferFunction(String expression) {
        return transferFunction(FormulaMatrix.of(new String[] {expression}));
    }

    /** A matrix of expressions in s: outputs by inputs. */
    public static ModelBuilder transferFunction(FormulaMatrix expressions) {
        return new ModelBuilder(Form.TRANSFER_FUNCTION).matrix("H", expressions);
    }

    /** An impedance such as {@code R0-p(R1-W1,CPE1)}: {@code -} is series, and {@code p(...)} parallel. Its parameters need not be added. */
    public static ModelBuilder circuit(String elements) {
        return new ModelBuilder(Form.CIRCUIT).matrix("Z", FormulaMatrix.of(new String[] {elements}));
    }

    /** A circuit in SPICE's syntax. An element with the name of a parameter takes that as its value. */
    public static ModelBuilder netlist(Netlist netlist) {
        return ModelBuilder.of(netlist);
    }

    /** {@code E x' = A x + B u}, {@code y = C x + D u}; {@link ModelBuilder#matrix} adds "D" and "E". */
    public static ModelBuilder stateSpace(FormulaMatrix a, FormulaMatrix b, FormulaMatrix c) {
        return new ModelBuilder(Form.STATE_SPACE).matrix("A", a).matrix("B", b).matrix("C", c);
    }

    /**
     * {@code mass q'' + damping q' + stiffness q = input u}; {@link ModelBuilder#matrix} adds the output as any of
     * "displacement", "velocity" and "acceleration".
     */
    public static ModelBuilder secondOrder(
            FormulaMatrix mass, FormulaMatrix damping, FormulaMatrix stiffness, FormulaMatrix input) {
        return new ModelBuilder(Form.SECOND_ORDER)
                .matrix("mass", mass)
                .matrix("damping", damping)
                .matrix("stiffness", stiffness)
                .matrix("input", input);
    }

    /**
     * An LFT from its five required blocks; {@link ModelBuilder#matrix} adds "Dyu", "Dyv", "Dzu", "Dzv", "P0" and "E",
     * and {@link ModelBuilder#direction} each parameter's matrix.
     */
    public static ModelBuilder lft(Matrix axx, Matrix bxu, Matrix bxv, Matrix cyx, Matrix czx) {
        return new ModelBuilder(Form.LFT)
                .matrix("Axx", FormulaMatrix.of(axx))
                .matrix("Bxu", FormulaMatrix.of(bxu))
                .matrix("Bxv", FormulaMatrix.of(bxv))
                .matrix("Cyx", FormulaMatrix.of(cyx))
                .matrix("Czx", FormulaMatrix.of(czx));
    }

    /**
     * A model for fitting this many data sets together, in which each set has its own value of the named parameters:
     * {@code R1[1]}, {@code R1[2]}, ... in the order of the sets. Its H has the outputs of one set after another.
     *
     * @throws InputException if a name is not that of an unknown parameter
     */
    public static Model separate(Model model, int sets, String... names) {
        return new SeparateModel(model, List.of(names), sets);
    }
}
