package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.shared.Balancing;

/**
 * The eigenvalues of a system. An eigensolver's error is a share of the largest one, so the small ones of a stiff
 * system are taken from its inverse, and those at zero are counted.
 */
public final class Poles {
    /** Above this many states the inverse, which is computed in 120 digits, takes too long. */
    private static final int MOST_INVERTED = 100;

    /** The two lists are joined where neighbours differ by this factor, so that no pair is split. */
    private static final double LEAST_JOIN_RATIO = 1.01;

    private Poles() {}

    /** From the smallest magnitude up; of a pair, the one with the negative imaginary part first. */
    public static List<Complex> of(ExplicitSystem system, LinearAlgebra algebra) {
        List<Complex> poles = new ArrayList<>(eigenvalues(system, algebra));
        if (poles.size() <= MOST_INVERTED) {
            List<Complex> reciprocals =
                    eigenvalues(new IndexReduction(system.reciprocalEquations(), List.of()).explicit(0), algebra);
            int count = reciprocals.size();
            for (int k = countLarge(poles, reciprocals); k < poles.size(); k++) {
                poles.set(k, k < count ? Complex.ONE.over(reciprocals.get(count - 1 - k)) : Complex.ZERO);
            }
        }
        return poles.stream()
                .sorted(Comparator.comparingDouble(Complex::abs).thenComparingDouble(Complex::im))
                .toList();
    }

    /** How many poles lie above the geometric middle of those that are not zero. */
    private static int countLarge(List<Complex> poles, List<Complex> reciprocals) {
        if (reciprocals.isEmpty()) {
            return 0;
        }
        double middle = Math.sqrt(poles.get(0).abs() / reciprocals.get(0).abs());
        int k = 1;
        while (k < reciprocals.size()
                && poles.get(k).abs() >= Math.min(middle, poles.get(k - 1).abs() / LEAST_JOIN_RATIO)) {
            k++;
        }
        return k;
    }

    /** From the largest magnitude down. */
    private static List<Complex> eigenvalues(ExplicitSystem system, LinearAlgebra algebra) {
        return algebra.eigenvalues(Balancing.of(system.a()).matrix()).stream()
                .sorted(Comparator.comparingDouble(Complex::abs).reversed())
                .toList();
    }
}
