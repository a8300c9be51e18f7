package org.tanfit.analysis.noise;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.input.shared.Words;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.recovery.residual.VarianceModel;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.statistics.VarianceFunction;

/** Puts a noise analysis into words and figures. */
final class NoiseReport {
    /** In residuals. With up to 60 complex samples, a bend of the misfit spans no more of them than correlated noise does. */
    private static final int SHORT_SWEEP = 120;

    private final WeightedFit reported;
    private final WeightedFit clean;
    private final Problem problem;
    private final boolean optimal;
    private final List<String> warnings = new ArrayList<>();

    /** Whether the residuals of a transient are clearly not noise. */
    private boolean lacksFit;

    /** For the fit that is reported, the fit without any outlier, and the problem with the final errors. */
    NoiseReport(WeightedFit reported, WeightedFit clean, Problem problem, boolean optimal) {
        this.reported = reported;
        this.clean = clean;
        this.problem = problem;
        this.optimal = optimal;
    }

    NoiseFindings findings() {
        boolean kept =
                sets().anyMatch(set -> !data(set).isRobust() && !outliers(set).isEmpty());
        double cost = clean.optimum.cost();
        boolean displaced = kept && clean.costAt(reported.theta()) > cost + clean.problem.margin(cost);
        sets().filter(set -> !outliers(set).isEmpty()).forEach(set -> warnings.add(onOutliers(set, displaced)));
        clean.goodness().fault().ifPresent(warnings::add);
        if (optimal && !clean.isExact() && problem.degreesOfFreedom() > 0) {
            sets().forEach(this::judgeTransient);
        }
        if (isTestable()) {
            sets().filter(set -> !block(set).noiseOpen())
                    .forEach(set -> contradiction(set).ifPresent(warnings::add));
        }
        boolean poor = lacksFit || clean.isPoor() || reported.isPoor() || displaced;
        sets().filter(set -> !poor
                        && data(set).transientRecord().isEmpty()
                        && block(set).size() <= SHORT_SWEEP
                        && correlation(set).isPresent())
                .findFirst()
                .ifPresent(
                        set -> warnings.add(
                                "neighbouring residuals are alike, which was taken for correlated noise; on so"
                                        + " short a sweep a small missing part looks the same, and the errors do not allow for that, so try a fuller model"));
        return new NoiseFindings(
                sets().mapToObj(this::ofSet).toList(),
                sentence(),
                poor,
                poor && !lacksFit && !clean.isPoor(),
                List.copyOf(warnings));
    }

    /** A fit that is poor already has its warning. */
    private void judgeTransient(int set) {
        if (data(set).transientRecord().isPresent() && !clean.isPoor()) {
            TransientFaults found = new TransientFaults(clean, set);
            lacksFit |= !found.faults.isEmpty();
            (found.faults.isEmpty() ? found.doubts : found.faults)
                    .stream().findFirst().ifPresent(text -> warnings.add(place(set) + text));
        }
    }

    private IntStream sets() {
        return IntStream.range(0, problem.data().size());
    }

    private ResidualBlock block(int set) {
        return reported.blocks().get(set);
    }

    private Data data(int set) {
        return block(set).data();
    }

    private boolean isTestable() {
        return optimal && !lacksFit && !clean.isExact() && !clean.isPoor() && problem.degreesOfFreedom() > 0;
    }

    private List<Integer> outliers(int set) {
        return clean.blocks()
                .get(set)
                .leftOut()
                .map(data(set)::row)
                .sorted()
                .distinct()
                .boxed()
                .toList();
    }

    private String place(int set) {
        return data(set).name().isEmpty() && problem.data().size() == 1
                ? ""
                : Part.nameOf(reported.blocks(), set) + ": ";
    }

    private String onOutliers(int set, boolean displaced) {
        List<String> rows = outliers(set).stream().map(String::valueOf).toList();
        boolean one = rows.size() == 1;
        String found =
                place(set) + (one ? "row " : "rows ") + Words.list(rows) + (one ? " is an outlier" : " are outliers");
        String them = one ? "it" : "them";
        if (data(set).isRobust()) {
            return found + ", and the fit leaves " + them + " out";
        }
        return found + (displaced ? ", which " + (one ? "spoils" : "spoil") + " the fit" : "") + ": without " + them
                + " the misfit is "
                + Words.percent(clean.goodness().misfit(set)) + ", not "
                + Words.percent(reported.goodness().misfit(set))
                + "; correct or remove " + them + ", or use --robust";
    }

