package org.tanfit.lft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.input.InputException;
import org.tanfit.lft.Lft.Block;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NetworkParameters;
import org.tanfit.rtim.NetworkParameters.Kind;
import org.tanfit.rtim.NetworkParameters.Waves;
import org.tanfit.rtim.Simulator;
import org.tanfit.solver.convex.ConvexSolver;
import org.tanfit.solver.gradient.CccpSolver;
import org.tanfit.tests.OnEachBackend;

/** Netlists against the closed forms of textbooks. */
class NetlistTest extends OnEachBackend {
    private static final Complex S = new Complex(0, 1000);

    private static Complex real(double x) {
        return new Complex(x, 0);
    }

    private static ModelBuilder driven(String lines, String output) {
        return Models.netlist(Netlist.of(lines.replace('|', '\n')).output(output));
    }

    private static ModelBuilder twoPort(String lines) {
        return Models.netlist(
                Netlist.of(lines.replace('|', '\n')).port("a", "0").port("b", "0"));
    }

    private Complex response(ModelBuilder model, double... theta) {
        return LinearSystem.of(model.build(), theta, backend()).response(S)[0][0];
    }

    private static void assertClose(Complex actual, Complex expected) {
        assertThat(actual.minus(expected).abs())
                .as("%s is %s", actual, expected)
                .isLessThanOrEqualTo(1e-11 * expected.abs());
    }

    private void assertGives(String lines, String output, double re, double im) {
        assertClose(response(driven(lines, output)), new Complex(re, im));
    }

    @Test
    void eachElementHasSpicesSigns() {
        assertGives("V1 in 0|R1 in out 1k|C1 out 0 1u", "V(out)", 0.5, -0.5);
        assertGives("V1 in 0|R1 in out 1k|C1 out 0 1u", "I(C1)", 5e-4, 5e-4);
        assertGives("V1 in 0|R1 in out 1|L1 out 0 1m", "V(in,out)", 0.5, -0.5);
        assertGives("V1 in 0|R1 in 0 4", "I(V1)", -0.25, 0);
        assertGives("I1 0 in|R1 in 0 4", "V(in)", 4, 0);
        assertGives("V1 in 0|E1 out 0 0 in 3", "V(out)", -3, 0);
        assertGives("V1 in 0|G1 out 0 in 0 2m|R1 out 0 1k", "V(out)", -2, 0);
        assertGives("V1 in 0|R1 in 0 4|F1 out 0 V1 2|R2 out 0 10", "V(out)", 5, 0);
        assertGives("V1 in 0|R1 in 0 4|H1 out 0 V1 8", "V(out)", -2, 0);
        assertGives("V1 in 0|L1 in 0 1m|L2 0 out 4m|K1 L1 L2 0.5", "V(out)", -1, 0);
        assertGives("V1 in 0|L1 in 0 1m|L2 x 0 4m|L3 out 0 9m|K1 L1 L2 L3 1", "V(out)", 3, 0);
        assertGives("V1 in 0|T1 in 0 out 0 Z0=75 TD=1m|R1 out 0 75", "V(out)", Math.cos(1), -Math.sin(1));
        assertGives("V1 in 0|T1 in 0 out 0 Z0=75 F=250", "V(out)", 1 / Math.cos(1), 0);
        assertGives("I1 0 in|C1 in x 1m Rser=2|L1 x 0 3m Rser=5", "V(in)", 7, 2);
        assertGives("V1 in 0 AC 1 Rser=3|R1 in x 0|R2 x 0 1", "V(x)", 0.25, 0);
    }

    @Test
    void keepsALargeResistanceBesideASmallOne() {
        assertGives("I1 0 in|R1 in x 1u|R2 x 0 1T", "V(in)", 1e12, 0);
    }

    @Test
    void readsNumbersAndNames() {
        String[] texts = {
            "2Meg", "2MEGohm", "2m", "2mil", "4k7", "4R7", "1.5e3k", "3\u00b5", "7ohm", "{2*A}", "'b**2'", "R={SQRT(4)}"
        };
        double[] values = {2e6, 2e6, 2e-3, 50.8e-6, 4700, 4.7, 1.5e6, 3e-6, 7, 12e3, 9, 2};
        for (int k = 0; k < texts.length; k++) {
            assertGives(".param a={2k*B} b = 3|I1 0 in|R1 IN gnd " + texts[k] + " ; a comment", "v(In)", values[k], 0);
        }
    }

