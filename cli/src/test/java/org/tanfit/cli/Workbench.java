package org.tanfit.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.io.TempDir;
import org.tanfit.linalg.Complex;

/** A folder with small models, and data from closed forms. */
abstract class Workbench {
    static final String LAG =
            "parameters: {g: {min: 0.01, max: 100, unit: V}, a: [0.1, 1000]}\ntransfer_function: g/(s + a)\n";
    /** A dose that is absorbed and then eliminated. The rates can change places if the volume follows. */
    static final String FLIP_FLOP =
            "parameters: {a: [0.1, 100], b: [0.1, 100], V: [0.01, 1e3]}\ntransfer_function: a/(V*(s + a)*(s + b))\n";

    static final String TWO_LAGS =
            "parameters: {a: [0.1, 1000], b: [0.1, 1000]}\ntransfer_function: 1/((s + a)*(s + b))\n";

    @TempDir
    Path folder;

    Path file(String name, String text) {
        try {
            Path path = folder.resolve(name);
            Files.createDirectories(path.getParent());
            return Files.writeString(path, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Path model(String text) {
        return file("model.yaml", text);
    }

    /** g / (s + a) at s = j omega. */
    static DoubleFunction<Complex> lag(double g, double a) {
        return omega -> new Complex(g, 0).over(new Complex(a, omega));
    }

    static DoubleFunction<Complex> lags(double... poles) {
        return omega ->
                Arrays.stream(poles).mapToObj(a -> lag(1, a).apply(omega)).reduce(Complex.ONE, Complex::times);
    }

    /** 25 rows from 0.1 to 100 rad/s, with relative noise. */
    static String table(DoubleFunction<Complex> response, double noise) {
        Random random = new Random(5);
        StringBuilder rows = new StringBuilder("omega,re,im\n");
        for (int k = 0; k <= 24; k++) {
            double omega = Math.pow(10, k / 8.0 - 1);
            Complex h = response.apply(omega);
            h = h.plus(new Complex(random.nextGaussian(), random.nextGaussian()).times(noise * h.abs()));
            rows.append(omega + "," + h.re() + "," + h.im() + "\n");
        }
        return rows.toString();
    }

    /** Data with 0.1 % of noise. */
    Path data(String name, DoubleFunction<Complex> response) {
        return file(name, table(response, 1e-3));
    }

    /** The data of {@link #LAG} at g = 2 and a = 3. */
    Path lagData() {
        return data("lag.csv", lag(2, 3));
    }
}
