package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.analysis.ExperimentDesign.Reading;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Run;

/**
 * What each frequency of a band tells about the parameters. Information is one array, with the packed matrix of each
 * scenario's {@link Yardstick} in turn; that of a design is the sum over its tones. Safe to share between threads.
 */
final class Survey {
    /** Neighbours on the grid may differ by this share. */
    private static final double SMOOTH = 0.2;

    private static final int MOST_SITES = 3000;
    private static final int FINEST = 64;
    private static final double RANK_TOLERANCE = 1e-9;

    private final Model model;
    private final Reading reading;
    private final Lattice band;
    private final LinearAlgebra algebra;
    private final Run run;
    private final List<Scenario> scenarios;
    private final List<Yardstick> yardsticks;
    private final List<Site> grid;

    /** Leaves out the scenarios in which the whole band does not determine the parameters. */
    Survey(Model model, Reading reading, Lattice band, List<Scenario> all, LinearAlgebra algebra, Run run) {
        this.model = model;
        this.reading = reading;
        this.band = band;
        this.algebra = algebra;
        this.run = run;
        List<Site> coarse = Site.of(band.grid(), model, reading, band, all, algebra, run);
        List<Site> sites = all.size() == 1 ? refined(coarse, all) : coarse;
        List<Yardstick> found = run.map(all.size(), k -> yardstick(sites, k));
        int[] kept = IntStream.range(0, all.size())
                .filter(k -> found.get(k).hidden().length == 0)
                .toArray();
        if (kept.length == 0) {
            throw undetermined(found);
        }
        scenarios = Arrays.stream(kept).mapToObj(all::get).toList();
        yardsticks = Arrays.stream(kept).mapToObj(found::get).toList();
        grid = sites.stream().map(site -> site.keeping(kept)).toList();
    }

    /** Halves the cells across which the response changes much, so that no sharp resonance is stepped over. */
    private List<Site> refined(List<Site> coarse, List<Scenario> all) {
        List<Site> sites = new ArrayList<>(coarse);
        int[] middles;
        do {
            middles = IntStream.range(1, sites.size())
                    .filter(k -> sites.get(k).place() - sites.get(k - 1).place() > FINEST
                            && sites.get(k).change(sites.get(k - 1)) > SMOOTH)
                    .map(k -> (sites.get(k).place() + sites.get(k - 1).place()) / 2)
                    .toArray();
            sites.addAll(Site.of(middles, model, reading, band, all, algebra, run));
            sites.sort(Comparator.comparingInt(Site::place));
        } while (middles.length > 0 && sites.size() < MOST_SITES && !run.shouldStop());
        return sites;
    }

    private Yardstick yardstick(List<Site> sites, int scenario) {
        List<double[]> rows = new ArrayList<>();
        for (int input = 0; input < inputs(); input++) {
            List<Complex> direction = Tone.axis(input, inputs());
            sites.forEach(site -> rows.addAll(Arrays.asList(site.jacobian(scenario, direction, reading.noise()))));
        }
        return new Yardstick(rows, algebra);
    }

    /** Names the parameters that are hidden at least half as often as the one that is hidden most. */
    private InputException undetermined(List<Yardstick> found) {
        int[] counts = new int[parameters()];
        found.forEach(yardstick -> Arrays.stream(yardstick.hidden()).forEach(i -> counts[i]++));
        int most = Arrays.stream(counts).max().orElseThrow();
        String names = IntStream.range(0, counts.length)
                .filter(i -> 2 * counts[i] >= most)
                .mapToObj(i -> model.parameters().get(i).name())
                .collect(Collectors.joining(", "));
        return new InputException("no experiment in this band determines " + names
                + "; fix a parameter, or change the band or the parameters' values");
    }

    List<Scenario> scenarios() {
        return scenarios;
    }

    List<Site> grid() {
        return grid;
    }

    int inputs() {
        return model.inputs();
    }

    int parameters() {
        return model.parameters().size();
    }

    /** The real numbers that one point gives. */
    int numbers() {
        return 2 * model.outputs() * (reading.order() + 1);
    }

    /** The length of an array of information. */
    int length() {
        return scenarios.size() * Yardstick.packed(parameters());
    }

    List<Site> sites(int[] places) {
        return Site.of(places, model, reading, band, scenarios, algebra, run.withThreads(1));
    }

    Tone tone(Site site, List<Complex> direction) {
        double[] information = new double[length()];
        for (int k = 0; k < yardsticks.size(); k++) {
            yardsticks
                    .get(k)
                    .add(site.jacobian(k, direction, reading.noise()), information, k * Yardstick.packed(parameters()));
        }
        return new Tone(site, direction, information);
    }

    double[] sum(Stream<Tone> tones) {
        double[] sum = new double[length()];
        tones.forEach(tone -> {
            for (int k = 0; k < sum.length; k++) {
                sum[k] += tone.information()[k];
            }
        });
        return sum;
    }

    /** The logarithm of the criterion of the information {@code a + b}, averaged over the scenarios. */
    double score(double[] a, double[] b) {
        int size = Yardstick.packed(parameters());
        double[] work = new double[2 * size];
        double sum = 0;
        for (int k = 0; k < yardsticks.size(); k++) {
            sum += Math.log(yardsticks.get(k).trace(a, b, k * size, work));
        }
        return sum / (2 * yardsticks.size());
    }

    double score(List<Tone> tones) {
        return score(sum(tones.stream()), new double[length()]);
    }

    /** Whether these tones determine all parameters in some scenario. */
    boolean determine(List<Tone> tones) {
        return IntStream.range(0, scenarios.size()).anyMatch(k -> {
            double[][] rows = tones.stream()
                    .flatMap(tone -> Arrays.stream(tone.site().jacobian(k, tone.direction(), reading.noise())))
                    .map(yardsticks.get(k)::transformed)
                    .toArray(double[][]::new);
            return algebra.svd(Matrix.of(rows)).rank(RANK_TOLERANCE) == parameters();
        });
    }

    boolean cancels(Tone tone) {
        return tone.site().cancels(tone.direction(), reading.noise());
    }
}
