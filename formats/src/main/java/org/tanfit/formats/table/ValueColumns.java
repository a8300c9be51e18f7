package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.formats.table.Unit.Kind;
import org.tanfit.input.InputException;

/** Pairs the columns that make up complex values: a real with an imaginary part, or a magnitude with a phase. */
final class ValueColumns {
    /** The two parts of one quantity. */
    private record Pair(ColumnBinding first, ColumnBinding second) {
        String quantity() {
            return first.heading().quantity();
        }

        String option() {
            return first.role().key() + "=" + (first.column() + 1) + ","
                    + second.role().key() + "=" + (second.column() + 1);
        }
    }

    private final List<ColumnBinding> parts;
    private final Consumer<String> warnings;

    ValueColumns(List<Heading> headings, IntPredicate taken, Consumer<String> warnings) {
        this.warnings = warnings;
        parts = IntStream.range(0, headings.size())
                .filter(taken.negate())
                .mapToObj(j -> ColumnBinding.of(headings.get(j).role(), 0, j, headings.get(j)))
                .filter(binding ->
                        binding.role().isCartesian() || binding.role().isPolar())
                .toList();
    }

    /** The columns of the measured quantity, or of all entries of a matrix such as S11, S21; none if there are none. */
    List<ColumnBinding> choose() {
        List<Pair> pairs = pairs();
        if (pairs.isEmpty()) {
            if (parts.isEmpty()) {
                return List.of();
            }
            throw new InputException(parts.get(0).label() + " has no clear partner; a value needs both re and im, or a"
                    + " magnitude and a phase. Name both with --columns, as in re=2,im=3 or mag=2,phase_deg=3");
        }
        String symbol = pairs.get(0).quantity().replaceAll("[1-9]{2}$", "");
        if (pairs.size() > 1
                && symbol.length() < 2
                && pairs.stream().allMatch(pair -> pair.quantity().matches(symbol + "[1-9]{2}"))) {
            return pairs.stream()
                    .flatMap(pair ->
                            columns(pair, Integer.parseInt(pair.quantity().substring(symbol.length()))).stream())
                    .toList();
        }
        Pair chosen = pairs.size() == 1 ? pairs.get(0) : preferred(pairs);
        if (chosen.quantity().equals("y") && chosen.first().heading().unit().isStated()) {
            warnings.accept("the values are an admittance, so the model must be one too");
        }
        return columns(chosen, 0);
    }

    /** An instrument lists the impedance among the quantities that follow from it. */
    private Pair preferred(List<Pair> pairs) {
        Pair chosen = Stream.of("z", "")
                .flatMap(quantity ->
                        pairs.stream().filter(pair -> pair.quantity().equals(quantity)))
                .min(Comparator.comparing(pair -> pair.first().role().isPolar()))
                .orElseThrow(() -> several(pairs.get(0), pairs.get(1)));
        pairs.stream()
                .filter(pair -> !pair.equals(chosen)
                        && !pair.quantity().isEmpty()
                        && !pair.quantity().equals("z"))
                .filter(pair -> chosen.quantity().isEmpty() || pair.quantity().matches("z .*"))
                .findFirst()
                .ifPresent(other -> warnings.accept(
                        "of several quantities, " + chosen.first().label()
                                + " and its partner are read; for another, give --columns as in " + other.option()));
        return chosen;
    }

    private static InputException several(Pair one, Pair other) {
        return new InputException("the table has several quantities, such as "
                + one.first().label() + " and " + other.first().label() + "; choose one with --columns " + one.option()
                + " or " + other.option());
    }

    private List<Pair> pairs() {
        List<Pair> pairs = new ArrayList<>();
        Map<String, List<ColumnBinding>> byQuantity = parts.stream()
                .collect(Collectors.groupingBy(
                        binding -> binding.heading().quantity(), LinkedHashMap::new, Collectors.toList()));
        for (List<ColumnBinding> group : byQuantity.values()) {
            pair(group, Role.RE, Role.IM)
                    .or(() -> pair(group, Role.MAG, Role.PHASE_DEG))
                    .ifPresent(pairs::add);
        }
        if (pairs.isEmpty()) {
            // As in |Z| and Phase: one part leaves the quantity unnamed.
            List<ColumnBinding> magnitudes = of(parts, Role.MAG);
            List<ColumnBinding> named = magnitudes.size() > 1
                    ? magnitudes.stream()
                            .filter(binding -> binding.heading().quantity().equals("z"))
                            .toList()
                    : magnitudes;
            List<ColumnBinding> phases = of(parts, Role.PHASE_DEG);
            if (named.size() == 1
                    && phases.size() == 1
                    && (phases.get(0).heading().quantity().isEmpty()
                            || named.get(0).heading().quantity().isEmpty())) {
                pairs.add(new Pair(named.get(0), phases.get(0)));
            }
        }
        return pairs;
    }

    private Optional<Pair> pair(List<ColumnBinding> group, Role one, Role other) {
        List<ColumnBinding> first = of(group, one);
        List<ColumnBinding> second = of(group, other);
        boolean impedanceBeside = one == Role.MAG
                && group.get(0).heading().quantity().isEmpty()
                && of(parts, Role.MAG).stream()
                        .anyMatch(binding -> binding.heading().quantity().equals("z"));
        if (first.isEmpty() || second.isEmpty() || impedanceBeside) {
            return Optional.empty();
        }
        var pair = new Pair(first.get(0), second.get(0));
        if (first.size() > 1 && first.get(0).role() == first.get(1).role()) {
            throw several(pair, new Pair(first.get(1), second.get(Math.min(1, second.size() - 1))));
        }
        if (second.size() > 1
                && second.get(0).role() == second.get(1).role()
                && second.get(0).factor() == second.get(1).factor()) {
            throw several(pair, new Pair(first.get(0), second.get(1)));
        }
        return Optional.of(pair);
    }

    /**
     * The parts of a family, the clear ones first. A gain in dB comes before an amplitude, which may be the stimulus.
     */
    private static List<ColumnBinding> of(List<ColumnBinding> group, Role family) {
        return group.stream()
                .filter(binding -> binding.role().family() == family)
                .sorted(Comparator.comparing((ColumnBinding binding) ->
                                !binding.heading().problem().isEmpty())
                        .thenComparing(binding -> binding.role() != Role.MAG_DB))
                .toList();
    }

    private static List<ColumnBinding> columns(Pair pair, int entry) {
        Unit a = pair.first().heading().unit();
        Unit b = pair.second().heading().unit();
        boolean convertible = a.kind() == b.kind() && a.kind() != Kind.OTHER;
        boolean bothPlain = a.factor() == 1 && b.factor() == 1 && !(a.isStated() && b.isStated());
        if (pair.first().role().isCartesian() && !a.isEquivalent(b) && !convertible && !bothPlain) {
            throw new InputException(pair.first().label() + " and "
                    + pair.second().label() + " differ in their units; give" + " each its factor, as in --columns "
                    + pair.option().replace(",", "*1,") + "*1");
        }
        return Stream.of(pair.first(), pair.second())
                .map(binding ->
                        new ColumnBinding(binding.role(), entry, binding.column(), binding.factor(), binding.heading()))
                .toList();
    }
}
