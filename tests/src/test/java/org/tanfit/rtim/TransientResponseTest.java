package org.tanfit.rtim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Form;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Problem;
import org.tanfit.rtim.Transient.Hold;
import org.tanfit.rtim.Transient.Start;
import org.tanfit.tests.OnEachBackend;

/** Responses against closed forms and superposition, and their derivatives against differences. */
class TransientResponseTest extends OnEachBackend {
    private static final double[] EVEN =
            IntStream.range(0, 600).mapToDouble(k -> 0.01 * k).toArray();
    private static final double[] LOGARITHMIC =
            IntStream.range(0, 91).mapToDouble(k -> Math.pow(10, k / 10.0 - 6)).toArray();

    private static FormulaMatrix matrix(String text) {
        return FormulaMatrix.of(
                Arrays.stream(text.split(";")).map(row -> row.split(",")).toArray(String[][]::new));
    }

    /** With the parameters a, b, ..., around these values. */
    private static Model model(ModelBuilder builder, double... theta) {
        IntStream.range(0, theta.length)
                .forEach(i -> builder.parameter(String.valueOf((char) ('a' + i)), theta[i] / 1.1, theta[i] * 1.1));
        return builder.build();
    }

    private void assertResponse(
            ModelBuilder builder, Transient record, DoubleUnaryOperator exact, double tolerance, double... theta) {
        Model model = model(builder, theta);
        double[] expected = Arrays.stream(record.times()).map(exact).toArray();
        assertThat(TransientResponse.of(model, record, theta, backend()).output(0))
                .containsExactly(
                        expected, within(tolerance * Matrix.column(expected).maxAbs()));
        double[][] outputs = new double[model.outputs()][];
        Arrays.setAll(outputs, TransientResponse.of(model, record, theta, backend())::output);
        assertDerivatives(model, record.withOutputs(outputs), theta);
    }

    /** Where the residual is zero, the Jacobian is exact even if a start or an offset is projected out. */
    private void assertDerivatives(Model model, Transient record, double[] theta) {
        Evaluator misfit = Problem.of(model, List.of(Data.of(record).withNoise(NoiseModel.ABSOLUTE)), backend())
                .misfit();
        double size = Matrix.column(record.output(0)).maxAbs();
        double[] residual = new double[misfit.size()];
        double[][] jacobian = new double[theta.length][misfit.size()];
        assertThat(misfit.evaluate(theta, residual, jacobian)).isTrue();
        assertThat(Matrix.column(residual).maxAbs()).isLessThan(1e-9 * size);
        for (int i = 0; i < theta.length; i++) {
            double[][] sides = new double[2][misfit.size()];
            for (int side = 0; side < 2; side++) {
                double[] moved = theta.clone();
                moved[i] *= side == 0 ? 1 + 1e-6 : 1 - 1e-6;
                assertThat(misfit.evaluate(moved, sides[side], null)).isTrue();
            }
            Matrix difference =
                    Matrix.column(sides[0]).minus(Matrix.column(sides[1])).times(1 / 2e-6);
            assertThat(Matrix.column(jacobian[i])
                            .times(theta[i])
                            .minus(difference)
                            .maxAbs())
                    .as("derivative %d", i)
                    .isLessThan(2e-6 * Math.max(size, difference.maxAbs()));
        }
    }

    private static double[] jittering(int count, int seed) {
        Random random = new Random(seed);
        return IntStream.range(0, count)
                .mapToDouble(k -> 100 + 0.05 * k + 0.03 * random.nextDouble())
                .toArray();
    }

    private static double[] noise(int count, int seed) {
        return new Random(seed).doubles(count, -1, 1).toArray();
    }

    /** The response to a held input, from that to a step; zero before it. */
    private static DoubleUnaryOperator held(double[] t, double[] u, DoubleUnaryOperator step) {
        return time -> IntStream.range(0, t.length)
                .filter(k -> time >= t[k])
                .mapToDouble(k -> (u[k] - (k == 0 ? 0 : u[k - 1])) * step.applyAsDouble(time - t[k]))
                .sum();
    }

