package com.example.embed;

import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Executors;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Estimate;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.solver.gradient.SearchSolver;

/** Fits a resonance on the application's own threads. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        var model = Models.transferFunction("g/(s^2 + 2*zeta*w*s + w^2)")
                .parameter("g", 0.1, 100)
                .parameter("zeta", 0.001, 1)
                .parameter("w", 1, 100)
                .build();
        // The response at g = 50, zeta = 0.1 and w = 10, to three digits.
        var data = FrequencyResponse.ofHertz(
                new double[] {0.5, 1, 1.5, 2, 3},
                new double[] {0.552, 0.792, 1.16, -0.726, -0.192},
                new double[] {-0.0385, -0.164, -1.96, -0.315, -0.0283});

        var pool = Executors.newFixedThreadPool(2);
        try {
            var run = Run.defaults().withExecutor(pool).withTimeLimit(Duration.ofMinutes(1));
            var result = Recovery.with(new SearchSolver(), new EjmlBackend())
                    .run(run)
                    .recover(model, data);
            System.out.println(result.verdict().id());
            for (Estimate estimate : result.best().estimates()) {
                System.out.printf(Locale.ROOT, "%s = %.2f%n", estimate.parameter().name(), estimate.value());
            }
            result.warnings().forEach(System.err::println);
        } finally {
            pool.shutdown();
        }
    }
}
