package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Tape;
import org.tanfit.lft.Probe;

/**
 * Evaluates a pencil through its Krylov spaces, at a cost that grows with the number of modes below the point and not
 * with the mesh. With {@code Sxx = a A + b B = a P + w shift B} and {@code z = -a / w}, the inverse is {@code -(z - G)^-1
 * P^-1 / w}.
 */
final class KrylovMethod implements PointMethod {
    private final KrylovSpaces spaces;
    private final Pencil pencil;
    private final Tape tape;
    private final Tape.Partial[] partials;
    private final ProbesByPoint points;
    private final double tolerance;
    private final Resolvent resolvent = new Resolvent();

    /** The terms that have entries in Syu, and for each probe its entry in each of them. */
    private final int[] directTerms;

    private final double[][] direct;

    /** The coefficient of each term, and the derivative of H by it. */
    private final double[] coefficients;

    private final double[] slopes;

    /** The sequence that each source had last, and its rung. Neighbouring points mostly share it. */
    private final @Nullable KrylovSequence[] latest;

    private final int[] latestRungs;
    private int rung;
    private double zRe;
    private double zIm;

    /** The reciprocal of w. */
    private double vRe;

    private double vIm;

    /** A value whose relative error may be above the tolerance, as far from the source in a damped body, is refused. */
    KrylovMethod(KrylovSpaces spaces, SystemMatrix system, Tape tape, ProbesByPoint points, double tolerance) {
        this.spaces = spaces;
        pencil = spaces.pencil;
        this.tape = tape;
        this.points = points;
        this.tolerance = tolerance;
        partials = tape.partials().toArray(new Tape.Partial[0]);
        int n = system.unknowns();
        int terms = system.matrices().size();
        directTerms = IntStream.range(0, terms)
                .filter(t -> system.matrices()
                                .get(t)
                                .block(n, n, system.outputs(), system.inputs())
                                .count()
                        > 0)
                .toArray();
        direct = Arrays.stream(directTerms)
                .mapToObj(t -> Arrays.stream(points.probes)
                        .mapToDouble(probe -> system.matrices().get(t).get(n + probe.output(), n + probe.input()))
                        .toArray())
                .toArray(double[][]::new);
        coefficients = new double[2 * terms];
        slopes = new double[2 * terms];
        latest = new KrylovSequence[spaces.sources.all.size()];
        latestRungs = new int[latest.length];
    }

    @Override
    public boolean evaluate(
            int point, Tape.Machine machine, int lane, double[] values, double @Nullable [][] jacobian) {
        if (!moveTo(machine, lane)) {
            return false;
        }
        for (int k = points.first[point]; k < points.first[point + 1]; k++) {
            int i = points.sorted[k];
            if (!read(i, values)) {
                return false;
            }
            for (int d = 0; jacobian != null && d < partials.length; d++) {
                Tape.Partial partial = partials[d];
                double re = machine.re(partial.register())[lane];
                double im = machine.im(partial.register())[lane];
                int t = 2 * partial.expression();
                addProduct(jacobian[partial.parameter()], 2 * i, re, im, slopes[t], slopes[t + 1]);
            }
        }
        return true;
    }

    private boolean moveTo(Tape.Machine machine, int lane) {
        double aRe = 0;
        double aIm = 0;
        double bRe = 0;
        double bIm = 0;
        for (int t = 0; t < pencil.firstShares.length; t++) {
            double re = machine.re(tape.register(t, 0))[lane];
            double im = machine.im(tape.register(t, 0))[lane];
            coefficients[2 * t] = re;
            coefficients[2 * t + 1] = im;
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

    /** Sets one probe's value and its slopes. */
    private boolean read(int i, double[] values) {
        Probe probe = points.probes[i];
        Arrays.fill(slopes, 0);
        values[2 * i] = 0;
        values[2 * i + 1] = 0;
        for (int d = 0; d < directTerms.length; d++) {
            int t = 2 * directTerms[d];
            addProduct(values, 2 * i, direct[d][i], 0, coefficients[t], coefficients[t + 1]);
            slopes[t] = direct[d][i];
        }
        for (Couplings.Vector source : spaces.sources.ofChannel[spaces.transposed ? probe.output() : probe.input()]) {
            KrylovSequence sequence = sequence(source);
            for (Couplings.Vector reading :
                    spaces.readings.ofChannel[spaces.transposed ? probe.input() : probe.output()]) {
                if (!resolvent.evaluate(sequence, reading.number(), zRe, zIm)
                        || !(resolvent.relativeError <= tolerance)) {
                    return false;
                }
                add(2 * source.term(), 2 * reading.term(), sequence.scale, values, 2 * i);
            }
        }
        return true;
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

    private static void addProduct(double[] to, int at, double aRe, double aIm, double bRe, double bIm) {
        to[at] += aRe * bRe - aIm * bIm;
        to[at + 1] += aRe * bIm + aIm * bRe;
    }
}