    /** That to a linear input which starts at zero, from the response to a ramp. */
    private static DoubleUnaryOperator linear(double[] t, double[] u, DoubleUnaryOperator ramp) {
        return held(t, slopes(t, u), ramp);
    }

    private static double[] slopes(double[] t, double[] u) {
        return IntStream.range(0, t.length)
                .map(k -> Math.min(k, t.length - 2))
                .mapToDouble(k -> (u[k + 1] - u[k]) / (t[k + 1] - t[k]))
                .toArray();
    }

    @Test
    void ringsUnderAStep() {
        assertResponse(
                Models.transferFunction("1/((s + a)^2 + b^2)"),
                Transient.at(EVEN).withStep(2),
                t -> 2 * (1 - Math.exp(-0.3 * t) * (Math.cos(9 * t) + 0.3 / 9 * Math.sin(9 * t))) / 81.09,
                1e-12,
                0.3,
                9);
    }

    @Test
    void ringsUnderAHeldInputAtEvenTimes() {
        // Both an even and an odd number of nodes in the last block.
        for (int rows : new int[] {599, 600}) {
            double[] t = Arrays.copyOf(EVEN, rows);
            double[] u = noise(rows, 7);
            assertResponse(
                    Models.transferFunction("s*b/((s + a)^2 + b^2)"),
                    Transient.at(t).withInputs(u).withHold(Transient.Hold.ZERO),
                    held(t, u, time -> Math.exp(-0.5 * time) * Math.sin(20 * time)),
                    1e-11,
                    0.5,
                    20);
        }
    }

    @Test
    void takesRepeatedAndNearlyRepeatedPoles() {
        for (double gap : new double[] {0, 1e-9, 1e-5, 1e-3, 1e-2, 0.1}) {
            assertResponse(
                    Models.transferFunction("1/((s + a)*(s + b))"),
                    Transient.at(EVEN).withImpulse(1),
                    t -> Math.exp(-2 * t) * (gap == 0 ? t : -Math.expm1(-(2 + gap - 2) * t) / (2 + gap - 2)),
                    1e-12,
                    2,
                    2 + gap);
        }
        assertResponse(
                Models.transferFunction("1/(s + a)^4"),
                Transient.at(LOGARITHMIC).withImpulse(1),
                t -> t * t * t * Math.exp(-t) / 6,
                1e-12,
                1);
    }

    @Test
    void takesIntegratorsAndUnstablePoles() {
        assertResponse(Models.transferFunction("a/s^2"), Transient.at(EVEN).withStep(1), t -> 1.5 * t * t, 1e-12, 3);
        assertResponse(
                Models.transferFunction("1/(s*(s - a))"),
                Transient.at(EVEN).withImpulse(1),
                t -> Math.expm1(2 * t) / 2,
                1e-12,
                2);
    }

    @Test
    void keepsTheSlowMotionOfAStiffSystem() {
        assertResponse(
                Models.transferFunction("1/((a*s + 1)*(b*s + 1))"),
                Transient.at(LOGARITHMIC).withStep(1),
                t -> 1 - (100 * Math.exp(-t / 100) - 1e-8 * Math.exp(-t / 1e-8)) / (100 - 1e-8),
                1e-11,
                1e-8,
                100);
        assertResponse(
                Models.transferFunction("1/((a*s + 1)*(b*s + 1)^2)"),
                Transient.at(LOGARITHMIC).withStep(1),
                t -> 1 - (1 + t / 100) * Math.exp(-t / 100),
                1e-9,
                1e-8,
                100);
    }

