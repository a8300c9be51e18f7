package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.write;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Simulator;

class ModelFilesTest {
    static final String HEAD = "parameters:\n  k: {min: 1, max: 1e3, start: 10, unit: N/m}\n";

    @TempDir
    Path folder;

    private Model model(String text) {
        return ModelFiles.read(write(folder, "m.yaml", text));
    }

    @Test
    void mergesSeveralMapsAndDropsNone() {
        String head =
                "transfer_function: a*b*c/(s + 1)\nparameters:\n  a: &a {min: 1, max: 2}\n  b: &b {min: 0, max: 9, unit: V}\n  c:\n";
        Parameter merged = model(head + "    <<: [*a, *b]\n").parameters().get(2);
        assertThat(merged.max()).isEqualTo(2);
        assertThat(merged.unit()).isEqualTo("V");
        assertRefused(() -> model(head + "    <<: *a\n    <<: *b\n"), "m.yaml:7", "[*a, *b]");
    }

    @Test
    void takesBothCharactersForMuAsOneName() {
        Model model = model("parameters: {\u00b5: [1, 2], k: [1, 2]}\ntransfer_function: k/(s + \u03bc)");
        assertThat(model.names()).containsExactly("\u00b5", "k");
        assertThat(model.theta(Map.of("\u03bc", 1.5, "k", 2.0))).containsExactly(1.5, 2);
        assertThat(model.fix("\u03bc", 1).parameters()).hasSize(1);
    }

    @Test
    void readsDerivedQuantitiesAndOrders() {
        String head = "parameters: {a: [1, 9], b: [1, 9]}\ndefinitions: {r: a/b}\ntransfer_function: a/(s + b)\n";
        Model model = model(head + "derived: {tau: 1/b, r: r, area: a*tau^2}\nordered: [[tau, r, 7], [a, b]]");
        assertThat(model.derived().keySet()).containsExactly("tau", "r", "area");
        double[] values = new double[1];
        double[][] gradient = new double[2][1];
        assertThat(model.derived().get("area").evaluate(new double[] {3, 2}, values, gradient))
                .isTrue();
        assertThat(new double[] {values[0], gradient[0][0], gradient[1][0]}).containsExactly(0.75, 0.25, -0.75);
        values = new double[3];
        model.fix("a", 3).ordered().get(0).evaluate(new double[] {2}, values, null);
        assertThat(values).containsExactly(0.5, 1.5, 7);
        assertThat(model(head + "ordered: [a, b]").ordered()).hasSize(1);
        assertRefused(() -> model(head + "derived: {x: a*s}"), "m.yaml:4: 'a*s' depends on s");
        assertRefused(() -> model(head + "derived: {a: 2*b}"), "m.yaml:4: 'a' has a meaning already");
        assertRefused(() -> model(head + "ordered: [a]"), "m.yaml:4: an order needs two");
    }

    @Test
    void readsDelaysAndACircuitWithoutParameters() {
        assertThat(model("circuit: R0-Wo1").names()).containsExactly("R0", "Wo1_0", "Wo1_1");
        String two = HEAD + "transfer_function: [[1, k]]\ninput_delay: ";
        assertThat(model(two + "0").isRational()).isTrue();
        assertRefused(() -> model(two + "[0, 1/k]").lft(), "m.yaml:4: 'input_delay: 1/k' is not rational in s");
        assertRefused(() -> model(two + "[1, 2, 3]"), "m.yaml:4: input_delay has 3 entries");
        assertRefused(() -> model(two + "k*s"), "m.yaml:4: 'k*s' depends on s");
    }

