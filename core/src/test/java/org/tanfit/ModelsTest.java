package org.tanfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tanfit.input.InputException;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.linalg.Matrix;

class ModelsTest {
    private static Model model(String expression) {
        return Models.transferFunction(expression).parameter("omega_p", 1, 2).build();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "-2^2; -4",
                "2^3^2; 512",
                "2**-1; 0.5",
                "8/4/2; 1",
                "1 - 2 - 3; -4",
                ".5e1*+2.; 10",
                "sqrt(16)*cos(pi); -4",
                "4^0.5; 2"
            })
    void arithmeticHasTheUsualPrecedence(String expression, double value) {
        assertThat(model(expression).lft().dense(Lft.Block.DYU).get(0, 0)).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "1/(s+omega); did you mean 'omega_p'?",
                "exp(-s); must be rational",
                "sqrt(omega_p); substitute",
                "s^0.5; must be rational",
                "2^omega_p; exponent",
                "2s; write 2*s",
                "(s+1; close the bracket",
                "s+; complete",
                "1/(s-s); division by zero",
                "1e999*s; not finite",
                ".nan; not finite",
                "s^1000; limit of 100",
                "omega_p(s+1); omega_p*(...)"
            })
    void aBadExpressionGetsItsCure(String expression, String cure) {
        assertThatThrownBy(() -> model(expression))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cure);
    }

    @Test
    void aModelThatExplodesIsRefused() {
        ModelBuilder builder = Models.transferFunction("d40").parameter("d0", 1, 2);
        IntStream.range(0, 40).forEach(k -> builder.definition("d" + (k + 1), "(d" + k + "+s)/(d" + k + "+2)"));
        assertThatThrownBy(builder::build).hasMessageContaining("past the limit");
        assertThatThrownBy(() -> model("(".repeat(5000) + "s")).hasMessageContaining("nested");
    }

    @Test
    void anElementThatIsNotRationalIsNotTakenForACapacitor() {
        assertThatThrownBy(() -> Models.circuit("CPE1").parameter("CPE1", 1, 2).build())
                .hasMessageContaining("RC ladder");
    }

    @Test
    void sizesMustAgree() {
        FormulaMatrix square = FormulaMatrix.of(Matrix.identity(2));
        assertThatThrownBy(() -> Models.stateSpace(
                                square, FormulaMatrix.of(Matrix.identity(3)).at("m.yaml:4"), square)
                        .build())
                .hasMessage("m.yaml:4: 'B' is 3 x 3, but its size must match 'A'; give it 2 rows");
    }

    @Test
    void anIllPosedLftNamesTheParameters() {
        Matrix one = Matrix.identity(1);
        Model loop = Models.lft(one, one, one, one, one)
                .matrix("Dzv", FormulaMatrix.of(one.times(0.25)))
                .direction("k", FormulaMatrix.of(one))
                .parameter("k", 1, 9)
                .build();
        assertThatThrownBy(loop::requireWellPosed).hasMessageContaining("k = 4.000");
    }

    @Test
    void anLftWhoseDeterminantUnderflowsIsWellPosed() {
        Matrix one = Matrix.identity(1);
        Matrix row = Matrix.of(1, 110, (i, j) -> 1);
        Model loop = Models.lft(one, one, row, one, row.transpose())
                .matrix("Dzv", FormulaMatrix.of(Matrix.identity(110)))
                .direction("k", FormulaMatrix.of(Matrix.identity(110)))
                .parameter("k", 0.999, 0.9995)
                .build();
        assertThatCode(loop::requireWellPosed).doesNotThrowAnyException();
    }
}
