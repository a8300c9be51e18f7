package org.tanfit.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.analysis.Combination;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Interval;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Solution;
import org.tanfit.cli.report.TextTable;
import org.tanfit.formats.results.Digits;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;

/** A recovery as a short table and a plain sentence. */
public final class ResultText {
    private static final int MOST_SIDE_BY_SIDE = 3;

    private final ReportedResult findings;
    private final Result result;
    private final Model model;

    private ResultText(ReportedResult findings) {
        this.findings = findings;
        result = findings.result();
        model = findings.model();
    }

    public static String of(ReportedResult findings) {
        return new ResultText(findings).text();
    }

    private String text() {
        List<String> blocks = new ArrayList<>();
        int count = findings.solutions().size();
        if (count == 1) {
            blocks.add(single(model.names()));
        } else if (count <= MOST_SIDE_BY_SIDE) {
            blocks.add(sideBySide());
        } else {
            blocks.add(single(model.names().stream()
                    .filter(name -> !result.differing().contains(name))
                    .toList()));
            blocks.add(listed());
        }
        blocks.add(count > 1 && result.certified() ? enclosures() : "");
        blocks.add(combinations());
        blocks.add(summary());
        return blocks.stream().filter(block -> !block.isBlank()).collect(Collectors.joining("\n"));
    }

    private String single(List<String> names) {
        var table = new TextTable("parameter", "value", "std error", "95 % interval", "enclosure", "unit");
        for (String name : names) {
            Estimate estimate = findings.first().estimate(name);
            Digits digits = digits(estimate);
            Optional<String> special = special(estimate);
            table.add(
                    name,
                    special.orElse(digits.format(estimate.value())),
                    special.isPresent() ? "" : digits.error(estimate.std().orElse(Double.NaN)),
                    estimate.interval()
                            .filter(range -> special.isEmpty())
                            .map(range -> interval(range, digits))
                            .orElse(""),
                    findings.solutions().size() == 1 ? enclosure(findings.first(), estimate.parameter()) : "",
                    estimate.parameter().unit());
        }
        return AlignedText.of(table);
    }

    private static String interval(Interval range, Digits digits) {
        return digits.format(range.low()) + " to " + digits.format(range.high());
    }

    private String sideBySide() {
        var table = new TextTable(across("parameter", k -> "solution " + (k + 1), "unit", ""));
        for (String name : model.names()) {
            table.add(across(
                    name,
                    k -> brief(findings.solutions().get(k).estimate(name)),
                    findings.first().estimate(name).parameter().unit(),
                    result.differing().contains(name) ? "(differs)" : ""));
        }
        return AlignedText.of(table);
    }

    private List<String> across(String first, IntFunction<String> ofSolution, String... last) {
        List<String> cells = new ArrayList<>(List.of(first));
        IntStream.range(0, findings.solutions().size()).mapToObj(ofSolution).forEach(cells::add);
        cells.addAll(List.of(last));
        return cells;
    }

    private String listed() {
        List<Parameter> differing = result.differing().stream()
                .map(name -> findings.first().estimate(name).parameter())
                .toList();
        return bySolution("solution", differing, (solution, parameter) -> brief(solution.estimate(parameter.name())));
    }

    private String enclosures() {
        return bySolution("enclosure", model.parameters(), this::enclosure);
    }

    private String bySolution(
            String heading, List<Parameter> parameters, BiFunction<Solution, Parameter, String> cell) {
        var table = new TextTable(Stream.concat(
                        Stream.of(heading),
                        parameters.stream().map(p -> p.name() + (p.unit().isEmpty() ? "" : " (" + p.unit() + ")")))
                .toList());
        int number = 0;
        for (Solution solution : findings.solutions()) {
            table.add(Stream.concat(
                            Stream.of(Integer.toString(++number)),
                            parameters.stream().map(p -> cell.apply(solution, p)))
                    .toList());
        }
        return AlignedText.of(table);
    }

    private String enclosure(Solution solution, Parameter parameter) {
        int index = model.parameters().indexOf(parameter);
        return index < 0 || solution.enclosure().isEmpty()
                ? ""
                : Digits.enclosure(solution.enclosure().get(index));
    }

    private String combinations() {
        var table = new TextTable("combination", "value", "std error");
        for (Combination combination : result.combinations()) {
            double std = combination.std().orElse(Double.NaN);
            Digits digits = Digits.of(combination.value(), std);
            table.add(combination.expression(), digits.format(combination.value()), digits.error(std));
        }
        return AlignedText.of(table);
    }

    private String summary() {
        String verdict = result.verdict().id()
                + (result.certified() ? ", certified" : "")
                + (findings.complete() ? "" : ", incomplete");
        return "Verdict: " + verdict + ". " + Printable.line(result.conclusion()) + "\n"
                + "Misfit: " + Digits.significant(100 * findings.first().relativeRms(), 2) + " % of the data.\n"
                + "Solver '" + result.solver() + "': "
                + Printable.line(result.outcome().termination()) + ".\n";
    }

    /** A value with its error, in one cell. */
    private String brief(Estimate estimate) {
        Digits digits = digits(estimate);
        return special(estimate)
                .orElse(digits.format(estimate.value())
                        + (estimate.std().isPresent()
                                ? " +/- " + digits.error(estimate.std().getAsDouble())
                                : ""));
    }

    /** What stands in place of a number with an error. */
    private Optional<String> special(Estimate estimate) {
        return model.fixed().contains(estimate.parameter())
                ? Optional.of(Digits.significant(estimate.value(), 15) + " (fixed)")
                : Digits.limit(estimate);
    }

    private static Digits digits(Estimate estimate) {
        return Digits.of(estimate.value(), estimate.std().orElse(Double.NaN));
    }
}
