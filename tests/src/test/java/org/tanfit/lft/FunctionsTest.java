package org.tanfit.lft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.Simulator;

/** Models that are not rational, against Hipparchus's complex functions and against finite differences. */
class FunctionsTest extends ModelChecks {
    /** Each is applied to x. */
    private static final Map<String, UnaryOperator<Complex>> FUNCTIONS = new TreeMap<>(Map.ofEntries(
            Map.entry("sqrt(x)", Complex::sqrt),
            Map.entry("exp(x)", Complex::exp),
            Map.entry("log(x)", Complex::log),
            Map.entry("log10(x)", Complex::log10),
            Map.entry("sin(x)", Complex::sin),
            Map.entry("cos(x)", Complex::cos),
            Map.entry("tan(x)", Complex::tan),
            Map.entry("sinh(x)", Complex::sinh),
            Map.entry("cosh(x)", Complex::cosh),
            Map.entry("tanh(x)", Complex::tanh),
            Map.entry("coth(x)", x -> x.tanh().reciprocal()),
            Map.entry("x^-1.7", x -> x.pow(-1.7)),
            Map.entry("x^b", x -> x.pow(THETA[1])),
            Map.entry("c^x", x -> x.multiply(Math.log(THETA[2])).exp()),
            Map.entry("x^x", x -> x.pow(x)),
            Map.entry("(1 + j*b)*x", x -> x.multiply(new Complex(1, THETA[1]))),
            Map.entry("sqrt(cosh(x))", x -> x.cosh().sqrt()),
            Map.entry("log(1 + exp(x))", x -> x.exp().add(1).log()),
            Map.entry(
                    "sinh(x)^b - exp(-x)",
                    x -> x.sinh().pow(THETA[1]).subtract(x.negate().exp()))));

    private static final Map<String, UnaryOperator<Complex>> ARGUMENTS = new TreeMap<>(Map.of(
            "a*s + b/(s + c)",
                    s -> s.multiply(THETA[0]).add(s.add(THETA[2]).reciprocal().multiply(THETA[1])),
            "a/c", s -> new Complex(THETA[0] / THETA[2]),
            "b - c*j", s -> new Complex(THETA[1], -THETA[2])));

    private static Probe probe(Complex s, int order) {
        return new Probe(new org.tanfit.linalg.Complex(s.getReal(), s.getImaginary()), order, 0, 0);
    }

    private static FrequencyResponse at(int order, List<Complex> points) {
        return FrequencyResponse.of(points.stream().map(s -> probe(s, order)).toList());
    }

    private static FrequencyResponse atOmega(double... omegas) {
        return at(
                0,
                IntStream.range(0, omegas.length)
                        .mapToObj(k -> new Complex(0, omegas[k]))
                        .toList());
    }

    private static Matrix column(List<Complex> points, UnaryOperator<Complex> h) {
        return Matrix.column(points.stream()
                .map(h)
                .flatMapToDouble(z -> DoubleStream.of(z.getReal(), z.getImaginary()))
                .toArray());
    }

    private Matrix values(Model model, int order, List<Complex> points, double shift) {
        return Matrix.column(simulate(
                model, at(order, points.stream().map(s -> s.add(shift)).toList()), THETA));
    }

    private List<Complex> randomPoints(int count) {
        return IntStream.range(0, count)
                .mapToObj(k -> new Complex(random.nextDouble(0.1, 1), random.nextDouble(-2, 2)))
                .toList();
    }

    private void assertExact(Model model, List<Complex> points, UnaryOperator<Complex> h, String what) {
        assertClose(values(model, 0, points, 0), column(points, h), 1e-12, what);
        double step = 1e-6;
        for (int order = 0; order <= 3; order++) {
            assertJacobian(model, at(order, points), THETA);
            Matrix slope = values(model, order, points, step)
                    .minus(values(model, order, points, -step))
                    .times(0.5 / step);
            assertClose(values(model, order + 1, points, 0), slope, 1e-6, what + ", order " + (order + 1));
        }
    }

    @Test
    void eachFunctionHasItsValuesAndDerivatives() {
        FUNCTIONS.forEach((text, f) -> ARGUMENTS.forEach((argument, x) -> assertExact(
                abc(Models.transferFunction("(" + text + ")/(s + a)").definition("x", argument)),
                randomPoints(4),
                s -> f.apply(x.apply(s)).divide(s.add(THETA[0])),
                text + " of " + argument)));
    }

