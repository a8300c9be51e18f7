package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.shared.SignedPermutation;

/**
 * What the data cannot tell from its relabelling.
 *
 * @param parts sets of parts that can change places; each part lists its parameters, in matching order
 * @param signs sets of parameters that can change their signs together
 */
public record Interchanges(List<List<List<String>>> parts, List<List<String>> signs) {
    /** Those that these generators make. */
    static Interchanges of(List<SignedPermutation> generators, List<Parameter> parameters) {
        List<List<List<String>>> parts = new ArrayList<>();
        List<List<String>> signs = new ArrayList<>();
        Function<IntStream, List<String>> names =
                indices -> indices.mapToObj(i -> parameters.get(i).name()).toList();
        for (SignedPermutation generator : generators) {
            if (generator.changed().anyMatch(generator::negates)) {
                signs.add(names.apply(generator.changed()));
            } else {
                int[] first =
                        generator.changed().filter(i -> i < generator.source(i)).toArray();
                join(
                        parts,
                        names.apply(Arrays.stream(first)),
                        names.apply(Arrays.stream(first).map(generator::source)));
            }
        }
        return new Interchanges(parts.stream().map(List::copyOf).toList(), List.copyOf(signs));
    }

    private static void join(List<List<List<String>>> sets, List<String> one, List<String> other) {
        List<List<String>> set = sets.stream()
                .filter(known -> holds(known, one) || holds(known, other))
                .findFirst()
                .orElse(null);
        if (set == null) {
            sets.add(new ArrayList<>(List.of(one, other)));
        } else if (!holds(set, one) || !holds(set, other)) {
            set.add(holds(set, one) ? other : one);
        }
    }

    private static boolean holds(List<List<String>> set, List<String> part) {
        return set.stream().anyMatch(known -> known.size() == part.size() && known.containsAll(part));
    }

    boolean isEmpty() {
        return parts.isEmpty() && signs.isEmpty();
    }

    /** Such as "(R1, C1) and (R2, C2) are interchangeable". */
    String describe() {
        Stream<String> exchanges = parts.stream()
                .map(set -> Words.all(set.stream()
                                .map(part -> part.size() == 1 ? part.get(0) : "(" + String.join(", ", part) + ")")
                                .toList())
                        + " are interchangeable");
        Stream<String> flips = signs.stream()
                .map(set -> set.size() == 1
                        ? set.get(0) + " may have either sign"
                        : Words.all(set) + " may change their signs together");
        return Stream.concat(exchanges, flips).collect(Collectors.joining(", and "));
    }
}
