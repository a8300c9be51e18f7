package org.tanfit.rtim.steadystate;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The discrete Fourier transform {@code X_k = sum(x_j exp(-2 pi i j k / n))} of real signals of one length n, in O(n
 * log n) for any n. A power of two takes the radix-2 method of Cooley and Tukey (1965); any other length becomes a
 * convolution with a chirp (Bluestein, 1970).
 */
final class Fft {
    private final int n;
    private final int padded;
    private final double[][] twiddles;
    private final double[][] chirp;
    private final double[][] kernel;

    Fft(int n) {
        this.n = n;
        padded = Integer.bitCount(n) == 1 ? n : 2 * Integer.highestOneBit(2 * n - 1);
        twiddles = phasors(padded / 2, k -> -2 * Math.PI * k / padded);
        chirp = phasors(padded == n ? 0 : n, k -> -Math.PI * (double) ((long) k * k % (2L * n)) / n);
        kernel = new double[2][padded == n ? 0 : padded];
        if (padded != n) {
            for (int k = 0; k < n; k++) {
                kernel[0][k] = kernel[0][(padded - k) % padded] = chirp[0][k] / padded;
                kernel[1][k] = kernel[1][(padded - k) % padded] = -chirp[1][k] / padded;
            }
            radix2(kernel[0], kernel[1]);
        }
    }

    private static double[][] phasors(int count, IntToDoubleFunction angle) {
        double[][] table = new double[2][count];
        Arrays.setAll(table[0], k -> Math.cos(angle.applyAsDouble(k)));
        Arrays.setAll(table[1], k -> Math.sin(angle.applyAsDouble(k)));
        return table;
    }

    /** The real and the imaginary parts of the amplitudes {@code 2 X_k / n} below half the rate, from k = 0. */
    double[][] amplitudes(double[] signal) {
        double[] re = Arrays.copyOf(signal, padded);
        double[] im = new double[padded];
        if (padded == n) {
            radix2(re, im);
        } else {
            multiply(re, im, chirp);
            radix2(re, im);
            multiply(re, im, kernel);
            // With its two parts exchanged, the transform is its own inverse.
            radix2(/* first= */ im, /* second= */ re);
            multiply(re, im, chirp);
        }
        double[][] lines = new double[2][(n + 1) / 2];
        Arrays.setAll(lines[0], k -> 2 * re[k] / n);
        Arrays.setAll(lines[1], k -> 2 * im[k] / n);
        return lines;
    }

    private static void multiply(double[] re, double[] im, double[][] factor) {
        for (int k = 0; k < factor[0].length; k++) {
            double real = re[k] * factor[0][k] - im[k] * factor[1][k];
            im[k] = re[k] * factor[1][k] + im[k] * factor[0][k];
            re[k] = real;
        }
    }

    /** The transform of {@code first + i second} in place, by radix 2. */
    private void radix2(double[] first, double[] second) {
        int shift = Integer.numberOfLeadingZeros(padded) + 1;
        for (int k = 0; k < padded; k++) {
            int mirror = Integer.reverse(k) >>> shift;
            if (mirror > k) {
                swap(first, k, mirror);
                swap(second, k, mirror);
            }
        }
        for (int half = 1; half < padded; half *= 2) {
            int stride = padded / (2 * half);
            for (int start = 0; start < padded; start += 2 * half) {
                for (int k = 0; k < half; k++) {
                    int low = start + k;
                    int high = low + half;
                    double re = first[high] * twiddles[0][k * stride] - second[high] * twiddles[1][k * stride];
                    double im = first[high] * twiddles[1][k * stride] + second[high] * twiddles[0][k * stride];
                    first[high] = first[low] - re;
                    second[high] = second[low] - im;
                    first[low] += re;
                    second[low] += im;
                }
            }
        }
    }

    private static void swap(double[] x, int i, int j) {
        double kept = x[i];
        x[i] = x[j];
        x[j] = kept;
    }
}
