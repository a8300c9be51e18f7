package org.tanfit.solver.convex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.recovery.Problem;
import org.tanfit.rtim.Readout;

/**
 * A problem's data as complex residuals r_k with {@code cost >= offset + sum |r_k|^2} for all parameters. Each r_k
 * involves one point only, even where a dense Xi mixes many, which keeps the degree of its denominator low. The two
 * sides are equal for independent noise that is the same on the real and the imaginary part of each sample.
 */
final class DecoupledRows {
    /** A direction that is smaller than this share is the rounding of the readout. */
    private static final double READOUT_ROUNDING = 1e-11;

    /** Bounds the error of the residuals, as a share of the data, that rounding leaves in them and in the misfit. */
    private static final double ROUNDING = 1e-12;

    private final LinearAlgebra algebra;
    private final Map<Complex, List<ResidualRow>> byPoint = new LinkedHashMap<>();
    private double offset;
    private double squares;

    DecoupledRows(Problem problem, Checkpoint checkpoint) {
        algebra = problem.algebra();
        for (int set = 0; set < problem.data().size(); set++) {
            addSet(problem, set, checkpoint);
        }
    }

    /** The rows of each point, from the smallest point up. */
    List<List<ResidualRow>> points() {
        return byPoint.values().stream()
                .sorted(Comparator.comparingDouble(rows -> rows.get(0).point().abs()))
                .toList();
    }

    /** The length of the whitened data. */
    double length() {
        return Math.sqrt(squares);
    }

    /** What {@code sqrt(sum |r_k|^2)} cannot exceed at this cost. */
    double radius(double cost) {
        double rounding = ROUNDING * length();
        double length = Math.sqrt(cost) + rounding;
        return Math.sqrt(Math.max(0, length * length - offset)) + rounding;
    }

    private void addSet(Problem problem, int set, Checkpoint checkpoint) {
        Readout readout = problem.simulator(set).readout();
        double[] values = problem.data().get(set).values();
        double[] marginal = problem.deviations(set);
        double[] deviations = problem.data()
                .get(set)
                .covariance()
                .map(covariance -> uncorrelated(marginal, covariance))
                .orElse(marginal);
        SparseMatrix map = readout.map();
        int size = readout.size();
        int nodes = size + readout.probes().size();
        var links = SparseMatrix.builder(nodes, nodes);
        List<Map<Integer, Complex>> terms = new ArrayList<>();
        readout.probes().forEach(probe -> terms.add(new TreeMap<>()));
        for (int k = 0; k < map.count(); k++) {
            checkpoint.pass();
            int number = map.row(k);
            int probe = map.column(k) / 2;
            boolean real = map.column(k) % 2 == 0;
            double weight = map.value(k) / deviations[number];
            if (weight != 0 && (real || readout.probes().get(probe).s().im() != 0)) {
                links.add(number, size + probe, 1).add(size + probe, number, 1);
                terms.get(probe).merge(number, real ? new Complex(weight, 0) : new Complex(0, -weight), Complex::plus);
            }
        }
        for (int[] block : links.build().diagonalBlocks()) {
            checkpoint.pass();
            int[] numbers = Arrays.stream(block).filter(i -> i < size).toArray();
            List<Column> columns = new ArrayList<>();
            for (int node : Arrays.stream(block).filter(i -> i >= size).toArray()) {
                Map<Integer, Complex> term = terms.get(node - size);
                columns.add(new Column(
                        readout.probes().get(node - size),
                        Arrays.stream(numbers)
                                .mapToObj(i -> term.getOrDefault(i, Complex.ZERO))
                                .toList()));
            }
            if (numbers.length > 0 && !columns.isEmpty()) {
                addBlock(
                        modes(columns, checkpoint),
                        Matrix.of(numbers.length, 1, (i, j) -> values[numbers[i]] / deviations[numbers[i]]),
                        checkpoint);
            }
        }
    }

    /** Deviations whose diagonal covariance dominates the given one, by Gershgorin's theorem. */
    private static double[] uncorrelated(double[] marginal, SparseMatrix covariance) {
        double[] scales = IntStream.range(0, marginal.length)
                .mapToDouble(i -> Math.sqrt(covariance.get(i, i)))
                .toArray();
        double[] sums = new double[marginal.length];
        for (int k = 0; k < covariance.count(); k++) {
            int i = covariance.row(k);
            int j = covariance.column(k);
            if (j <= i && Double.isFinite(marginal[i] + marginal[j])) { // The misfit reads the lower triangle.
                double correlation = Math.abs(covariance.value(k)) / scales[i] / scales[j];
                sums[i] += correlation;
                sums[j] += i == j ? 0 : correlation;
            }
        }
        return IntStream.range(0, sums.length)
                .mapToDouble(i -> marginal[i] * Math.sqrt(Math.max(1, sums[i])))
                .toArray();
    }

