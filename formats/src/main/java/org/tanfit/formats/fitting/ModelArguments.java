package org.tanfit.formats.fitting;

import java.util.List;
import org.tanfit.lft.Form;
import org.tanfit.lft.Formula;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;

/** The options that make or change a model. */
public final class ModelArguments {
    /** The option that gives a circuit, and the place of its faults. */
    public static final String CIRCUIT = "--circuit";

    private ModelArguments() {}

    /** The model of a circuit that was given on the command line. */
    public static Model circuit(String text) {
        return Arguments.at(
                CIRCUIT,
                () -> new ModelBuilder(Form.CIRCUIT)
                        .at(CIRCUIT)
                        .matrix(
                                "Z",
                                FormulaMatrix.builder(1, 1)
                                        .add(0, 0, new Formula(text, CIRCUIT))
                                        .build())
                        .build());
    }

    /** The model with the parameters held that lists such as {@code a=1,b=2} name. */
    public static Model fix(Model written, List<String> fixed) {
        return Arguments.at("--fix", () -> {
            Model model = written;
            for (var entry : Arguments.assignments(fixed).entrySet()) {
                model = model.fix(entry.getKey(), entry.getValue());
            }
            return model;
        });
    }
}
