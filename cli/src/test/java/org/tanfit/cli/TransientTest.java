package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Transients of {@link #LAG} at g = 2 and a = 3, from closed forms. */
class TransientTest extends Workbench {
    private static double step(double t) {
        return t < 0 ? 0 : 2.0 / 3 * (1 - Math.exp(-3 * t));
    }

    /** 200 rows at 50 Hz, with noise of 0.001. */
    private Path record(String name, DoubleUnaryOperator u, DoubleUnaryOperator y) {
        Random random = new Random(3);
        StringBuilder rows = new StringBuilder("t,u,y\n");
        for (int k = 0; k < 200; k++) {
            double t = k / 50.0;
            rows.append(
                    t + "," + u.applyAsDouble(t) + "," + (y.applyAsDouble(t) + 1e-3 * random.nextGaussian()) + "\n");
        }
        return file(name, rows.toString());
    }

    /** An input of 1 from 0.5 s to 2 s. */
    private Path pulse(String name, double delay, DoubleUnaryOperator added) {
        return record(
                name,
                t -> t >= 0.5 && t < 2 ? 1 : 0,
                t -> step(t - 0.5 - delay) - step(t - 2 - delay) + added.applyAsDouble(t));
    }

    private Path pulse() {
        return pulse("pulse.csv", 0, t -> 0);
    }

    private static void assertFindsTheLag(Call call) {
        JsonNode found = call.json().at("/solutions/0/parameters");
        assertThat(found.get("g").asDouble()).isCloseTo(2, withinPercentage(0.5));
        assertThat(found.get("a").asDouble()).isCloseTo(3, withinPercentage(0.5));
    }

    private static double last(String table) {
        return Double.parseDouble(table.strip().replaceAll("(?s).*,", ""));
    }

    @Test
    void aRecordWithoutTonesIsFittedAsATransient() {
        Call call = Call.of("recover", model(LAG), pulse(), "--json");
        assertFindsTheLag(call);
        assertThat(call.err()).contains("--hold zero", "--initial rest");
        assertThat(call.json().get("warnings")).isEmpty();
        assertThat(call.json().at("/transients/0/fit_percent/0").asDouble()).isBetween(99.0, 100.0);
    }

    @Test
    void aRingingThatTheModelLacksDoesNotPassInSilence() {
        Path ringing = pulse("ringing.csv", 0, t -> t < 0.5 ? 0 : 0.03 * Math.sin(7 * (t - 0.5)));
        assertThat(Call.of("recover", model(LAG), ringing).err()).contains("ringing.csv: the residuals are smooth");
    }

    @Test
    void aTransientFitsBesideASpectrumAndInABatch() {
        assertFindsTheLag(Call.of("recover", model(LAG), pulse(), lagData(), "--band-hz", "0.1:", "--json"));
        Call batch = Call.of("recover", "--each", model(LAG), pulse(), pulse("again.csv", 0, t -> 0));
        assertThat(batch.text().lines().skip(1)).hasSize(2).allMatch(row -> row.contains("unique"));
        assertThat(batch.err()).containsOnlyOnce("--hold zero");
    }

    @Test
    void separateParametersHaveTheirOwnResponse() {
        Path doubled = pulse("doubled.csv", 0, t -> step(t - 0.5) - step(t - 2));
        JsonNode json = Call.of(
                        "recover",
                        model(LAG),
                        pulse(),
                        doubled,
                        "--separate",
                        "g",
                        "--json",
                        "--report",
                        folder.resolve("fit.html"))
                .json();
        assertThat(json.at("/solutions/0/parameters/g[2]").asDouble()).isCloseTo(4, withinPercentage(0.5));
        assertThat(json.at("/transients/1/fit_percent/0").asDouble()).isBetween(99.0, 100.0);
    }

    @Test
    void theConfigFileDescribesARecordAndOptionsBeatIt() {
        StringBuilder rows = new StringBuilder("y\n");
        for (int k = 0; k < 100; k++) {
            rows.append((k < 10 ? 99 : 7 + 5 * step(k / 50.0)) + "\n");
        }
        Path data = file("bare.csv", rows.toString());
        Path config =
                file("config.yaml", "input: step:5\nrate_hz: 50\nskip: 0.2\noffset: true\nhold: zero\ninitial: free\n");
        Call call = Call.of("recover", model(LAG), data, "--config", config, "--initial", "rest", "--json");
        assertFindsTheLag(call);
        assertThat(call.json().at("/transients/0/offset/0").asDouble()).isCloseTo(7, within(1e-6));
        assertFindsTheLag(Call.of("recover", model(LAG), lagData(), "--config", config, "--json"));
    }

    @Test
    void dosesAndRowsWithoutOutputAct() {
        Path doses = file("doses.csv", "t;Dose (mg);y\n0;1,5;\n0,5;;NA\n1;2;\n1;1;\n2;;\n");
        assertThat(last(Call.of("simulate", model(LAG), doses, "--at", "g=2,a=3")
                        .text()))
                .isCloseTo(2 * (1.5 * Math.exp(-6) + 3 * Math.exp(-3)), withinPercentage(1e-9));
        Path jump = file("jump.csv", "t,u\n0,0\n1,0\n1,4\n2,4\n");
        assertThat(last(Call.of("simulate", model(LAG), jump, "--at", "g=2,a=3", "--hold", "linear")
                        .text()))
                .isCloseTo(4 * step(1), withinPercentage(1e-9));
    }

    @Test
    void simulateGivesMatlabsFit() {
        double[] y = {0.1, 0.4, 0.7};
        Path data = file("three.csv", "t,y\n0.1,0.1\n0.2,0.4\n0.3,0.7\n");
        double miss = 0;
        for (int k = 0; k < 3; k++) {
            miss += Math.pow(y[k] - step(0.1 * (k + 1)), 2);
        }
        Call call = Call.of("simulate", model(LAG), data, "--at", "g=2,a=3", "--input", "step");
        assertThat(last(call.text())).isCloseTo(step(0.3), withinPercentage(1e-9));
        assertThat(Double.parseDouble(call.err().replaceAll("(?s).*fit (\\S+) %.*", "$1")))
                .isCloseTo(100 * (1 - Math.sqrt(miss / 0.18)), within(0.01));
    }

    @Test
    void simulatedNoiseHasItsLevel() {
        Path noisy = folder.resolve("noisy.json");
        Call.of(
                        "simulate",
                        model(LAG),
                        pulse(),
                        "--at",
                        "g=2,a=3",
                        "--perturb",
                        "absolute:0.002",
                        "--json",
                        "-o",
                        noisy)
                .text();
        double cost = Call.of("recover", model(LAG), noisy, "--noise", "absolute", "--json")
                .json()
                .at("/solutions/0/cost")
                .asDouble();
        assertThat(Math.sqrt(cost / 198)).isCloseTo(0.002, withinPercentage(15));
    }

    @Test
    void convertKeepsWhatWasNotMeasured() {
        String plain = "t,dose,y\n0,100,\n60,0,2.5\n120,0,\n";
        Path data = file("plasma.csv", "Time (min),dose,y\n0,100,NA\n1,,2.5\n2,,<LOQ\n");
        Call call = Call.of("convert", data);
        assertThat(call.text()).isEqualTo(plain);
        assertThat(call.err()).contains("plasma.csv:4", "not measured", "multiplied by 60");
        assertThat(Call.of(
                                "convert",
                                file(
                                        "plasma.json",
                                        Call.of("convert", data, "--json").text()))
                        .text())
                .isEqualTo(plain);
    }

    @Test
    void aStdColumnWeightsTheRows() {
        // The weighted mean is (1/1 + 2/4) / (1/1 + 1/4) = 1.2, with a variance of 1 / (1/1 + 1/4) = 0.8.
        Path gain = model("parameters: {g: [-100, 100]}\ntransfer_function: g\n");
        for (String heading : List.of("std", "SD", "y_std", "spread")) {
            Path data = file("weighted.csv", "t,u,y," + heading + "\n0,1,1,1\n1,1,,\n2,1,2,2\n");
            JsonNode best = Call.of(
                            "recover", gain, data, "--json", "--columns", heading.equals("spread") ? "std=4" : "t=1")
                    .json()
                    .at("/solutions/0");
            assertThat(best.at("/parameters/g").asDouble()).as(heading).isCloseTo(1.2, withinPercentage(1e-4));
            assertThat(best.at("/std/g").asDouble()).isCloseTo(Math.sqrt(0.8), withinPercentage(1e-4));
        }
    }

    @Test
    void eachOutputNeedsItsOwnStd() {
        String table = "t,u,y1,y2,std1,std2\n0,1,1,5,0.5,2\n1,1,,6,,4\n";
        assertThat(Call.of("convert", file("two.csv", table)).text()).isEqualTo(table);
        assertThat(Call.of("convert", file("one.csv", "t,u,y1,y2,std\n0,1,1,5,2\n1,1,2,6,4\n"))
                        .err())
                .contains("'std' is not used", "std1=N");
        Path zero = file("zero.csv", "t,u,y,std\n0,1,1,1\n1,1,2,0\n");
        Call.of("recover", model(LAG), zero).fails(2, "zero.csv:3", "above 0", "std=none");
        assertThat(Call.of("convert", zero, "--columns", "std=none").text()).isEqualTo("t,u,y\n0,1,1\n1,1,2\n");
    }

    @Test
    void tabsKeepADoseApartFromAnOutput() {
        String table = "t,dose,y\n0,100,\n1,0,2.5\n2,0,1.5\n";
        assertThat(Call.of(
                                "convert",
                                file("tabs.txt", table.replace(",0,", ",,").replace(',', '\t')))
                        .text())
                .isEqualTo(table);
    }

    @Test
    void compareChoosesTheModelOfATransient() {
        Path wrong = file("wrong.yaml", "parameters: {g: [0.01, 100]}\ntransfer_function: g/(s + 2)\n");
        JsonNode json = Call.of(
                        "compare",
                        wrong,
                        model(LAG),
                        "--data",
                        pulse(),
                        "--json",
                        "--report",
                        folder.resolve("models.html"))
                .json();
        assertThat(json.at("/models/0/model").asText()).endsWith("model.yaml");
    }

    @Test
    void convertStillTakesARecordThatCanOnlyBeSteady() {
        String shuffled = "t,u,y\n2,1,5\n0,3,6\n1,2,7\n";
        assertThat(Call.with(shuffled, terminal -> {}, "convert", "-").text()).isEqualTo(shuffled);
    }

    private String hints(Path data, Object... options) {
        List<Object> arguments = new ArrayList<>(List.of("recover", model(LAG), data, "--json"));
        arguments.addAll(List.of(options));
        return Call.of(arguments.toArray()).json().get("warnings").toString();
    }

    @Test
    void eachTrapGetsItsOwnHint() {
        assertThat(hints(pulse("offset.csv", 0, t -> 0.3)))
                .contains("give --offset")
                .doesNotContain("--initial", "dead time");
        assertThat(hints(pulse("moving.csv", 0, t -> 0.5 * Math.exp(-3 * t))))
                .contains("give --initial free")
                .doesNotContain("--offset", "dead time");
        assertThat(hints(pulse("late.csv", 0.25, t -> 0)))
                .contains("dead time of about 0.25 s")
                .doesNotContain("--offset", "--initial");
        assertThat(hints(record("steady.csv", t -> t < 1 ? 1 : 2, t -> 2.0 / 3 + step(t - 1))))
                .contains("give --initial steady")
                .doesNotContain("--offset", "dead time");
    }

    @Test
    void twoTrapsGetOneHintAndItsCureEndsIt() {
        assertThat(hints(pulse("both.csv", 0.25, t -> 20)))
                .contains("has an offset and has a dead time of about 0.25 s");
        assertThat(hints(pulse("offset.csv", 0, t -> 0.3), "--offset")).isEqualTo("[]");
    }

    @Test
    void aHintNamesEveryTrapThatExplainsTheData() {
        // Under a step at the first row, an offset and a start away from rest give the same curves.
        assertThat(hints(record("raised.csv", t -> 1, t -> 0.01 + step(t))))
                .contains("has an offset, or does not start at rest", "give --offset, or give --initial free");
    }

    @Test
    void noTrapIsBlamedForARampOrAClippedSensor() {
        assertThat(hints(pulse("ramp.csv", 0, t -> 0.01 * t), "--hold", "zero"))
                .contains("are not noise", "drift")
                .doesNotContain("probably");
        Random random = new Random(5);
        StringBuilder rows = new StringBuilder("t,u,y\n");
        for (int k = 0; k < 100; k++) {
            rows.append(k / 50.0 + ",1," + Math.min(0.6, step(k / 50.0) + 1e-3 * random.nextGaussian()) + "\n");
        }
        long held = rows.toString().lines().filter(row -> row.endsWith(",0.6")).count();
        assertThat(hints(file("clipped.csv", rows.toString())))
                .contains("stay at 0.6 in " + held + " rows", "clipped sensor")
                .doesNotContain("probably");
    }

    @Test
    void theWrongHoldGetsAHint() {
        assertThat(hints(pulse(), "--hold", "linear")).contains("give --hold zero");
        Path ramp = record("ramp.csv", t -> t, t -> 2.0 / 3 * t - step(t) / 3);
        assertThat(hints(ramp, "--hold", "zero")).contains("give --hold linear");
        assertThat(hints(ramp, "--hold", "linear")).isEqualTo("[]");
    }

    @Test
    void theReportDrawsTheRecordOverTime() throws IOException {
        Path page = folder.resolve("fit.html");
        Call.of("recover", model(LAG), pulse(), "--report", page).text();
        assertThat(Files.readString(page))
                .contains(
                        "input against time",
                        "y against time",
                        "residual / noise against time",
                        "autocorrelation against lag",
                        "--hold zero")
                .doesNotContain("NaN");
    }

    @Test
    void checkFindsTheTwinOfADose() {
        Path plan = file("plan.csv", "t,dose\n0,1\n0.1,\n0.3,\n0.6,\n1,\n2,\n4,\n");
        assertThat(Call.of("check", model(FLIP_FLOP), plan, "--at", "a=5,b=1,V=10")
                        .text())
                .contains(": ambiguous", "a=1,b=5,V=2");
        assertThat(Call.of("check", model(LAG), plan, "--at", "g=2,a=3").text()).contains(": unique");
    }

    @Test
    void aStudyOfAStepHasTheErrorOfAMean() throws IOException {
        // A gain alone is the mean of 25 samples, so its error is a fifth of their noise.
        Path gain = model("parameters: {g: [0.1, 10]}\ntransfer_function: g/(1e-6*s + 1)\n");
        Path plan = file(
                "plan.csv",
                "t\n" + IntStream.rangeClosed(1, 25).mapToObj(k -> k + "\n").collect(Collectors.joining()));
        Path trials = folder.resolve("trials.csv");
        Path page = folder.resolve("study.html");
        Call.of(
                        "study",
                        gain,
                        plan,
                        "--input",
                        "step",
                        "--at",
                        "g=1",
                        "--perturb",
                        "absolute:0.1",
                        "--trials",
                        100,
                        "--solver",
                        "local",
                        "--csv",
                        trials,
                        "--report",
                        page)
                .text();
        List<String> rows = Files.readAllLines(trials);
        int column = List.of(rows.get(0).split(",", -1)).indexOf("g");
        double squares = rows.stream()
                .skip(1)
                .mapToDouble(row -> Math.pow(Double.parseDouble(row.split(",", -1)[column]) - 1, 2))
                .average()
                .orElseThrow();
        assertThat(Math.sqrt(squares)).isCloseTo(0.02, withinPercentage(25));
        assertThat(Files.readString(page)).contains("output against time");
    }

    @Test
    void refusesBadFiles() {
        Path model = model(LAG);
        Call.of("recover", model, file("a.csv", "t,u,y\n0,1,0\n1,,2\n2,1,3\n"))
                .fails(2, "a.csv:3", "has no value", "fill it in");
        Call.of("recover", model, file("b.csv", "t,dose,y\n0,0,1\n2,0,2\n1,5,3\n"))
                .fails(2, "b.csv", "runs backwards", "sort");
        Call.of("recover", model, file("c.csv", "t,y\n0,1\n1,2\n2,3\n")).fails(2, "c.csv", "no input", "--input");
        Call.of("recover", model, file("d.csv", "t,dose,y\n0,1,\n1,2.5\n2,,3\n3,,3\n"))
                .fails(2, "d.csv:3", "would change the input");
        Call.of("recover", model, file("e.csv", "t,dose,y\n0,1,\n1,ten,2\n2,,3\n"))
                .fails(2, "e.csv:3", "'ten'");
        Call.of("recover", model, file("f.csv", "t,volts\n0,1\n1,2\n"), "--input", "step")
                .fails(2, "f.csv", "--columns y=");
    }

    @Test
    void refusesBadOptions() {
        Path model = model(LAG);
        Call.of("recover", model, pulse(), "--input", "ramp").fails(2, "--input", "ramp");
        Call.of("recover", model, pulse(), "--input", "step:x").fails(2, "--input", "'x'");
        Call.of("recover", model, pulse(), "--hold", "cubic").fails(2, "--hold", "cubic");
        Call.of("recover", model, pulse(), "--config", file("c.yaml", "initial: cold\n"))
                .fails(2, "c.yaml:1", "cold");
        Call.of("recover", model, pulse(), "--skip", 9).fails(2, "pulse.csv", "skip less");
        Call.of("recover", model, pulse(), "--tones-hz", 1, "--offset").fails(2, "--offset", "steady state");
        Call.of("recover", model, lagData(), "--offset").fails(2, "--offset", "for a transient");
        Call.of("design", model, "--points", 2, "--input", "step").fails(2, "'design'", "transient");
        Call.of("design", model, pulse(), "--points", 2).fails(2, "'design'", "transient");
        for (List<String> options :
                List.of(List.of("--band-hz", "1:2"), List.of("--solver", "convex"), List.of("--solver", "cccp"))) {
            Call call = Call.of("recover", model, pulse(), options.get(0), options.get(1));
            assertThat(call.status()).isEqualTo(2);
            assertThat(call.err().lines().reduce("", (first, next) -> next))
                    .contains("transient", options.get(options.contains("--solver") ? 1 : 0));
        }
    }
}