    /** A probe h adds {@code Re(entries_i h)} to whitened number i of a block. */
    private record Column(Probe probe, List<Complex> entries) {}

    /** The numbers of a block are {@code sum Re(axis a)} over its modes, with {@code a = sum(weights probes)}. */
    private record Mode(List<Complex> axis, List<Probe> probes, List<Complex> weights) {
        boolean isReal() {
            return probes.get(0).s().im() == 0;
        }
    }

    /** Solves the numbers for the modes' coordinates, and weighs each by a bound on the noise that this leaves in it. */
    private void addBlock(List<Mode> modes, Matrix measured, Checkpoint checkpoint) {
        List<double[]> axes = new ArrayList<>();
        for (Mode mode : modes) {
            axes.add(mode.axis.stream().mapToDouble(Complex::re).toArray());
            if (!mode.isReal()) {
                axes.add(mode.axis.stream().mapToDouble(z -> -z.im()).toArray());
            }
        }
        Matrix basis = Matrix.of(measured.rows(), axes.size(), (i, j) -> axes.get(j)[i]);
        boolean plain = isIdentity(basis);
        if (!plain && algebra.svd(basis).rank(READOUT_ROUNDING) < axes.size()) {
            return; // The points cannot be told apart. Leaving numbers out weakens the bound, but keeps it true.
        }
        checkpoint.pass();
        Matrix inverse = plain ? basis : algebra.pseudoInverse(basis, 0);
        checkpoint.pass();
        Matrix coordinates = algebra.multiply(inverse, measured);
        Matrix covariance = algebra.multiply(inverse, inverse.transpose());
        squares += Math.pow(measured.norm(), 2);
        if (axes.size() < measured.rows()) {
            offset += Math.pow(
                    measured.minus(algebra.multiply(basis, coordinates)).norm(), 2);
        }
        int first = 0;
        for (Mode mode : modes) {
            int last = mode.isReal() ? first : first + 1;
            Complex target = new Complex(coordinates.get(first, 0), mode.isReal() ? 0 : coordinates.get(last, 0));
            double variance = Math.max(gershgorinBound(covariance, first), gershgorinBound(covariance, last));
            ResidualRow row = new ResidualRow(mode.probes, mode.weights, target).times(1 / Math.sqrt(variance));
            byPoint.computeIfAbsent(row.point(), point -> new ArrayList<>()).add(row);
            first = last + 1;
        }
    }

    /** As it is for a sample's real and imaginary part, which then need no decomposition. */
    private static boolean isIdentity(Matrix basis) {
        return basis.rows() == basis.columns()
                && basis.minus(Matrix.identity(basis.rows())).maxAbs() <= RationalResidual.EPSILON;
    }

    private static double gershgorinBound(Matrix covariance, int i) {
        return IntStream.range(0, covariance.rows())
                .mapToDouble(
                        j -> Math.abs(covariance.get(i, j)) * Math.sqrt(covariance.get(i, i) / covariance.get(j, j)))
                .sum();
    }

    /** Orthonormal axes for the columns of each point, by Gram-Schmidt from the highest derivative down. */
    private static List<Mode> modes(List<Column> columns, Checkpoint checkpoint) {
        Map<Complex, List<Mode>> modes = new LinkedHashMap<>();
        for (Column column : columns.stream()
                .sorted(Comparator.comparingInt(c -> -c.probe.order()))
                .toList()) {
            checkpoint.pass();
            List<Mode> known = modes.computeIfAbsent(column.probe.s(), point -> new ArrayList<>());
            List<Complex> rest = new ArrayList<>(column.entries);
            for (Mode mode : known) {
                mode.probes.add(column.probe);
                mode.weights.add(project(rest, mode.axis).plus(project(rest, mode.axis)));
            }
            double length = length(rest);
            if (length > READOUT_ROUNDING * length(column.entries)) {
                rest.replaceAll(z -> z.times(1 / length));
                known.add(new Mode(
                        rest,
                        new ArrayList<>(List.of(column.probe)),
                        new ArrayList<>(List.of(new Complex(length, 0)))));
            }
        }
        return modes.values().stream().flatMap(List::stream).toList();
    }

    /** Removes from a vector its part along a unit axis, and gives that part's coordinate. */
    private static Complex project(List<Complex> vector, List<Complex> axis) {
        Complex part = Complex.ZERO;
        for (int i = 0; i < axis.size(); i++) {
            part = part.plus(axis.get(i).conjugate().times(vector.get(i)));
        }
        for (int i = 0; i < axis.size(); i++) {
            vector.set(i, vector.get(i).minus(axis.get(i).times(part)));
        }
        return part;
    }

    private static double length(List<Complex> vector) {
        return vector.stream().mapToDouble(Complex::abs).reduce(0, Math::hypot);
    }
}
