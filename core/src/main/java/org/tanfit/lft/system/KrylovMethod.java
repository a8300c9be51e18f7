package org.tanfit.lft.system;

import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Tape;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.shared.Columns;

/**
 * Evaluates a pencil through its Krylov spaces, at a cost that grows with the number of modes below the point and not
 * with the mesh. With {@code Sxx = a A + b B = a P + w shift B} and {@code z = -a / w}, the inverse is {@code -(z - G)^-1
 * P^-1 / w}.
 */
final class KrylovMethod extends PointMethod {
    /** A value must be good to this share, which leaves a factor of ten to the floor of the noise. */
    private static final double TOLERANCE = 1e-10;

    /** An LU costs about ten steps, so a sequence may cost a few sweeps. One evaluation is then never far slower than without. */
    private static final int STEPS_PER_POINT = 40;

    /** A search repays far more, and can be stopped. */
    private static final int STEPS_PER_SEARCHED_POINT = 400;

    /** Further points allow no further steps, so that a sequence ends within minutes. */
    private static final int MOST_COUNTED_POINTS = 500;

    private final KrylovSpaces spaces;
    private final Pencil pencil;
    private final double[] floors;
    private final Resolvent resolvent;

    /** The sequence that each source had last, and its rung. Neighbouring points mostly share it. */
    private final @Nullable KrylovSequence[] latest;

    private final int[] latestRungs;
    private int rung;
    private double zRe;
    private double zIm;

    /** The reciprocal of w. */
    private double vRe;

    private double vIm;

    /**
     * A value that is lost in rounding, as far from the source in a damped body, is left to the LU. For a search, which
     * states its accuracy, it is kept if it is good beside the probe's floor.
     */
    KrylovMethod(KrylovSpaces spaces, SystemMatrix system, Tape tape, ProbesByPoint points, @Nullable Accuracy search) {
        super(system, tape, points);
        this.spaces = spaces;
        pencil = spaces.pencil;
        floors = search == null ? new double[points.probes.length] : search.floors(points);
        int mostSteps = (search == null ? STEPS_PER_POINT : STEPS_PER_SEARCHED_POINT)
                * Math.min(MOST_COUNTED_POINTS, points.count());
        resolvent = new Resolvent(mostSteps, search == null ? () -> false : search.stop());
        latest = new KrylovSequence[spaces.sources.all.size()];
        latestRungs = new int[latest.length];
    }

    @Override
    boolean moveTo(int point) {
        double aRe = 0;
        double aIm = 0;
        double bRe = 0;
        double bIm = 0;
        for (int t = 0; t < pencil.firstShares.length; t++) {
            double re = coefficients[2 * t];
            double im = coefficients[2 * t + 1];
            aRe += pencil.firstShares[t] * re;
            aIm += pencil.firstShares[t] * im;
            bRe += pencil.secondShares[t] * re;
            bIm += pencil.secondShares[t] * im;
        }
        double ratio = (Math.abs(bRe) + Math.abs(bIm)) / (Math.abs(aRe) + Math.abs(aIm));
        if (!(ratio > 0 && Double.isFinite(ratio))) {
            return false;
        }
        rung = KrylovSpaces.rung(ratio);
        double wRe = bRe / KrylovSpaces.shift(rung) - aRe;
        double wIm = bIm / KrylovSpaces.shift(rung) - aIm;
        double inverse = 1 / (wRe * wRe + wIm * wIm);
        vRe = wRe * inverse;
        vIm = -wIm * inverse;
        zRe = aIm * vIm - aRe * vRe;
        zIm = -aRe * vIm - aIm * vRe;
        return Double.isFinite(zRe + zIm);
    }

    @Override
    boolean add(int k, double[] values, boolean withSlopes) {
        int i = points.sorted[k];
        Probe probe = points.probes[i];
        double error = 0;
        for (Couplings.Vector source : spaces.sources.ofChannel[spaces.transposed ? probe.output() : probe.input()]) {
            KrylovSequence sequence = sequence(source);
            for (Couplings.Vector reading :
                    spaces.readings.ofChannel[spaces.transposed ? probe.input() : probe.output()]) {
                if (!resolvent.evaluate(sequence, reading.number(), zRe, zIm)) {
                    return false;
                }
                add(2 * source.term(), 2 * reading.term(), sequence.scale, values, 2 * i);
                error += resolvent.error
                        * sequence.scale
                        * Columns.complexSize(coefficients, source.term())
                        * Columns.complexSize(coefficients, reading.term());
            }
        }
        return error * (Math.abs(vRe) + Math.abs(vIm))
                <= TOLERANCE * Math.max(Columns.complexSize(values, i), floors[i]);
    }

    private KrylovSequence sequence(Couplings.Vector source) {
        KrylovSequence sequence = latest[source.number()];
        if (sequence == null || latestRungs[source.number()] != rung) {
            sequence = spaces.sequence(rung, source);
            latest[source.number()] = sequence;
            latestRungs[source.number()] = rung;
        }
        return sequence;
    }

    /** Adds {@code f g scale phi(z) / w}, where f and g are the coefficients at these places and phi is the resolvent. */
    private void add(int f, int g, double scale, double[] values, int at) {
        double[] phi = resolvent.result;
        double[] c = coefficients;
        double re = scale * (phi[0] * vRe - phi[1] * vIm);
        double im = scale * (phi[0] * vIm + phi[1] * vRe);
        double bothRe = c[f] * c[g] - c[f + 1] * c[g + 1];
        double bothIm = c[f] * c[g + 1] + c[f + 1] * c[g];
        addProduct(values, at, bothRe, bothIm, re, im);
        addProduct(slopes, f, c[g], c[g + 1], re, im);
        addProduct(slopes, g, c[f], c[f + 1], re, im);

        // The derivatives by a and by w are u phi' and u (phi + z phi'), with u = -f g scale / w^2.
        double squareRe = -scale * (vRe * vRe - vIm * vIm);
        double squareIm = -scale * 2 * vRe * vIm;
        double uRe = bothRe * squareRe - bothIm * squareIm;
        double uIm = bothRe * squareIm + bothIm * squareRe;
        double byWRe = phi[0] + zRe * phi[2] - zIm * phi[3];
        double byWIm = phi[1] + zRe * phi[3] + zIm * phi[2];
        double perShift = KrylovSpaces.shift(-rung);
        for (int t = 0; t < pencil.firstShares.length; t++) {
            double ofA = pencil.firstShares[t];
            double ofW = pencil.secondShares[t] * perShift - ofA;
            addProduct(slopes, 2 * t, uRe, uIm, ofA * phi[2] + ofW * byWRe, ofA * phi[3] + ofW * byWIm);
        }
    }
}