    @Test
    void followsHeldAndLinearInputsAtUnevenTimesWithAnyDelay() {
        double[] t = jittering(300, 1);
        double[] u = noise(300, 2);
        u[0] = 0;
        for (double delay : new double[] {0.013, 1.777, 9}) {
            double[] late = Arrays.stream(t).map(x -> x + delay).toArray();
            Transient record = Transient.at(t).withInputs(u);
            assertResponse(
                    Models.transferFunction("exp(-b*s)/((s + a)^2 + 1)"),
                    record.withHold(Hold.ZERO),
                    held(late, u, x -> (1 - Math.exp(-2 * x) * (Math.cos(x) + 2 * Math.sin(x))) / 5),
                    1e-10,
                    2,
                    delay);
            assertResponse(
                    Models.transferFunction("1/(s + a)^2").inputDelay("b"),
                    record.withHold(Hold.LINEAR),
                    linear(late, u, x -> (x - 1 + (1 + x) * Math.exp(-2 * x)) / 4),
                    1e-9,
                    2,
                    delay);
            assertResponse(
                    Models.transferFunction("exp(-b*s)/(s + a) + 1/s"),
                    record.withHold(Hold.LINEAR),
                    x -> linear(late, u, y -> (2 * y + Math.expm1(-2 * y)) / 4).applyAsDouble(x)
                            + linear(t, u, y -> y * y / 2).applyAsDouble(x),
                    1e-9,
                    2,
                    delay);
        }
    }

    @Test
    void givesEachEntryOfAMatrixItsOwnDelay() {
        double[] t = jittering(100, 3);
        double[] first = noise(100, 4);
        double[] second = noise(100, 5);
        assertResponse(
                Models.transferFunction(matrix("exp(-a*s)/(s + 1)^2, b*exp(-0.4*s); 1/(s + b), 0")),
                Transient.at(t).withInputs(first, second).withHold(Hold.ZERO),
                x -> held(t, first, y -> 1 - (1 + y) * Math.exp(-y)).applyAsDouble(x - 0.7)
                        + held(t, second, y -> 3).applyAsDouble(x - 0.4),
                1e-10,
                0.7,
                3);
    }

    @Test
    void readsARowAfterItsDoseAndInTheOrderOfTheRows() {
        Model model = model(Models.transferFunction("1/(s + a) + 5"), 1);
        Transient record = Transient.at(0, 1, 1, 1, 3, 2)
                .withDoses(new double[] {2, 0, 4, Double.NaN, 0, 0})
                .withInputs(new double[] {0, 0, 0, 1, 1, 1});
        double x = 2 / Math.E + 4;
        assertThat(TransientResponse.of(model, record, new double[] {1}, backend())
                        .output(0))
                .containsExactly(
                        new double[] {2, x - 4, x, x + 5, 6 + (x - 1) * Math.exp(-2), 6 + (x - 1) / Math.E},
                        within(1e-14));
    }

    @Test
    void startsFromTheInitialStateOfASingularSystem() {
        assertResponse(
                new ModelBuilder(Form.STATE_SPACE)
                        .matrix("E", matrix("a, 0; 0, 0"))
                        .matrix("A", matrix("0, -1; 1, -b"))
                        .matrix("C", matrix("0, 1"))
                        .initialState("c + 1", "77")
                        .outputOffset("2*c"),
                Transient.at(EVEN).withNoInput(),
                t -> 4 + 3 / 4.0 * Math.exp(-t / 2),
                1e-12,
                0.5,
                4,
                2);
    }

    @Test
    void startsFromDisplacementsAndVelocities() {
        assertResponse(
                new ModelBuilder(Form.SECOND_ORDER)
                        .matrix("mass", matrix("a"))
                        .matrix("damping", matrix("4"))
                        .matrix("stiffness", matrix("b"))
                        .matrix("velocity", matrix("1"))
                        .initialState("c", "5"),
                Transient.at(EVEN).withNoInput(),
                // q = exp(-t) (cos 3t + 2 sin 3t)
                t -> Math.exp(-t) * (5 * Math.cos(3 * t) - 5 * Math.sin(3 * t)),
                1e-12,
                2,
                20,
                1);
    }

