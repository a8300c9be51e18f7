package org.tanfit.solver.gradient.cccp;

import java.util.Arrays;
import java.util.List;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.backend.ojalgo.OjalgoBackend;
import org.tanfit.lft.Form;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.plugin.Settings;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Rtim;
import org.tanfit.solver.gradient.CccpSolver;

/** Zhou and Li's example, with the results of an independent NumPy implementation. */
final class PaperExample {
    static final List<LinearAlgebra> BACKENDS = List.of(new EjmlBackend(), new OjalgoBackend());

    static final Parameter ZETA = Parameter.of("zeta_p", 0.01, 2).withStart(1);
    static final Parameter OMEGA = Parameter.of("omega_p", 0.5, 20).withStart(10);

    static final Data VALUES = Rtim.of(
                    matrix("-0.05 4.4179 0 0; -4.4179 -0.05 0 0; 0 0 -0.05 4.5306; 0 0 -4.5306 -0.05"),
                    matrix("1 1 1 1"))
            .measured(Matrix.of(
                    new double[] {7.967780350400811, -0.816691611193392, 8.526472745367396, -1.8704053693963412}));

    static final Data DERIVATIVE = Rtim.of(
                    matrix("-0.05 4.4799 1 0; -4.4799 -0.05 0 1; 0 0 -0.05 4.4799; 0 0 -4.4799 -0.05"),
                    matrix("1 1 0 0"))
            .measured(Matrix.of(
                    new double[] {8.286541243952993, -1.3492285033656641, -9.478311833256798, -4.976275173533242}));

    static final Settings SETTINGS = CccpSolver.defaults()
            .with("step", "0.05")
            .with("tolerance", "1e-10")
            .with("max_iterations", "2500")
            .with("project", "false");

    /** A run on gamma times (1 + epsilon); the costs are the first three and the last. */
    @SuppressWarnings("ArrayRecordComponent")
    record Reference(Data exact, double[] epsilon, double[] theta, int iterations, double[] costs) {
        Data data() {
            double[] gamma = exact.values();
            Arrays.setAll(gamma, i -> gamma[i] * (1 + epsilon[i]));
            return Data.of(exact.experiment(), gamma);
        }
    }

    static final List<Reference> REFERENCES = List.of(
            new Reference(
                    VALUES,
                    new double[] {0.0, 0.0, 0.0, 0.0},
                    new double[] {0.09999747138934088, 5.000406664697384},
                    1794,
                    new double[] {4.194432568710026, 2.798151842438648, 2.145080817509608, 9.083004498326722e-09}),
            new Reference(
                    VALUES,
                    new double[] {0.019477, 0.0079221, 0.004474, -0.036647},
                    new double[] {0.0986448481331542, 4.997088704580945},
                    1772,
                    new double[] {4.284277031081007, 2.8411428967336163, 2.1755351833017422, 3.4797956106958952e-06}),
            new Reference(
                    VALUES,
                    new double[] {0.025656, -0.048425, -0.16932, 0.0001578},
                    new double[] {0.10808190767258291, 5.024454104652458},
                    1980,
                    new double[] {3.5659893312852193, 2.486811428500778, 1.9297475578648895, 0.0003271497413442456}),
            new Reference(
                    VALUES,
                    new double[] {-0.27062, -0.042597, -0.047609, 0.125},
                    new double[] {0.11547697061615449, 5.061356834520557},
                    2171,
                    new double[] {3.1038885550144437, 2.2278454884247036, 1.7460376568126024, 0.0006944561044070928}),
            new Reference(
                    VALUES,
                    new double[] {0.087601, -0.2881, 0.18755, 0.054091},
                    new double[] {0.08690633670476453, 4.951709571368434},
                    1530,
                    new double[] {5.525714495851033, 3.3758016562396933, 2.5695260833954223, 3.737843599609728e-05}),
            new Reference(
                    DERIVATIVE,
                    new double[] {0.0, 0.0, 0.0, 0.0},
                    new double[] {0.10000237425655109, 5.000311271967475},
                    1381,
                    new double[] {6.7105098536261085, 3.549599588842251, 2.7923528977061016, 6.979530032875795e-09}),
            new Reference(
                    DERIVATIVE,
                    new double[] {0.019477, 0.0079221, 0.004474, -0.036647},
                    new double[] {0.10180850309470361, 5.000136557323197},
                    1375,
                    new double[] {6.753753406270603, 3.564334065754078, 2.8104765906091735, 2.206742869095054e-05}),
            new Reference(
                    DERIVATIVE,
                    new double[] {0.025656, -0.048425, -0.16932, 0.0001578},
                    new double[] {0.10015792366563278, 5.059112020217209},
                    1489,
                    new double[] {5.910622685808015, 3.259212034850211, 2.507481448458646, 0.00034242816701271993}),
            new Reference(
                    DERIVATIVE,
                    new double[] {-0.27062, -0.042597, -0.047609, 0.125},
                    new double[] {0.08507244309185322, 4.9738010626772615},
                    1552,
                    new double[] {5.512492015583722, 3.1950196872002694, 2.432024769640753, 0.0026793299461662988}),
            new Reference(
                    DERIVATIVE,
                    new double[] {0.087601, -0.2881, 0.18755, 0.054091},
                    new double[] {0.10070295619407739, 4.9454400609507845},
                    1228,
                    new double[] {8.412908966982268, 4.089436062152584, 3.3988499427678818, 0.00029484605582795736}));

    private PaperExample() {}

    static Model lft(Parameter zeta, Parameter omega) {
        return new ModelBuilder(Form.LFT)
                .parameter(zeta)
                .parameter(omega)
                .matrix("Axx", formulas("-3 1 0 0; 0 -5 0 0; 0 0 0 1; -1 1 0 0"))
                .matrix("Bxu", formulas("0; 6; 0; 0"))
                .matrix("Bxv", formulas("0 0; 0 0; 0 0; 1 0"))
                .matrix("Cyx", formulas("-1 1 64 3.2"))
                .matrix("Dyv", formulas("1 0"))
                .matrix("Czx", formulas("0 0 0 -2; 0 0 0 0; 0 0 -1 0"))
                .matrix("Dzv", formulas("0 0; 0 1; 0 0"))
                .direction("zeta_p", formulas("0 0 0; 1 0 0"))
                .direction("omega_p", formulas("0 1 0; 0 0 1"))
                .build();
    }

    /** Rows are parted by semicolons, and entries by spaces. */
    static FormulaMatrix formulas(String text) {
        return FormulaMatrix.of(cells(text));
    }

    static Matrix matrix(String text) {
        String[][] cells = cells(text);
        return Matrix.of(cells.length, cells[0].length, (i, j) -> Double.parseDouble(cells[i][j]));
    }

    private static String[][] cells(String text) {
        return Arrays.stream(text.split("; ", -1))
                .map(row -> row.split(" ", -1))
                .toArray(String[][]::new);
    }
}
