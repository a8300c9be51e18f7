package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.formats.table.Unit.Kind;
import org.tanfit.formats.text.Numbers;
import org.tanfit.input.InputException;

/** Pairs the columns that make up complex values: a real with an imaginary part, or a magnitude with a phase, if there is one. */
final class ValueColumns {
    /** The two parts of one quantity. A magnitude without a phase is both. */
    private record Pair(ColumnBinding first, ColumnBinding second) {
        String quantity() {
            return first.heading().quantity();
        }

        List<ColumnBinding> both() {
            return Stream.of(first, second).distinct().toList();
        }

        /** Whether a letter such as R is paired with a named part, which may belong to another measurement. */
        boolean isMixed() {
            return first.heading().bySymbol() != second.heading().bySymbol();
        }
    }

    /** A quantity with the number of its channel. */
    private static final Pattern CHANNEL = Pattern.compile("(|\\p{L}.*?)(?<!\\d)([1-9]\\d{0,2})(| \\D*)");

    private final List<ColumnBinding> parts;
    private final Consumer<String> warnings;

    private final List<ColumnBinding> frequencies;
    private final Cures cures;

    /** {@code frequencies} are the columns that could each be the frequency. */
    ValueColumns(
            List<Heading> headings,
            IntPredicate taken,
            List<ColumnBinding> frequencies,
            Cures cures,
            Consumer<String> warnings) {
        this.frequencies = frequencies;
        this.cures = cures;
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
            throw noPartner();
        }
        if (pairs.size() > 1 && frequencies.size() > 1) {
            throw several(pairs.get(0), pairs.get(1));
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
        if (pairs.size() > 1 && areChannels(pairs)) {
            return pairs.stream()
                    .flatMap(pair -> columns(pair, channel(pair) * ColumnBinding.ENTRY_RADIX + 1).stream())
                    .toList();
        }
        return columns(pairs.size() == 1 ? pairs.get(0) : preferred(pairs), 0);
    }

    /** Whether the quantities differ only in a number, which counts them from 1. */
    private static boolean areChannels(List<Pair> pairs) {
        return pairs.stream()
                                .map(pair -> CHANNEL.matcher(pair.quantity()).replaceFirst("$1#$3"))
                                .distinct()
                                .count()
                        == 1
                && Arrays.equals(
                        pairs.stream().mapToInt(ValueColumns::channel).sorted().toArray(),
                        IntStream.rangeClosed(1, pairs.size()).toArray());
    }

    private static int channel(Pair pair) {
        Matcher m = CHANNEL.matcher(pair.quantity());
        return m.matches() ? Integer.parseInt(m.group(2)) : 0;
    }

    private InputException noPartner() {
        ColumnBinding lone = parts.get(0);
        Role missing = switch (lone.role().family()) {
            case RE -> Role.IM;
            case IM -> Role.RE;
            case MAG -> Role.PHASE_DEG;
            default -> Role.MAG;
        };
        List<ColumnBinding> partners = of(parts, missing);
        boolean onlyPair =
                partners.size() == 1 && of(parts, lone.role().family()).size() == 1;
        String cause =
                lone.label() + " has no clear partner; a value needs both re and im, or a magnitude and a phase. ";
        if (onlyPair
                && List.of("zy", "yz")
                        .contains(lone.heading().quantity()
                                + partners.get(0).heading().quantity())) {
            return new InputException(
                    cause + partners.get(0).label() + " is none, as one column is of the impedance and"
                            + " the other of the admittance; save both parts of one of them");
        }
        if (onlyPair && Cures.arePossible(List.of(lone, partners.get(0)))) {
            return new InputException(cause + "If " + partners.get(0).label() + " is one, give --columns "
                    + cures.options(List.of(lone, partners.get(0))));
        }
        return new InputException(cause + "Save both, or name them as in --columns " + cures.with("re=N,im=N") + " or "
                + cures.with("mag=N,phase_deg=N") + ", with a column's number for N");
    }

    /** The options that read a pair, with the frequency before it if there are several. */
    private String option(Pair pair) {
        Stream<ColumnBinding> frequency = frequencies.stream()
                .filter(column ->
                        frequencies.size() > 1 && column.column() < pair.first().column())
                .reduce((earlier, later) -> later)
                .stream();
        return cures.options(Stream.concat(frequency, pair.both().stream()).toList());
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
                .filter(pair -> Cures.arePossible(pair.both()))
                .filter(pair -> chosen.quantity().isEmpty() || pair.quantity().matches("z .*"))
                .findFirst()
                .ifPresent(other -> warnings.accept(
                        "of several quantities, " + chosen.first().label()
                                + " and its partner are read; for another, give --columns " + option(other)));
        return chosen;
    }