    /** Few points are solved one by one, and many by compiled elimination. */
    @Test
    void eachFunctionServesInAMatrix() {
        FUNCTIONS.forEach((text, f) -> {
            Model model = abc(Models.stateSpace(
                            FormulaMatrix.of(new String[] {"-9 - (" + text + ")", "1"}, new String[] {"1", "-c"}),
                            FormulaMatrix.of(new String[] {"1"}, new String[] {"0"}),
                            FormulaMatrix.of(new String[] {"0", "1"}))
                    .definition("x", "a*s/2"));
            for (int count : new int[] {2, 13}) {
                assertExact(
                        model,
                        randomPoints(count),
                        s -> s.add(9)
                                .add(f.apply(s.multiply(THETA[0] / 2)))
                                .multiply(s.add(THETA[2]))
                                .subtract(1)
                                .reciprocal(),
                        text);
            }
        });
    }

    @Test
    void eachElementHasItsImpedance() {
        double a = THETA[0];
        double b = THETA[1];
        double c = THETA[2];
        BiFunction<Complex, Double, Complex> root =
                (s, one) -> s.multiply(b).add(one).sqrt();
        Map<String, UnaryOperator<Complex>> elements = Map.of(
                "CPE1", s -> s.pow(b).multiply(a).reciprocal(),
                "W1", s -> s.reciprocal().multiply(2).sqrt().multiply(a),
                "Wo1",
                        s -> root.apply(s, 0.0)
                                .multiply(root.apply(s, 0.0).tanh())
                                .reciprocal()
                                .multiply(a),
                "Ws1", s -> root.apply(s, 0.0).tanh().divide(root.apply(s, 0.0)).multiply(a),
                "G1", s -> root.apply(s, 1.0).reciprocal().multiply(a),
                "Gs1",
                        s -> root.apply(s, 1.0)
                                .reciprocal()
                                .multiply(a)
                                .divide(root.apply(s, 1.0).multiply(c).tanh()),
                "La1", s -> s.pow(b).multiply(a),
                "K1", s -> s.multiply(b).add(1).reciprocal().multiply(a),
                "Zarc1", s -> s.multiply(b).pow(c).add(1).reciprocal().multiply(a),
                "TLMQ1",
                        s -> {
                            Complex z = s.pow(c).multiply(b).reciprocal();
                            return z.multiply(a)
                                    .sqrt()
                                    .divide(z.reciprocal().multiply(a).sqrt().tanh());
                        });
        List<Complex> points = List.of(new Complex(0, 0.01), new Complex(0, 3), new Complex(0.5, 1));
        elements.forEach((name, z) -> {
            Model model = Models.circuit(name).build();
            double[] theta = Arrays.copyOf(THETA, model.parameters().size());
            assertClose(Matrix.column(simulate(model, at(0, points), theta)), column(points, z), 1e-12, name);
        });
        Model defined = abc(Models.circuit("p(Zx,Zx)").definition("Zx", "a*b*c*s"));
        assertClose(values(defined, 0, points, 0), column(points, s -> s.multiply(a * b * c / 2)), 1e-12, "Zx");
    }

    /** At q = 1e5 sqrt(j) every hyperbolic function is half of exp(q), which overflows. */
    @Test
    void aQuotientOfHugeFunctionsIsFinite() {
        Complex q = new Complex(0, 1e10 * THETA[0]).sqrt();
        Map.of(
                        "b*cosh(q)/(q*sinh(q) + c*cosh(q))",
                                q.add(THETA[2]).reciprocal().multiply(THETA[1]),
                        "b*(exp(q) - exp(-q))/(exp(q) + c)", new Complex(THETA[1]),
                        "b*sqrt(cosh(2*q)*2)/exp(q)*c*sqrt(cosh(2*q)*2)/exp(q)", new Complex(THETA[1] * THETA[2]),
                        "b*sin(j*q)^2/cosh(2*q)", new Complex(-THETA[1] / 2))
                .forEach((text, expected) -> {
                    Model model = abc(Models.transferFunction(text).definition("q", "sqrt(a*s)"));
                    Simulator simulator = Simulator.of(model, atOmega(1e10), backend());
                    Matrix value = column(List.of(expected), z -> z);
                    assertClose(Matrix.column(simulator.values(THETA)), value, 1e-9, text);
                    assertClose(simulator.jacobian(THETA).block(0, 1, 2, 1), value.times(1 / THETA[1]), 1e-9, text);
                    assertThat(simulator.jacobian(THETA).norm()).isFinite();
                });
    }

