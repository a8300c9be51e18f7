package org.tanfit.recovery.shared;

import java.util.ArrayList;
import java.util.List;
import org.tanfit.lft.shared.Pick;
import org.tanfit.lft.shared.SeparateModel;

/** The relabellings of a model with separate parameters, from those of its base. */
final class SeparateSymmetries {
    private SeparateSymmetries() {}

    /**
     * One that changes only separate parameters holds in each data set by itself, and one that changes a shared one holds
     * in all at once. One that exchanges a shared with a separate parameter is lost.
     */
    static List<SignedPermutation> generators(SeparateModel model, List<SignedPermutation> ofBase) {
        List<SignedPermutation> generators = new ArrayList<>();
        for (SignedPermutation generator : ofBase) {
            if (generator.changed().allMatch(model::isSeparate)) {
                model.picks().forEach(pick -> generators.add(within(model, List.of(pick), generator)));
            } else if (model.picks().size() == 1
                    || generator
                            .changed()
                            .allMatch(i -> model.isSeparate(i) == model.isSeparate(generator.source(i)))) {
                generators.add(within(model, model.picks(), generator));
            }
        }
        return List.copyOf(generators);
    }

    /** A generator is made of exchanges, or of changes of sign. */
    private static SignedPermutation within(SeparateModel model, List<Pick> picks, SignedPermutation generator) {
        SignedPermutation all = SignedPermutation.identity(model.parameters().size());
        for (int i : generator.changed().toArray()) {
            for (Pick pick : model.isSeparate(i) ? picks : picks.subList(0, 1)) {
                if (generator.negates(i)) {
                    all = all.negating(pick.index(i));
                } else if (i < generator.source(i)) {
                    all = all.exchanging(pick.index(i), pick.index(generator.source(i)));
                }
            }
        }
        return all;
    }
}