    private InputException several(Pair one, Pair other) {
        return new InputException("the table has several quantities, such as "
                + one.first().label() + " and " + other.first().label() + "; choose one with --columns " + option(one)
                + " or " + option(other));
    }

    private List<Pair> pairs() {
        List<Pair> pairs = new ArrayList<>();
        Map<String, List<ColumnBinding>> byQuantity = parts.stream()
                .collect(Collectors.groupingBy(
                        binding -> binding.heading().quantity(), LinkedHashMap::new, Collectors.toList()));
        for (List<ColumnBinding> group : byQuantity.values()) {
            Optional<Pair> cartesian = pair(group, Role.RE, Role.IM);
            cartesian
                    .filter(pair -> !pair.isMixed() && isClear(pair))
                    .or(() ->
                            pair(group, Role.MAG, Role.PHASE_DEG).filter(pair -> cartesian.isEmpty() || isClear(pair)))
                    .or(() -> cartesian)
                    .ifPresent(pairs::add);
        }
        if (pairs.stream().anyMatch(pair -> Cures.arePossible(pair.both()))) {
            pairs.removeIf(pair -> !Cures.arePossible(pair.both()));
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
                    && (Decorations.isNeutral(phases.get(0).heading().quantity())
                            || Decorations.isNeutral(named.get(0).heading().quantity()))) {
                pairs.add(new Pair(named.get(0), phases.get(0)));
            }
        }
        if (parts.stream().allMatch(part -> part.role().family() == Role.MAG)) {
            for (List<ColumnBinding> group : byQuantity.values()) {
                List<Pair> alone = of(group, Role.MAG).stream()
                        .map(size -> new Pair(size, size))
                        .toList();
                if (alone.size() > 1
                        && alone.get(0).first().role() == alone.get(1).first().role()) {
                    throw several(alone.get(0), alone.get(1));
                }
                pairs.add(alone.get(0));
            }
        }
        return pairs;
    }

    private static boolean isClear(Pair pair) {
        return pair.both().stream().allMatch(part -> part.heading().problem().isEmpty());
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
     * One that is transformed or has only a letter counts if there is no better one.
     */
    private static List<ColumnBinding> of(List<ColumnBinding> all, Role family) {
        List<ColumnBinding> group = all.stream()
                .filter(binding -> binding.role().family() == family)
                .toList();
        group = ColumnBinding.preferring(group, heading -> heading.transform().isNone());
        group = ColumnBinding.preferring(group, heading -> !heading.bySymbol());
        return group.stream()
                .sorted(Comparator.comparing((ColumnBinding binding) ->
                                !binding.heading().problem().isEmpty())
                        .thenComparing(binding -> binding.role() != Role.MAG_DB))
                .toList();
    }

    private List<ColumnBinding> columns(Pair pair, int entry) {
        Unit a = pair.first().heading().unit();
        Unit b = pair.second().heading().unit();
        boolean convertible = a.kind() == b.kind() && a.kind() != Kind.OTHER;
        boolean bothPlain = a.factor() == 1 && b.factor() == 1 && !(a.isStated() && b.isStated());
        if (pair.first().role().isCartesian() && isClear(pair) && !a.isEquivalent(b) && !convertible && !bothPlain) {
            throw new InputException(
                    pair.first().label() + " and " + pair.second().label()
                            + " differ in their units; give each its factor, as in --columns "
                            + cures.with(withFactor(pair.first()) + "," + withFactor(pair.second())));
        }
        if (!pair.quantity().equals(pair.second().heading().quantity()) && isClear(pair)) {
            pair.both().forEach(part -> part.doubt().ifPresent(warnings));
        }
        return pair.both().stream().map(binding -> binding.forEntry(entry)).toList();
    }

    private static String withFactor(ColumnBinding part) {
        return part.role().key() + "=" + (part.column() + 1) + "*"
                + (part.heading().unit().isKnown()
                        ? Numbers.format(part.heading().scale())
                        : "FACTOR");
    }
}