    /** All are 1/(2 s + k), which is 0.12 - 0.16i at s = 2i and k = 3. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "constants: {c: .5}\ndefinitions: {d: s/c}\ntransfer_function: 1/(d + k)",
                "transfer_function:\n- - >\n    1/(2*s\n    + k)",
                "constants: {C1: 2}\ndefinitions: {R1: 1/k}\ncircuit: p(R1,C1)",
                "state_space: {E: 2, A: [[\u2212k]], B: &one [1], C: *one}",
                "state_space:\n  A: {size: [2, 2], entries: [[1, 1, -k/4], [1, 1, -k/4], [2, 2, -1]]}\n  B: [0.5, 0]\n  C: [1, 0]",
                "second_order: {mass: 0, damping: {file: two.csv}, stiffness: {sum: [{times: k/2, matrix: {file: two.csv}}]}, input: 1, displacement: 1}",
                "lft: {Axx: 0, Bxu: 0.5, Bxv: -0.5, Cyx: 1, Czx: 1, P: {k: [[1]]}}"
            })
    void readsEveryForm(String system) {
        write(folder, "two.csv", "2\n");
        Data at = FrequencyResponse.ofOmega(new double[] {2}, new double[1], new double[1]);
        assertThat(Simulator.of(model(HEAD + system), at.experiment(), new EjmlBackend())
                        .values(new double[] {3}))
                .containsExactly(new double[] {0.12, -0.16}, within(1e-14));
    }

    @Test
    void readsJsonWithTabsAndKeepsTheOrder() {
        Model model = model(
                "{\n\t\"parameters\": {\"z\": [1, 2], \"a\": {\"min\": 1e-3, \"max\": 1, \"start\": 0.5, \"unit\": \"kg\"}},\n\t\"transfer_function\": \"z\\/(s+a)\"\n}");
        assertThat(model.names()).containsExactly("z", "a");
        Parameter a = model.parameters().get(1);
        assertThat(List.<Object>of(a.min(), a.max(), a.start(), a.unit())).containsExactly(1e-3, 1.0, 0.5, "kg");
    }

    @Test
    void tellsWhichFilesItOpens() {
        Path matrix = write(folder, "b.csv", "2\n");
        Path file = write(folder, "m.yaml", HEAD + "state_space: {A: -k, B: {file: b.csv}, C: 1}");
        List<Path> opened = new ArrayList<>();
        ModelFiles.read(file, opened::add);
        assertThat(opened).containsExactly(file, matrix);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '~', textBlock = """
            transfer_function: 1/(s+kk)                          @ 3 @ did you mean 'k'
            transfer_funtion: 1/(s+k)                            @ 3 @ did you mean 'transfer_function'
            transfer_function: atan(k)/s                         @ 3 @ constants only
            transfer_function: [k, s]                            @ 3 @ a row or a column
            transfer_function: !!java.lang.Runtime x             @ 3 @ means nothing here
            transfer_function: k$circuit: R1                     @ 4 @ keep one
            transfer_function: k$transfer_function: s            @ 4 @ also on line 3
            transfer_function: k$---$a: 1                        @ 5 @ second document
            constants: {c: 1}                                    @ 1 @ not described
            ~  m: [5, 1]$transfer_function: k*m~                 @ 3 @ above max
            ~  m: [1, .inf]$transfer_function: k*m~              @ 3 @ not finite
            ~  m: [1, 2 kg]$transfer_function: k*m~              @ 3 @ not a number
            ~  m: [0,5, 2]$transfer_function: k*m~               @ 3 @ decimal points
            ~  m: {min: 1, mx: 2}$transfer_function: k*m~        @ 3 @ did you mean 'max'
            ~  m: {min:1, max: 2}$transfer_function: k*m~        @ 3 @ space after the colon
            ~  m: 4$transfer_function: k*m~                      @ 3 @ constants
            ~\tm: [1, 2]~                                        @ 3 @ tab
            state_space:$  A: [[-k, 0], [0, 1]]$  B: [[1]]$  C: [1, 0] @ 5 @ must match
            state_space:$  A:$  - [-k, 0]$  - [1]                @ 6 @ equally long
            state_space:$  A:$  - [-k, 0]$  - [1, x]$  B: [1, 0]$  C: [1, 0] @ 6 @ unknown name 'x'
            state_space:$  A: {size: [1, 1], entries: [[0, 1, k]]} @ 4 @ from 1
            state_space:$  A: {file: absent.mtx}                 @ 4 @ relative to the model file
            state_space: {A: -k, B: 1}                           @ 3 @ 'C' is missing
            """)
    void namesTheLineAndTheCause(String text, int line, String cause) {
        assertRefused(() -> model(HEAD + text.replace('$', '\n')), "m.yaml:" + line + ": ", cause);
    }

    @Test
    void refusesAliasesAndNestingPastTheLimits() {
        var laughs = new StringBuilder("a0: &a0 [1, 1]\n");
        for (int i = 1; i < 40; i++) {
            laughs.append("a" + i + ": &a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + "]\n");
        }
        assertRefused(() -> model(laughs.toString()), "more than 1,500,000 values");
        assertRefused(() -> model("a: " + "[".repeat(100_000)), "more than 50 levels");
        assertRefused(() -> model("a: &a " + "k+".repeat(20_000) + "\nb: [" + "*a,".repeat(9000) + "]"), "values");
        assertRefused(() -> model("a: &a [*a]"), "no finished anchor");
    }

    @Test
    void readsAConfiguration() {
        ConfigFile config =
                ConfigFile.read(write(folder, "c.yaml", "solver: cccp\ncccp:\n  step: .05\nband: [1, 2]\n"));
        assertThat(config.values().get("solver").text()).isEqualTo("cccp");
        assertThat(config.values().get("band").text()).isEqualTo("1,2");
        assertThat(config.sections().get("cccp").get("step"))
                .isEqualTo(new ConfigFile.Value(".05", folder.resolve("c.yaml") + ":3"));
        assertRefused(() -> ConfigFile.read(write(folder, "c.yaml", "a:\n  b:\n    c: 1\n")), "c.yaml:2");
        assertRefused(() -> ConfigFile.read(folder.resolve("absent.yaml")), "no such file");
    }
}
