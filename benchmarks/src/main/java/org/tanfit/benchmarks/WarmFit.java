package org.tanfit.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.inject.Configuration;
import org.tanfit.lft.Model;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;

/**
 * The process behind {@link ReleaseTimer#fit}, which repeats a default recovery on one thread when it is told to. It
 * also runs on the release's jars, so it and {@link BenchmarkCase} may call only what was released.
 */
public final class WarmFit {
    private WarmFit() {}

    /**
     * Takes the arguments of {@link BenchmarkCase#of}. For each number on standard input it fits for that many seconds,
     * and at least once. It answers with a line of the mean time of a fit, the best cost and the best parameters.
     */
    public static void main(String[] arguments) throws IOException {
        BenchmarkCase files = BenchmarkCase.of(arguments[0], arguments[1], arguments[2]);
        Model model = files.model();
        List<Data> data = files.data();
        Configuration installed = Configuration.installed();
        Recovery recovery = Recovery.with(installed.solver(), installed.backend())
                .run(Run.defaults().withThreads(1));
        var orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String order = orders.readLine(); order != null; order = orders.readLine()) {
            double seconds = Double.parseDouble(order);
            long start = System.nanoTime();
            int fits = 0;
            Result result;
            do {
                result = recovery.recover(model, data);
                var unused = result.warnings(); // They are worked out on request, and the command asks.
                fits++;
            } while (secondsSince(start) < seconds);
            System.out.println(secondsSince(start) / fits + " " + result.best().cost() + " "
                    + Arrays.stream(result.best().theta())
                            .mapToObj(Double::toString)
                            .collect(Collectors.joining(" ")));
        }
    }

    private static double secondsSince(long start) {
        return (double) (System.nanoTime() - start) * 1e-9;
    }
}
