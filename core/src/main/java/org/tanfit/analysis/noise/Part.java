package org.tanfit.analysis.noise;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.Track;

/** A data set, or one of its curves or sweeps. */
record Part(Kind kind, int set, String name, List<Track> tracks) {
    /** The ways to divide the data, each with what to do if its parts disagree. */
    enum Kind {
        FILE("the files may not be of one system, so fit each by itself, as with --each"),
        SWEEP("the system may have changed between the sweeps, so fit each by itself"),
        CURVE("check how the model gives that output, and its unit and sign");

        final String cure;

        Kind(String cure) {
            this.cure = cure;
        }
    }

    /** What messages call a data set. */
    static String nameOf(Blocks blocks, int set) {
        String name = blocks.get(set).data().name();
        return name.isEmpty() ? "data set " + (set + 1) : name;
    }

    /** The ways in which the data divide into two or more parts: the files first, then each file's sweeps and curves. */
    static List<List<Part>> divisions(Linearisation fit) {
        List<List<Part>> divisions = new ArrayList<>();
        divisions.add(IntStream.range(0, fit.sets())
                .mapToObj(set -> new Part(Kind.FILE, set, nameOf(fit.blocks(), set), fit.tracks(set)))
                .toList());
        for (int k = 0; k < fit.sets(); k++) {
            int set = k;
            String file = " of " + nameOf(fit.blocks(), set);
            List<List<Track>> sweeps = grouped(fit.tracks(set), Track::sweep);
            divisions.add(sweeps.stream()
                    .filter(sweep -> sweeps.size() > 1)
                    .map(sweep -> new Part(
                            Kind.SWEEP,
                            set,
                            "sweep " + (sweep.get(0).sweep() + 1) + rows(fit, set, sweep) + file,
                            sweep))
                    .toList());
            divisions.add(grouped(fit.tracks(set), Track::curve).stream()
                    .map(curve -> new Part(Kind.CURVE, set, curve.get(0).curve() + file, curve))
                    .toList());
        }
        return divisions.stream().filter(parts -> parts.size() > 1).toList();
    }

    private static <K> List<List<Track>> grouped(List<Track> tracks, Function<Track, K> key) {
        Map<K, List<Track>> groups =
                tracks.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
        return List.copyOf(groups.values());
    }

    private static String rows(Linearisation fit, int set, List<Track> tracks) {
        IntSummaryStatistics rows = tracks.stream()
                .flatMapToInt(Track::all)
                .map(i -> fit.blocks().get(set).data().row(fit.number(set, i)))
                .summaryStatistics();
        return " (rows " + rows.getMin() + " to " + rows.getMax() + ")";
    }

    /** Its residuals. */
    IntStream indices() {
        return tracks.stream().flatMapToInt(Track::all);
    }
}
