package org.tanfit.lft.system;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.tanfit.linalg.LinearAlgebra;

/**
 * The Krylov sequences of a pencil, for a ladder of shifts. They depend on neither s nor the parameters, so they are
 * made once, on first use, and serve all data sets. Safe to share between threads.
 */
final class KrylovSpaces {
    /** Shifts are powers of two with this step in the exponent: each costs an LU, and serves ratios within 8 of it. */
    private static final int RUNG_BITS = 6;

    /** A step of the recurrences costs about as much as this many multiplications of an LU. */
    private static final double STEP_COST = 3;

    /** Lanczos's recurrence resolves all modes in this many steps for each unknown. More show that it does not converge. */
    private static final double MOST_STEPS_PER_UNKNOWN = 8;

    private record Rung(ShiftedPencil operator, AtomicReferenceArray<KrylovSequence> sequences) {}

    final Pencil pencil;

    /** Whether the sequences start from the outputs, as there are fewer of them. */
    final boolean transposed;

    final Couplings sources;
    final Couplings readings;
    private final LinearAlgebra algebra;
    private final double budget;
    private final Map<Integer, Rung> rungs = new ConcurrentHashMap<>();

    KrylovSpaces(Pencil pencil, LinearAlgebra algebra) {
        this.pencil = pencil;
        this.algebra = algebra;
        Couplings inputs = new Couplings(pencil.pattern, false);
        Couplings outputs = new Couplings(pencil.pattern, true);
        transposed = outputs.all.size() < inputs.all.size();
        sources = transposed ? outputs : inputs;
        readings = transposed ? inputs : outputs;
        double steps = Factorisations.cost(pencil.pattern) / STEP_COST;
        budget = pencil.symmetric ? Math.min(steps, MOST_STEPS_PER_UNKNOWN * pencil.pattern.unknowns) : steps;
    }

    /** The rung for a point at which |b / a| is this ratio. */
    static int rung(double ratio) {
        return Math.floorDiv(Math.getExponent(ratio) + RUNG_BITS / 2, RUNG_BITS);
    }

    static double shift(int rung) {
        return Math.scalb(1.0, RUNG_BITS * rung);
    }

    KrylovSequence sequence(int number, Couplings.Vector source) {
        Rung rung = rungs.computeIfAbsent(
                number,
                key -> new Rung(
                        new ShiftedPencil(pencil, shift(key), transposed, readings.all, algebra),
                        new AtomicReferenceArray<>(sources.all.size())));
        if (rung.sequences.get(source.number()) == null) {
            rung.sequences.compareAndSet(source.number(), null, new KrylovSequence(rung.operator, source, budget));
        }
        return rung.sequences.get(source.number());
    }
}