    @Test
    void startsInEquilibrium() {
        double[] u = Arrays.stream(EVEN).map(t -> t < 1 ? 3 : 5).toArray();
        assertResponse(
                Models.transferFunction("a*exp(-c*s)/(s + b)"),
                Transient.at(EVEN).withInputs(u).withStart(Start.STEADY),
                t -> 2 * (3 - 2 * Math.expm1(-2 * Math.max(0, t - 1.255))),
                1e-12,
                4,
                2,
                0.255);
    }

    @Test
    void estimatesAFreeStartAndAnOffset() {
        double[] u = noise(EVEN.length, 6);
        for (double second : new double[] {2, 5}) {
            Model model = model(Models.transferFunction("exp(-c*s)/((s + a)*(s + b))"), 2, second, 0.123);
            double[] theta = {2, second, 0.123};
            Arrays.fill(u, 80, 101, 0.7);
            Transient whole = Transient.at(EVEN).withInputs(u).withHold(Hold.ZERO);
            double[] y = Arrays.stream(
                            TransientResponse.of(model, whole, theta, backend()).output(0), 100, 600)
                    .map(value -> value + 0.25)
                    .toArray();
            Transient late = Transient.at(Arrays.copyOfRange(EVEN, 100, 600))
                    .withInputs(Arrays.copyOfRange(u, 100, 600))
                    .withHold(Hold.ZERO)
                    .withOutputs(y)
                    .withStart(Start.FREE)
                    .withOffset(true);
            TransientResponse response = TransientResponse.of(model, late, theta, backend());
            assertThat(response.output(0)).containsExactly(y, within(1e-12));
            assertThat(response.offset(0)).isCloseTo(0.25, within(1e-12));
            assertThat(response.fitPercent(0)).isCloseTo(100, within(1e-7));
            assertDerivatives(model, late, theta);
            assertThat(Problem.of(model, List.of(Data.of(late)), backend()).degreesOfFreedom())
                    .isEqualTo(500 - 3 - 2 - 1);
        }
    }

    @Test
    void differentiatesALinearInput() {
        double[] t = jittering(50, 7);
        double[] u = noise(50, 8);
        assertResponse(
                Models.transferFunction("a + b*s"),
                Transient.at(t).withInputs(u).withHold(Hold.LINEAR),
                x -> 2 * u[Arrays.binarySearch(t, x)] + 3 * slopes(t, u)[Arrays.binarySearch(t, x)],
                1e-10,
                2,
                3);
    }

    @Test
    void takesTheOrderThatAZeroParameterLeaves() {
        Model model =
                Models.transferFunction("1/(T*s + 1)").parameter("T", 0, 1).build();
        assertThat(TransientResponse.of(model, Transient.at(0, 1).withStep(1), new double[] {0}, backend())
                        .output(0))
                .containsExactly(1, 1);
    }

    @Test
    void invertsFractionalAndDiffusiveModels() {
        double[] t = jittering(200, 9);
        double[] u = noise(200, 10);
        double gamma = Math.sqrt(Math.PI) / 2;
        Transient record = Transient.at(t).withInputs(u).withHold(Hold.ZERO);
        assertResponse(
                Models.transferFunction("a + b/s^c"),
                record,
                held(t, u, x -> 2 + 3 * Math.sqrt(x) / gamma),
                1e-9,
                2,
                3,
                0.5);
        u[0] = 0;
        assertResponse(
                Models.transferFunction("a*exp(-b*s)/sqrt(s)"),
                record.withInputs(u).withHold(Hold.LINEAR),
                x -> linear(t, u, y -> 3 * Math.pow(y, 1.5) / (1.5 * gamma)).applyAsDouble(x - 0.31),
                1e-8,
                3,
                0.31);
        // Finite diffusion, by its series of modes.
        assertResponse(
                Models.transferFunction("coth(sqrt(a*s))/sqrt(a*s)"),
                Transient.at(LOGARITHMIC).withStep(1),
                x -> x / 50
                        + 1.0 / 3
                        - IntStream.range(1, 20_000)
                                .mapToDouble(n -> Math.pow(n * Math.PI, 2))
                                .map(rate -> 2 * Math.exp(-rate * x / 50) / rate)
                                .sum(),
                1e-10,
                50);
    }

