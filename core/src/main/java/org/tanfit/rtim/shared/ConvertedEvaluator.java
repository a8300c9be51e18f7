package org.tanfit.rtim.shared;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.Complex;

/**
 * Evaluates {@code N = (C + D H) (A + B H)^-1} and {@code dN = (D - N B) dH (A + B H)^-1} at each point, where the
 * diagonal A, B, C and D hold the ports' {@link PortVariables}. Matrices are complex, n x n and stored by rows. They
 * are tiny and many, and a backend's would be allocated for each, so the arithmetic is written out.
 */
final class ConvertedEvaluator implements Evaluator {
    private final Evaluator model;
    private final int n;
    private final List<PortVariables> changes;
    private final int[] entries;
    private final double[] h;
    private final double[][] slopes;
    private final double[] work;
    private final double[] inverse;
    private final double[] left;
    private final double[] converted;

    /** {@code model} gives all of H at each point, and {@code entries} picks from all of N in the same order. */
    ConvertedEvaluator(Evaluator model, int n, List<PortVariables> changes, int[] entries, int parameters) {
        this.model = model;
        this.n = n;
        this.changes = changes;
        this.entries = entries;
        h = new double[model.size()];
        slopes = new double[parameters][model.size()];
        work = new double[2 * n * n];
        inverse = new double[2 * n * n];
        left = new double[2 * n * n];
        converted = new double[2 * n * n];
    }

    @Override
    public int size() {
        return 2 * entries.length;
    }

    @Override
    public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
        boolean defined = model.evaluate(theta, h, jacobian == null ? null : slopes);
        for (int point = 0; point < changes.size() / n; point++) {
            convert(point, jacobian != null);
        }
        pick(h, values);
        for (int i = 0; jacobian != null && i < slopes.length; i++) {
            pick(slopes[i], jacobian[i]);
        }
        for (int k = 0; k < size(); k++) {
            defined &= Double.isFinite(values[k]);
        }
        return defined;
    }

    /** Overwrites H and its derivatives at one point. */
    private void convert(int point, boolean derivatives) {
        int at = point * work.length;
        Arrays.fill(work, 0);
        Arrays.fill(left, 0);
        for (int i = 0; i < n; i++) {
            PortVariables port = changes.get(point * n + i);
            setDiagonal(work, i, port.a());
            setDiagonal(left, i, port.c());
            addRow(work, 2 * n * i, port.b().re(), port.b().im(), h, at + 2 * n * i);
            addRow(left, 2 * n * i, port.d().re(), port.d().im(), h, at + 2 * n * i);
        }
        invertWork();
        multiply(left, inverse, 0, converted, 0);
        System.arraycopy(converted, 0, h, at, converted.length);
        if (!derivatives) {
            return;
        }
        Arrays.fill(left, 0);
        for (int j = 0; j < n; j++) {
            PortVariables port = changes.get(point * n + j);
            setDiagonal(left, j, port.d());
            for (int k = 2 * j; k < left.length; k += 2 * n) {
                left[k] -= converted[k] * port.b().re()
                        - converted[k + 1] * port.b().im();
                left[k + 1] -= converted[k] * port.b().im()
                        + converted[k + 1] * port.b().re();
            }
        }
        for (double[] slope : slopes) {
            multiply(left, slope, at, work, 0);
            multiply(work, inverse, 0, slope, at);
        }
    }

    /** Gauss-Jordan elimination with partial pivoting. A singular matrix gives numbers that are not finite. */
    private void invertWork() {
        Arrays.fill(inverse, 0);
        for (int i = 0; i < n; i++) {
            setDiagonal(inverse, i, Complex.ONE);
        }
        for (int j = 0; j < n; j++) {
            int pivot = j;
            for (int i = j + 1; i < n; i++) {
                pivot = workSize(i, j) > workSize(pivot, j) ? i : pivot;
            }
            swapRows(work, j, pivot);
            swapRows(inverse, j, pivot);
            double size = workSize(j, j);
            double re = work[2 * (n * j + j)] / size;
            double im = work[2 * (n * j + j) + 1] / size;
            double norm = (re * re + im * im) * size;
            scaleRow(work, j, re / norm, -im / norm);
            scaleRow(inverse, j, re / norm, -im / norm);
            for (int i = 0; i < n; i++) {
                if (i != j) {
                    double factorRe = -work[2 * (n * i + j)];
                    double factorIm = -work[2 * (n * i + j) + 1];
                    addRow(work, 2 * n * i, factorRe, factorIm, work, 2 * n * j);
                    addRow(inverse, 2 * n * i, factorRe, factorIm, inverse, 2 * n * j);
                }
            }
        }
    }

    private double workSize(int i, int j) {
        return Math.abs(work[2 * (n * i + j)]) + Math.abs(work[2 * (n * i + j) + 1]);
    }

    private void setDiagonal(double[] matrix, int i, Complex value) {
        matrix[2 * (n * i + i)] = value.re();
        matrix[2 * (n * i + i) + 1] = value.im();
    }

    private void swapRows(double[] matrix, int i, int j) {
        for (int k = 0; k < 2 * n; k++) {
            double kept = matrix[2 * n * i + k];
            matrix[2 * n * i + k] = matrix[2 * n * j + k];
            matrix[2 * n * j + k] = kept;
        }
    }

    private void scaleRow(double[] matrix, int i, double re, double im) {
        for (int k = 2 * n * i; k < 2 * n * (i + 1); k += 2) {
            double old = matrix[k];
            matrix[k] = re * old - im * matrix[k + 1];
            matrix[k + 1] = re * matrix[k + 1] + im * old;
        }
    }

    private void addRow(double[] sum, int sumAt, double re, double im, double[] row, int rowAt) {
        for (int k = 0; k < 2 * n; k += 2) {
            sum[sumAt + k] += re * row[rowAt + k] - im * row[rowAt + k + 1];
            sum[sumAt + k + 1] += re * row[rowAt + k + 1] + im * row[rowAt + k];
        }
    }

    private void multiply(double[] x, double[] y, int yAt, double[] product, int productAt) {
        Arrays.fill(product, productAt, productAt + x.length, 0);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                addRow(product, productAt + 2 * n * i, x[2 * (n * i + j)], x[2 * (n * i + j) + 1], y, yAt + 2 * n * j);
            }
        }
    }

    private void pick(double[] all, double[] chosen) {
        for (int k = 0; k < entries.length; k++) {
            chosen[2 * k] = all[2 * entries[k]];
            chosen[2 * k + 1] = all[2 * entries[k] + 1];
        }
    }
}