    /** For noise that is chosen or stated. */
    private Optional<String> contradiction(int set) {
        ResidualTests tests = clean.tests();
        Optional<String> shown = VarianceChoice.rejection(clean, set, true)
                .flatMap(ResidualBlock::variance)
                .map(model -> "their noise is " + describe(model))
                .or(() -> tests.correlation(set)
                        .map(serial -> "neighbours have a correlation of "
                                + Words.rounded(serial.process().correlation(1), 2)))
                .or(() -> Optional.of("some are much larger than others").filter(unused -> tests.isUneven(set)));
        boolean stated = block(set).noiseKnown();
        return shown.map(what -> place(set) + "the residuals contradict the "
                + (stated ? "stated" : id(data(set).noise())) + " noise, as " + what
                + ", so the error bars may be wrong; leave out " + (stated ? "the std column or covariance" : "--noise")
                + " to have the noise found from the residuals");
    }

    private NoiseFindings.OfSet ofSet(int set) {
        Optional<VarianceModel> variance = block(set).variance();
        VarianceFunction function =
                variance.map(model -> noisiest(model.curves().values())).orElse(new VarianceFunction(0, 0));
        boolean mixed = function.constant() > 0 && function.proportional() > 0;
        String model = block(set).noiseKnown()
                ? "stated"
                : variance.isEmpty()
                        ? block(set).hasLevelForEachOutput()
                                ? "per-curve"
                                : id(data(set).noise())
                        : variance.get().perCurve()
                                ? "per-curve"
                                : mixed ? "relative-with-floor" : function.constant() > 0 ? "absolute" : "relative";
        return new NoiseFindings.OfSet(
                data(set).name(),
                model,
                variance.isEmpty()
                        ? level(set)
                        : Math.sqrt(function.proportional() > 0 ? function.proportional() : function.constant()),
                mixed ? Math.sqrt(function.constant()) : Double.NaN,
                correlation(set).orElse(Double.NaN),
                reported.goodness().misfit(set),
                outliers(set));
    }

    private static VarianceFunction noisiest(Collection<VarianceFunction> functions) {
        return functions.stream()
                .max(Comparator.comparingDouble(VarianceFunction::proportional)
                        .thenComparingDouble(VarianceFunction::constant))
                .orElseThrow();
    }

    /** Under the data's own model: the standard deviation, as a share if that is relative; or as a multiple of the stated one. */
    private double level(int set) {
        if (problem.degreesOfFreedom() == 0) {
            return Double.NaN;
        }
        Linearisation fit = reported.linearisation();
        double whitened = Math.sqrt(fit.squares(fit.residuals(), set) / fit.degreesOfFreedom(set));
        if (block(set).hasLevelForEachOutput()) {
            return outputLevels(set).max().orElseThrow();
        }
        return block(set).noiseKnown() ? whitened : whitened * block(set).level();
    }

    private DoubleStream outputLevels(int set) {
        double[] deviations = block(set).without(new BitSet()).deviations();
        return block(set).observation().tracks().stream().mapToDouble(track -> deviations[track.indices()[0]]);
    }

    private boolean allowsFor(int set) {
        return block(set).noiseOpen() && !Blocks.of(problem).covariance().isTextbook();
    }

    private Optional<Double> correlation(int set) {
        return allowsFor(set)
                ? reported.tests()
                        .correlation(set)
                        .map(serial -> serial.process().correlation(1))
                : Optional.empty();
    }

    /** Sets of which the same is said share it, with the range of their levels. */
    private String sentence() {
        Map<String, List<Integer>> alike = sets().boxed()
                .collect(Collectors.groupingBy(
                        set -> taken(set, "") + reason(set), LinkedHashMap::new, Collectors.toList()));
        return alike.values().stream()
                .map(sets -> (alike.size() == 1
                                ? ""
                                : Words.list(sets.stream()
                                                .map(set -> Part.nameOf(reported.blocks(), set))
                                                .toList()) + ": ")
                        + taken(sets.get(0), levels(sets))
                        + reason(sets.get(0)))
                .collect(Collectors.joining("; "));
    }