    @Test
    void aDeclaredNameTakesThePlaceOfAValue() {
        String lines = ".param r=5 s=7|I1 0 a|r1 a b 1k|R2 b c {2*R1}|R3 c d {r}|R4 d e {3*R4}|R5 e 0 {s}";
        ModelBuilder model = driven(lines, "V(a)")
                .parameter("R1", 1, 9)
                .parameter("R", 1, 900)
                .parameter("R4", 1, 9e4);
        assertClose(response(model, 2, 100, 1e4), real(2 + 4 + 100 + 3e4 + 7));
        assertThat(driven("V1 in 0|R1 in out|C1 out 0 1n", "V(out)")
                        .derived("tau", "R1*C1")
                        .build()
                        .parameters())
                .extracting(Parameter::name, Parameter::max)
                .containsExactly(tuple("R1", 1e13));
    }

    @Test
    void warnsOfWhatIsEasilyMisread() {
        assertThat(driven("Vcc s 0 5|Vin in 0 AC 1|R1 in out 1M|C1 out s 1F", "V(out)")
                        .build()
                        .warnings())
                .satisfiesExactly(
                        text -> assertThat(text).contains("M is milli"),
                        text -> assertThat(text).contains("F is femto"),
                        text -> assertThat(text).contains("inputs: [Vin]"));
        Netlist chosen = Netlist.of("Vcc s 0 5\nVin in 0 AC 1\nR1 in out 3\nR2 out s 1")
                .input("vin")
                .output("V(out)");
        assertClose(response(Models.netlist(chosen)), real(0.25));
    }

    @Test
    void refusesWithTheLineAndTheCause() {
        String[][] faults = {
            {"R2 x y 1|R3 x y 1", "line 3: node 'x' of 'R2' is floating"},
            {"R2 in otu 1", "line 3: node 'otu' is floating"},
            {"I1 in x", "line 3: node 'x' of 'I1' is floating"},
            {"E1 x 0 y 0 2", "line 3: node 'y' of 'E1' is floating"},
            {"V2 0 in", "line 3: 'V2' closes a loop of voltage sources"},
            {"E1 in 0 in 0 2", "line 3: 'E1' closes a loop"},
            {"L1 in 0 1|K1 L1 L3 0.5", "line 4: unknown inductor 'L3'"},
            {"F1 in 0 Vx 2", "line 3: unknown voltage source 'Vx'"},
            {"Q1 in 0 0 npn", "line 3: 'Q1' is a transistor"},
            {"E1 x 0 POLY(1) in 0 0 1 2", "line 3: 'E1' is given by POLY"},
            {"G1 in 0 value={V(in)^2}", "line 3: 'G1' is given by VALUE"},
            {"R2 in 0 {1+V(in)}", "line 3: the value depends on a voltage"},
            {"R2 in 0 4,7k", "line 3: 'R2' has '7k' after its value '4'"},
            {"R2 in 0 1k m=2", "line 3: 'R2' has the option 'm'"},
            {"R2 in 0 1O", "line 3: '1O' is not a number"},
            {"R2 in 0 {x}", "line 3: 'x' has no value"},
            {"G1 in 0 in 0", "line 3: 'G1' has no value"},
            {"r1 in 0 2", "line 3: there are two elements"},
            {".param a=b b=a|R2 in 0 {a}", "line 3: 'a' depends on itself"},
            {"X1 in 0 amp", "line 3: 'X1' is a subcircuit"},
            {".lib parts.lib", "line 3: '.lib' is refused"},
            {".control|run", "line 3: .control has no end"},
            {".if (1)", "line 3: '.if' is not supported"}
        };
        for (String[] fault : faults) {
            assertThatThrownBy(() ->
                            driven("V1 in 0|R1 in 0 1|" + fault[0], "V(in)").build())
                    .isInstanceOf(InputException.class)
                    .hasMessageStartingWith(fault[1]);
        }
    }

    @Test
    void eachPartEntersWithRankOne() {
        Lft lft = twoPort("R1 a x|L1 x b|C1 a b|C2 x b|R2 x 0").build().lft();
        assertThat(lft.sparse(Block.P0).rows()).isEqualTo(5);
        assertThat(lft.sparse(Block.P0).columns()).isEqualTo(5);
    }