    @Test
    void enclosesWellDampedPolesAndRefusesOthers() {
        double gamma = Math.sqrt(Math.PI) / 2;
        assertResponse(
                Models.transferFunction("1/sqrt(s) + 400*s/((s + a)^2 + 400)"),
                Transient.at(EVEN).withStep(1),
                t -> Math.sqrt(t) / gamma + 20 * Math.exp(-8 * t) * Math.sin(20 * t),
                1e-8,
                8);
        assertRefused(
                "1/sqrt(s) + 400*s/((s + 0.1*a)^2 + 400)", Transient.at(EVEN).withStep(1), "poles outside");
    }

    @Test
    void acceptsDiffusiveCircuitsWithinTheirDefaultBounds() {
        for (String circuit :
                List.of("R0-p(R1,C1)-Wo1", "R0-p(R1-W1,CPE1)", "p(R1,CPE1)-p(R2-Ws1,C2)-G1", "Zarc1-TLMQ1")) {
            for (double[] t : List.of(EVEN, LOGARITHMIC)) {
                assertThat(Problem.of(
                                        Models.circuit(circuit).build(),
                                        List.of(Data.of(
                                                Transient.at(t).withStep(1).withOutputs(t))),
                                        backend())
                                .size())
                        .isEqualTo(t.length);
            }
        }
    }

    private void assertRefused(String response, Transient record, String message) {
        assertThatThrownBy(() -> TransientResponse.of(
                        model(Models.transferFunction(response), 1), record, new double[] {1}, backend()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesWhatHasNoResponse() {
        Transient step = Transient.at(EVEN).withStep(1);
        assertRefused("1/(s + a*j)", step, "complex coefficients");
        assertRefused("1/(s + a*exp(-2*s))", step, "'exp(-2*s)' is inside a loop");
        assertRefused("tanh(a*s)", step, "poles outside");
        assertRefused("exp(a*s)/(s + 1)", step, "delay is negative");
        assertRefused("a + s", step, "derivative of input 1");
        assertRefused("a + sqrt(s)", step, "derivative of input 1");
        assertRefused("a/sqrt(s)", step.withImpulse(1), "instant of a dose");
        assertRefused("a/sqrt(s)", step.withOutputs(EVEN).withStart(Start.FREE), "remembers all its past");
        assertRefused("1/(s - 200*a)", step, "overflows");
        assertRefused("a/s", Transient.at(EVEN), "--input");
        assertRefused("a/s", step.withNoInput(), "nothing moves");
        assertRefused("a/s", step.withInputs(EVEN, EVEN), "has 2 inputs");
        assertRefused("a/s", step.withOffset(true), "has none");
        assertRefused("a/s", step.withInputs(noise(600, 1)).withStart(Start.STEADY), "no equilibrium");
    }

    @Test
    void refusesBadRecordsAndStarts() {
        assertThatThrownBy(() -> Transient.at(0, 2, 1).withDoses(new double[] {1, 1, 0}))
                .hasMessageContaining("backwards at sample 3");
        assertThatThrownBy(() -> Transient.at(0, 2, 1).withInputs(new double[] {0, 0, 1}))
                .hasMessageContaining("backwards at sample 3");
        assertThatThrownBy(() -> Transient.at(0, 1).withInputs(new double[] {1, Double.NaN}))
                .hasMessageContaining("no value at sample 2");
        assertThatThrownBy(() -> model(
                        Models.stateSpace(matrix("-a"), matrix("1"), matrix("1"))
                                .initialState("1", "2"),
                        1))
                .hasMessageContaining("initial_state has 2 entries");
        assertThatThrownBy(() -> model(Models.transferFunction("1/(s + a)").initialState("1"), 1))
                .hasMessageContaining("state_space or second_order");
    }
}
