package org.tanfit.testkit;

import java.util.ArrayList;
import java.util.List;
import org.tanfit.Models;
import org.tanfit.lft.ModelBuilder;

/** Draws an electrochemical circuit of 3 to 14 parameters, which keep their default bounds. */
final class Cells {
    private static final int MOST_PARAMETERS = 14;

    /** Time constants lie within this many decades of the typical one, so neighbouring arcs often overlap. */
    private static final double SPREAD = 2.5;

    private final Draft d;
    private final int size;
    private final double ohms;
    private final double omega;
    private int elements;

    private Cells(Draft draft) {
        d = draft;
        size = d.random.nextInt(3, MOST_PARAMETERS + 1);
        // So that every value stays within the default bounds.
        ohms = d.decades(-2, 6);
        omega = d.decades(0, 4);
    }

    static ModelBuilder circuit(Draft draft) {
        return Models.circuit(new Cells(draft).series());
    }

    private int room() {
        return size - d.count();
    }

    private String series() {
        List<String> parts = new ArrayList<>(List.of(element("R", ohms * d.decades(-2, 0))));
        if (room() > 4 && d.random.nextInt(3) == 0) {
            double w = d.cover(omega * d.decades(SPREAD, SPREAD + 1));
            double alpha = exponent();
            parts.add(
                    d.random.nextInt(3) == 0
                            ? element("La", ohms / Math.pow(w, alpha), alpha)
                            : element("L", ohms / w));
        }
        if (room() > 3 && d.random.nextBoolean()) {
            parts.add(diffusion(ohms * d.decades(-0.5, 0.5), omega * d.decades(-SPREAD, -1)));
        }
        while (room() > 1) {
            parts.add(arc(omega * d.decades(-SPREAD, SPREAD), 0));
        }
        return String.join("-", parts);
    }

    /** One arc with this corner, which leaves room for so many parameters. */
    private String arc(double corner, int spare) {
        double r = ohms * d.decades(-0.5, 0.5);
        double w = d.cover(corner);
        double gamma = exponent();
        int room = room() - spare;
        return switch (d.random.nextInt(room < 3 ? 3 : room < 5 ? 9 : 14)) {
            case 0 -> "p(" + element("R", r) + "," + element("C", 1 / (r * w)) + ")";
            case 1 -> element("K", r, 1 / w);
            case 2 -> element("G", r, 1 / w);
            case 3 -> element("Zarc", r, 1 / w, gamma);
            case 4 ->
                d.random.nextBoolean()
                        ? element("Gs", r, 1 / w, d.decades(-0.3, 0.3))
                        : element("TLMQ", r, 1 / (r * Math.pow(w, gamma)), gamma);
            case 5, 6, 7, 8 -> "p(" + element("R", r) + "," + cpe(r, w) + ")";
            case 9, 10 -> "p(" + cpe(r, w) + "," + element("R", r) + "-" + diffusion(r, slower(w)) + ")";
            case 11, 12 -> "p(" + cpe(r, w) + "," + element("R", r) + "-" + arc(slower(w), spare) + ")";
            default ->
                "p(" + cpe(r, w) + "," + element("R", r) + "," + element("R", r * d.decades(0, 0.5)) + "-"
                        + element("L", Math.min(r / d.cover(slower(w)), 1e5)) + ")";
        };
    }

    private double slower(double w) {
        return Math.max(w * d.decades(-2.5, -0.7), omega * Math.pow(10, -SPREAD - 0.5));
    }

    private String diffusion(double r, double corner) {
        double w = d.cover(corner);
        return switch (d.random.nextInt(4)) {
            case 0 -> element("W", r * Math.sqrt(w / 2));
            case 1 -> element("Wo", r, 1 / w);
            case 2 -> element("Ws", r, 1 / w);
            default -> cpe(r, w);
        };
    }

    private String cpe(double r, double w) {
        double alpha = exponent();
        return element("CPE", 1 / (r * Math.pow(w, alpha)), alpha);
    }

    private double exponent() {
        return d.random.nextDouble(0.5, 1);
    }

    private String element(String symbol, double... values) {
        d.undeclared(values);
        return symbol + elements++;
    }
}
