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
    /** More columns of values with errors would not fit a terminal, so each solution then gets a row. */
    private static final int MOST_SIDE_BY_SIDE = 3;

    private final ReportedResult reported;
    private final Result result;
    private final Model model;

    /** Relabellings are one answer. */
    private final List<Solution> solutions;

    private final List<String> differing;

    private ResultText(ReportedResult reported) {
        this.reported = reported;
        result = reported.result();
        model = reported.model();
        solutions = result.distinct();
        differing = result.differingBetweenDistinct();
    }

    public static String of(ReportedResult reported) {
        return new ResultText(reported).text();
    }

    private String text() {
        List<String> blocks = new ArrayList<>();
        int count = solutions.size();
        if (count == 1) {
            blocks.add(firstSolution(model.names()));
        } else if (count <= MOST_SIDE_BY_SIDE) {
            blocks.add(sideBySide());
        } else {
            blocks.add(firstSolution(model.names().stream()
                    .filter(name -> !differing.contains(name))
                    .toList()));
            blocks.add(differingBySolution());
        }
        blocks.add(count > 1 && result.certified() ? enclosures() : "");
        blocks.add(derived());
        blocks.add(combinations());
        blocks.add(summary());
        return blocks.stream().filter(block -> !block.isBlank()).collect(Collectors.joining("\n"));
    }

    private String firstSolution(List<String> names) {
        var table = estimateTable("parameter");
        for (String name : names) {
            addEstimate(table, reported.first().estimate(name));
        }
        return AlignedText.of(table);
    }

    private static TextTable estimateTable(String heading) {
        return new TextTable(heading, "value", "std error", "95 % interval", "enclosure", "unit");
    }

    private void addEstimate(TextTable table, Estimate estimate) {
        Digits digits = digits(estimate);
        Optional<String> fixedOrLimit = fixedOrLimit(estimate);
        table.add(
                estimate.parameter().name(),
                fixedOrLimit.orElse(digits.format(estimate.value())),
                fixedOrLimit.isPresent() ? "" : digits.error(estimate.std().orElse(Double.NaN)),
                estimate.interval()
                        .filter(range -> fixedOrLimit.isEmpty())
                        .map(range -> interval(range, digits))
                        .orElse(""),
                solutions.size() == 1 ? enclosure(reported.first(), estimate.parameter()) : "",
                estimate.parameter().unit());
    }

    private static String interval(Interval range, Digits digits) {
        return digits.format(range.low()) + " to " + digits.format(range.high());
    }

    private String sideBySide() {
        var table = new TextTable(rowAcrossSolutions("parameter", k -> "solution " + (k + 1), "unit", ""));
        for (String name : model.names()) {
            table.add(rowAcrossSolutions(
                    name,
                    k -> valueWithError(solutions.get(k).estimate(name)),
                    reported.first().estimate(name).parameter().unit(),
                    differing.contains(name) ? "(differs)" : ""));
        }
        return AlignedText.of(table);
    }

    private List<String> rowAcrossSolutions(String first, IntFunction<String> ofSolution, String... last) {
        List<String> cells = new ArrayList<>(List.of(first));
        IntStream.range(0, solutions.size()).mapToObj(ofSolution).forEach(cells::add);
        cells.addAll(List.of(last));
        return cells;
    }

    private String differingBySolution() {
        List<Parameter> columns = differing.stream()
                .map(name -> reported.first().estimate(name).parameter())
                .toList();
        return bySolution(
                "solution", columns, (solution, parameter) -> valueWithError(solution.estimate(parameter.name())));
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
        for (Solution solution : solutions) {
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

    private String derived() {
        List<Estimate> first = reported.first().derived();
        if (solutions.size() > 1) {
            return first.isEmpty()
                    ? ""
                    : bySolution(
                            "solution",
                            first.stream().map(Estimate::parameter).toList(),
                            (solution, quantity) -> solution.derived().stream()
                                    .filter(estimate ->
                                            estimate.parameter().name().equals(quantity.name()))
                                    .map(this::valueWithError)
                                    .collect(Collectors.joining()));
        }
        var table = estimateTable("derived");
        first.forEach(estimate -> addEstimate(table, estimate));
        return AlignedText.of(table);
    }

    private String combinations() {
        var table = new TextTable("combination", "value", "std error", "solution");
        for (int k = 0; k < solutions.size(); k++) {
            for (Combination combination : solutions.get(k).combinations()) {
                double std = combination.std().orElse(Double.NaN);
                Digits digits = Digits.of(combination.value(), std);
                table.add(
                        combination.expression(),
                        digits.format(combination.value()),
                        digits.error(std),
                        solutions.size() > 1 ? Integer.toString(k + 1) : "");
            }
        }
        return AlignedText.of(table);
    }

    private String summary() {
        String verdict = result.verdict().id()
                + (result.certified() ? ", certified" : "")
                + (reported.complete() ? "" : ", incomplete");
        return "Verdict: " + verdict + ". " + Printable.line(result.conclusion()) + "\n"
                + "Misfit: " + Digits.significant(100 * reported.first().relativeRms(), 2) + " % of the data"
                + Printable.line(reported.misfitsBySet()) + ".\n"
                + "Noise: " + Printable.line(result.noise()) + ".\n"
                + "Solver '" + result.solver() + "': "
                + Printable.line(result.outcome().termination()) + ".\n";
    }

    /** A value with its error, in one cell. */
    private String valueWithError(Estimate estimate) {
        Digits digits = digits(estimate);
        return fixedOrLimit(estimate)
                .orElse(digits.format(estimate.value())
                        + (estimate.std().isPresent()
                                ? " +/- " + digits.error(estimate.std().getAsDouble())
                                : ""));
    }

    /** What stands in place of a number with an error. */
    private Optional<String> fixedOrLimit(Estimate estimate) {
        return model.fixed().contains(estimate.parameter())
                ? Optional.of(Digits.exact(estimate.value()) + " (fixed)")
                : Digits.limit(estimate);
    }

    private static Digits digits(Estimate estimate) {
        return Digits.of(estimate.value(), estimate.std().orElse(Double.NaN));
    }
}