    @Test
    void eachInputGetsItsDelayInAnyForm() {
        List<Complex> points = randomPoints(3);
        UnaryOperator<Complex> h = s -> s.multiply(-THETA[1]).exp().divide(s.add(THETA[0]));
        Matrix one = Matrix.identity(1);
        FormulaMatrix none = FormulaMatrix.of(Matrix.zeros(1, 1));
        FormulaMatrix unit = FormulaMatrix.of(one);
        for (ModelBuilder builder : List.of(
                Models.transferFunction("1/(s + a)"),
                Models.secondOrder(none, unit, FormulaMatrix.of(new String[] {"a"}), unit)
                        .matrix("displacement", unit),
                Models.lft(Matrix.zeros(1, 1), one, one.times(-1), one, one)
                        .direction("a", unit)
                        .direction("b", none)
                        .direction("c", none))) {
            assertExact(abc(builder.inputDelay("b")), points, h, "delayed lag");
        }
        Model two = abc(Models.transferFunction(FormulaMatrix.of(new String[] {"1", "2"}))
                .inputDelay("0", "pi/2"));
        var response = LinearSystem.of(two, THETA, backend()).response(new org.tanfit.linalg.Complex(0, 1))[0];
        assertThat(new double[] {response[0].re(), response[0].im(), response[1].re(), response[1].im()})
                .containsExactly(new double[] {1, 0, 0, -2}, within(1e-15));
        assertThatThrownBy(() -> abc(Models.transferFunction("a").inputDelay("b", "c")))
                .hasMessageContaining("2 entries, but the model has 1 input");
    }

    @Test
    void aFunctionOfParametersLeavesThePoles() {
        Model model = abc(Models.transferFunction("1/(s^2 + 2*b*sqrt(a/c)*s + a/c)"));
        double omega = Math.sqrt(THETA[0] / THETA[2]);
        assertThat(model.order()).isEqualTo(2);
        assertThat(LinearSystem.of(model, THETA, backend()).poles()).hasSize(2).allSatisfy(pole -> {
            assertThat(pole.abs()).isCloseTo(omega, within(1e-12));
            assertThat(pole.re()).isCloseTo(-THETA[1] * omega, within(1e-12));
        });
        assertThatThrownBy(() -> LinearSystem.of(abc(Models.transferFunction("a*s^b")), THETA, backend())
                        .poles())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'s^b' is not rational in s");
    }

    @Test
    void aPowerOfZeroHasItsLimit() {
        Model model = Models.circuit("p(R0,L0)-p(R1,CPE1)-Zarc1").build();
        Simulator simulator = Simulator.of(model, atOmega(0, 1), backend());
        double[] theta = {1, 1, 2, 1e-3, 0.8, 3, 0.1, 0.7};
        assertThat(simulator.values(theta)[0]).isCloseTo(5, within(1e-12));
        assertThat(simulator.jacobian(theta).block(0, 0, 1, 8).vec())
                .containsExactly(new double[] {0, 0, 1, 0, 0, 1, 0, 0}, within(1e-12));
    }

    @Test
    void aPointOnASingularityOrACutNamesTheTerm() {
        assertThatThrownBy(() -> Simulator.of(Models.circuit("p(R1,CPE1)-W1").build(), atOmega(1, 0), backend()))
                .hasMessageContaining("(0.00000 Hz) lies on a singularity of 'W1'");
        assertThatThrownBy(() -> Simulator.of(abc(Models.transferFunction("a*log(s)")), atOmega(0), backend()))
                .hasMessageContaining("singularity of 'log(s)'");
        assertThatThrownBy(() -> Simulator.of(abc(Models.transferFunction("sqrt(s^2*a)")), atOmega(2), backend()))
                .hasMessageContaining("branch cut of 'sqrt(s^2*a)'");
        assertThat(simulate(abc(Models.transferFunction("cosh(sqrt(s^2*a))")), atOmega(2), THETA)[0])
                .isCloseTo(Math.cos(2 * Math.sqrt(THETA[0])), within(1e-14));
    }

    @Test
    void interpolationDataOfADelayAreExactAndThoseOfAComplexModelAreAtPositiveFrequencies() {
        Rtim jordan =
                Rtim.of(Matrix.of(2, 2, (i, j) -> i == j ? 0.5 : i < j ? 1 : 0), Matrix.of(1, 2, (i, j) -> 1 - j));
        double h = Math.exp(-0.5 * THETA[0]);
        assertThat(simulate(abc(Models.transferFunction("exp(-a*s)")), jordan, THETA))
                .containsExactly(new double[] {h, -THETA[0] * h}, within(1e-14));
        assertThatThrownBy(() -> simulate(abc(Models.transferFunction("a*j")), jordan, THETA))
                .hasMessageContaining("real coefficients");
        Rtim tone = Rtim.of(Matrix.of(2, 2, (i, j) -> j - i), Matrix.of(1, 2, (i, j) -> 1 - j));
        assertThat(simulate(abc(Models.transferFunction("a*j")), tone, THETA))
                .containsExactly(simulate(abc(Models.transferFunction("a*s")), tone, THETA), within(1e-14));
    }
}