    private String levels(List<Integer> sets) {
        boolean absolute = data(sets.get(0)).noise() == NoiseModel.ABSOLUTE;
        List<String> levels = sets.stream()
                .mapToDouble(this::level)
                .filter(Double::isFinite)
                .sorted()
                .mapToObj(level -> absolute ? amount(level) : share(level))
                .distinct()
                .toList();
        return levels.isEmpty()
                ? ""
                : ", " + levels.get(0) + (levels.size() == 1 ? "" : " to " + levels.get(levels.size() - 1));
    }

    private String taken(int set, String levels) {
        if (block(set).hasLevelForEachOutput()) {
            return "absolute, with a level for each output ("
                    + outputLevels(set).mapToObj(NoiseReport::amount).collect(Collectors.joining(", ")) + ")";
        }
        return block(set).noiseKnown()
                ? "as the data state it"
                : block(set)
                        .variance()
                        .map(NoiseReport::describe)
                        .orElse(id(data(set).noise()) + levels);
    }

    private String reason(int set) {
        if (Blocks.of(problem).areBorrowed()) {
            return ", as for the model that it is compared with";
        }
        if (!block(set).noiseOpen()) {
            return block(set).noiseKnown() ? "" : ", as chosen";
        }
        List<String> allowed = new ArrayList<>();
        if (allowsFor(set) && reported.tests().isUneven(set)) {
            allowed.add("its uneven level");
        }
        correlation(set).ifPresent(r -> allowed.add("a correlation of " + Words.rounded(r, 2) + " between neighbours"));
        String errors = allowed.isEmpty() ? "" : ", and the errors allow for " + Words.all(allowed);
        if (block(set).variance().isPresent()) {
            return ", as the residuals reject the default of one "
                    + id(data(set).noise()) + " level" + errors;
        }
        return ", the default" + (allowed.isEmpty() ? support(set) : errors);
    }

    /** How far the residuals speak for the default noise. */
    private String support(int set) {
        if (!optimal) {
            return ", untested as this solver does not minimise the misfit";
        }
        if (lacksFit || clean.isPoor() || reported.isPoor()) {
            return ", untested as the fit is poor";
        }
        if (clean.isExact()) {
            return ", untested as the fit is exact";
        }
        if (!ResidualTests.showsNoise(clean.linearisation(), set)) {
            return ", untested as the data are few";
        }
        if (clean.stop.getAsBoolean()) {
            return ", untested as the run was stopped";
        }
        return data(set).transientRecord().isPresent()
                        && clean.linearisation().tracks(set).stream().allMatch(TransientFaults::isShort)
                ? ", and taken as independent, which so few rows cannot confirm"
                : ", which the residuals bear out";
    }

    private static String describe(VarianceModel model) {
        if (!model.perCurve()) {
            return describe(model.curves().values().iterator().next());
        }
        VarianceFunction noisiest = noisiest(model.curves().values());
        return "different for each curve ("
                + model.curves().entrySet().stream()
                        .filter(curve -> curve.getValue().equals(noisiest))
                        .map(curve -> curve.getKey() + ": " + describe(noisiest))
                        .findFirst()
                        .orElseThrow()
                + ")";
    }

    private static String describe(VarianceFunction function) {
        String floor = amount(Math.sqrt(function.constant()));
        return function.proportional() == 0
                ? "absolute, " + floor
                : "relative, " + share(Math.sqrt(function.proportional()))
                        + (function.constant() == 0 ? "" : " with a floor of " + floor);
    }

    /** A noise level is seldom known to more than two digits. */
    private static String amount(double level) {
        return Words.rounded(level, 2);
    }

    private static String share(double level) {
        return amount(100 * level) + " %";
    }

    private static String id(NoiseModel model) {
        return model.name().toLowerCase(Locale.ROOT);
    }
}
