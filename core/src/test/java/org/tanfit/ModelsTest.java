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
                "atan(s); takes real constants only",
                "log(0)*s; not finite",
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
    void aCircuitBringsItsParameters() {
        Model model = Models.circuit("Rs-p(R_ct-W1,CPE1)-La2")
                .parameter("CPE1_1", 0.5, 0.9)
                .constant("Rs", 2)
                .build();
        assertThat(model.parameters())
                .extracting(p -> p + " " + p.unit())
                .containsExactly(
                        "CPE1_1 in [0.5, 0.9] ",
                        "R_ct in [1.0E-6, 1.0E13] ohm",
                        "W1 in [1.0E-6, 1.0E13] ohm/s^0.5",
                        "CPE1_0 in [1.0E-15, 1000000.0] s^a/ohm",
                        "La2_0 in [1.0E-12, 1000000.0] ohm*s^a",
                        "La2_1 in [0.3, 1.0] ");
        assertThat(model.warnings()).isEmpty();
        assertThat(model.notes()).isEmpty();
    }

    @Test
    void aDeclaredNameStaysAPlainElementAndARepeatedOneIsTied() {
        Model model = Models.circuit("La1-R1-p(R1,C1)").parameter("La1", 1, 2).build();
        assertThat(model.isRational()).isTrue();
        assertThat(model.names()).containsExactly("La1", "R1", "C1");
        assertThat(model.warnings()).singleElement().asString().contains("plain L", "La1_0 and La1_1");
        assertThat(model.notes()).singleElement().asString().contains("'R1'", "tied");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "R(C[RW]); R0; write it as R0-p(C1,R1-W1)",
                "R(Q(RO)); R0; write it as R0-p(CPE1,R1-Ws1)",
                "[LR(RQ)(RC)]; R0; write it as L1-R0-p(R1,CPE1)-p(R2,C1)",
                "(RC); R0; write it as p(R0,C1)",
                "R1+Q2/R2; R1; write it as R1-p(CPE2,R2)",
                "R1+C2/(R2+Wd2); R1; write it as R1-p(C2,R2-Ws2)",
                "R0-p(R1,Q1); R0; unknown element 'Q1'",
                "R0-X1; R0; unknown element 'X1'",
                "R0-RQ1; R0; unknown element 'RQ1'",
                "R0-p(R1,C1; R0; expected ')'",
                "R0-Wo1; Wo1; named Wo1_0 and Wo1_1",
                "R0-CPE1; CPE1_2; 'CPE1_2' is declared, but the circuit has no such parameter"
            })
    void aBadCircuitGetsItsCure(String circuit, String declared, String cure) {
        assertThatThrownBy(
                        () -> Models.circuit(circuit).parameter(declared, 1, 2).build())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cure);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "exp(-omega_p*s)/(s + 1); true; 'exp(-omega_p*s)' is not rational in s",
                "1/cosh(sqrt(s)); true; 'cosh(sqrt(s))' is not rational in s",
                "1/(s + sqrt(omega_p)); true; 'sqrt(omega_p)' is not rational in the parameters",
                "1/(s + sqrt(1.5 - omega_p)); false; in the parameters",
                "1/(s + sqrt(1.5 - omega_p))/(s - sqrt(1.5 - omega_p)); true; in the parameters",
                "1/(s^2 + omega_p*(1 + 0.1*j)); false; 'j' is not real",
                "s + sqrt(-4); false; 'sqrt(-4)' is not real"
            })
    void whatHasNoLftNamesItsTerm(String expression, boolean real, String cause) {
        Model model = model(expression);
        assertThat(model.isRational()).isFalse();
        assertThat(model.isReal()).isEqualTo(real);
        assertThatThrownBy(model::lft).isInstanceOf(InputException.class).hasMessageContaining(cause);
    }

    @Test
    void aTermThatFoldsAwayLeavesTheModelRational() {
        assertThat(model("j*s*j").isRational()).isTrue();
        assertThat(model("s^omega_p").fix("omega_p", 1).isRational()).isTrue();
        assertThat(Models.transferFunction("1/(j*s + 1)")
                        .parameter("j", 1, 2)
                        .build()
                        .isRational())
                .isTrue();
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