    /** The whole matrix at five frequencies, from each entry at each s. */
    private static Data measured(NetworkParameters network, BiFunction<Probe, Complex, Complex> entry) {
        List<Probe> rows = new ArrayList<>();
        for (int k = 0; k < 20; k++) {
            rows.add(new Probe(S.times(1 + k / 4), 0, k % 2, k / 2 % 2));
        }
        return Data.of(
                FrequencyResponse.of(rows).withNetwork(network),
                rows.stream()
                        .map(row -> entry.apply(row, real(30).plus(row.s().times(0.02))))
                        .flatMapToDouble(z -> DoubleStream.of(z.re(), z.im()))
                        .toArray());
    }

    private void assertSimulates(Model model, Data data) {
        double[] values = Simulator.of(model, data.experiment(), backend()).values(new double[] {30, 0.02});
        for (int k = 0; k < values.length; k += 2) {
            assertClose(new Complex(values[k], values[k + 1]), new Complex(data.values()[k], data.values()[k + 1]));
        }
    }

    /** An impedance z in series between ports of 50 and 200 ohms. */
    private static Data seriesScattering() {
        return measured(
                NetworkParameters.scattering(50, 200),
                (row, z) -> (row.output() != row.input() ? real(200) : z.plus(real(row.input() == 0 ? 150 : -150)))
                        .over(z.plus(real(250))));
    }

    private static Data seriesAdmittance() {
        return measured(
                NetworkParameters.of(Kind.Y, 2),
                (row, z) -> real(row.output() == row.input() ? 1 : -1).over(z));
    }

    private static Model coil(String lines) {
        return twoPort(lines).parameter("R1", 1, 1e3).parameter("L1", 1e-3, 1).build();
    }

    @Test
    void givesEachKindOfNetworkParametersThatExists() {
        Model series = coil("R1 a x|L1 x b");
        Data impedance = measured(NetworkParameters.of(Kind.Z, 2), (row, z) -> z);
        Complex zr = new Complex(40, 10);
        assertSimulates(series, seriesScattering());
        assertSimulates(series, seriesAdmittance());
        assertSimulates(
                series,
                measured(
                        NetworkParameters.scattering(new double[1], List.of(zr, zr), Waves.PSEUDO),
                        (row, z) -> (row.output() == row.input() ? z : zr.times(2)).over(z.plus(zr.times(2)))));
        assertThatThrownBy(() -> assertSimulates(series, impedance))
                .hasMessageContaining("no network parameters of the data's kind");
        Model shunt = Models.netlist(Netlist.of("R1 a x\nL1 x 0").port("a", "0").port("a", "0"))
                .build();
        assertSimulates(shunt, impedance);
        assertThatThrownBy(() -> assertSimulates(shunt, seriesAdmittance()))
                .hasMessageContaining("no network parameters");
    }

    @Test
    void everySolverTakesScatteringParameters() {
        Model series = coil("R1 a x|L1 x b");
        Result proven = Recovery.with(new ConvexSolver(), backend()).recover(series, seriesScattering());
        assertThat(proven.certified()).isTrue();
        Result lifted = Recovery.with(new CccpSolver(), backend()).recover(series, seriesScattering());
        for (Result result : List.of(proven, lifted, search(series, seriesScattering(), seriesAdmittance()))) {
            assertThat(result.best().theta()[0]).isCloseTo(30, withinPercentage(0.1));
            assertThat(result.best().theta()[1]).isCloseTo(0.02, withinPercentage(0.1));
        }
    }

    @Test
    void refusesDataThatItCannotCompare() {
        Model series = coil("R1 a x|L1 x b");
        Problem mixed = Problem.of(series, List.of(seriesScattering(), seriesAdmittance()), backend());
        assertThatThrownBy(() -> mixed.simulator(1)).hasMessageContaining("not linear");
        assertThatThrownBy(() -> driven("V1 a 0|R1 a 0", "I(R1)")
                        .initialState("1", "2", "3")
                        .build())
                .hasMessageContaining("no list of states");
        Data unstated = Data.of(FrequencyResponse.of(List.of(new Probe(S, 0, 1, 0))), new double[] {1, 0});
        assertThatThrownBy(() -> search(series, unstated)).hasMessageContaining("do not say whether");
    }
}
