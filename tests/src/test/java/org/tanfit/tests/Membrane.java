package org.tanfit.tests;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.lft.Formula;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/** The matrices of a clamped grid of unit masses and springs, and its response by routes that tanfit does not take. */
public record Membrane(int length, int width) {
    public int size() {
        return length * width;
    }

    public int node(double x, double y) {
        return width * (int) (x * length) + (int) (y * width);
    }

    /** The node that takes this one's place when the two halves do. */
    public int mirror(int node) {
        return (length - 1 - node / width) * width + node % width;
    }

    public SparseMatrix mass() {
        return SparseMatrix.identity(size());
    }

    public SparseMatrix stiffness() {
        return springs(1, 1);
    }

    /** The springs of the two halves, with these values. */
    public SparseMatrix springs(double left, double right) {
        var k = SparseMatrix.builder(size(), size());
        for (int i = -1; i < length; i++) {
            for (int j = -1; j < width; j++) {
                link(k, i, j, i + 1, j, left, right);
                link(k, i, j, i, j + 1, left, right);
            }
        }
        return k.build();
    }

    private void link(SparseMatrix.Builder k, int i, int j, int p, int q, double left, double right) {
        int side = Integer.signum(i + p - (length - 1));
        double spring = side < 0 ? left : side > 0 ? right : (left + right) / 2;
        boolean from = i >= 0 && j >= 0;
        boolean to = p >= 0 && q >= 0 && p < length && q < width;
        if (from) {
            k.add(i * width + j, i * width + j, spring);
        }
        if (to) {
            k.add(p * width + q, p * width + q, spring);
        }
        if (from && to) {
            k.add(i * width + j, p * width + q, -spring).add(p * width + q, i * width + j, -spring);
        }
    }

    /** A flow along its length, by upwind differences. */
    public SparseMatrix convection() {
        var c = SparseMatrix.builder(size(), size()).add(0, 0, 1, mass());
        IntStream.range(width, size()).forEach(i -> c.add(i, i - width, -1));
        return c.build();
    }

    public FormulaMatrix inputs(int... nodes) {
        return FormulaMatrix.of(picks(nodes));
    }

    public FormulaMatrix outputs(int... nodes) {
        return FormulaMatrix.of(picks(nodes).transpose());
    }

    private SparseMatrix picks(int[] nodes) {
        var b = SparseMatrix.builder(size(), nodes.length);
        IntStream.range(0, nodes.length).forEach(k -> b.add(nodes[k], k, 1));
        return b.build();
    }

    /** Each expression times the matrix that follows it. */
    public FormulaMatrix sum(Object... pairs) {
        var sum = FormulaMatrix.builder(size(), size());
        for (int k = 0; k < pairs.length; k += 2) {
            sum.add(Formula.of((String) pairs[k]), FormulaMatrix.of((SparseMatrix) pairs[k + 1]));
        }
        return sum.build();
    }

    /** Evenly spaced frequencies up to this one, for each entry of H. */
    public static List<Probe> sweep(int points, double highest, int outputs, int inputs) {
        List<Probe> probes = new ArrayList<>();
        for (int k = 1; k <= points; k++) {
            for (int entry = 0; entry < outputs * inputs; entry++) {
                probes.add(new Probe(new Complex(0, highest * k / points), 0, entry / inputs, entry % inputs));
            }
        }
        return probes;
    }

    /** An entry of {@code (ofStiffness K + ofMass M)^-1}, as the sum over the modes, which are products of sines. */
    public Complex modalSum(Complex ofStiffness, Complex ofMass, int to, int from) {
        BiFunction<Integer, Integer, Double> shape =
                (mode, node) -> Math.sin(Math.PI * (mode / width + 1) * (node / width + 1) / (length + 1))
                        * Math.sin(Math.PI * (mode % width + 1) * (node % width + 1) / (width + 1));
        Complex sum = Complex.ZERO;
        for (int mode = 0; mode < size(); mode++) {
            double eigenvalue = 4
                    - 2 * Math.cos(Math.PI * (mode / width + 1) / (length + 1))
                    - 2 * Math.cos(Math.PI * (mode % width + 1) / (width + 1));
            double residue = 4 * shape.apply(mode, to) * shape.apply(mode, from) / (length + 1) / (width + 1);
            sum = sum.plus(
                    new Complex(residue, 0).over(ofStiffness.times(eigenvalue).plus(ofMass)));
        }
        return sum;
    }

    /** An entry of the inverse of a sum of numbers times the matrices that follow them, by EJML's real sparse LU. */
    public Complex solve(int to, int from, Object... pairs) {
        var real = SparseMatrix.builder(2 * size(), 2 * size());
        for (int k = 0; k < pairs.length; k += 2) {
            Complex factor = (Complex) pairs[k];
            SparseMatrix matrix = (SparseMatrix) pairs[k + 1];
            for (int e = 0; e < matrix.count(); e++) {
                Complex z = factor.times(matrix.value(e));
                int i = 2 * matrix.row(e);
                int j = 2 * matrix.column(e);
                real.add(i, j, z.re())
                        .add(i, j + 1, -z.im())
                        .add(i + 1, j, z.im())
                        .add(i + 1, j + 1, z.re());
            }
        }
        Matrix x = new EjmlBackend()
                .lu(real.build())
                .orElseThrow()
                .solve(Matrix.of(2 * size(), 1, (i, j) -> i == 2 * from ? 1 : 0));
        return new Complex(x.get(2 * to, 0), x.get(2 * to + 1, 0));
    }
}
