package org.tanfit.testkit;

import java.util.ArrayList;
import java.util.List;
import org.tanfit.Models;
import org.tanfit.lft.Formula;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.ModelBuilder;

/** Draws the equations of each family of random problem. */
final class Structures {
    private Structures() {}

    static ModelBuilder transferFunction(Draft d) {
        return Models.transferFunction(
                switch (d.random.nextInt(3)) {
                    case 0 -> factors(d);
                    case 1 -> modes(d);
                    default -> polynomials(d);
                });
    }

    static ModelBuilder circuit(Draft d) {
        double ohms = d.decades(-2, 8);
        List<String> series = new ArrayList<>(List.of(branch(d, ohms)));
        while (d.room() > 1) {
            series.add(branch(d, ohms));
        }
        if (d.room() == 1) {
            series.add(
                    d.random.nextBoolean()
                            ? d.positive("R", ohms * d.decades(-1, 0))
                            : d.positive("L", ohms / d.corner(2)));
        }
        return Models.circuit(String.join("-", series));
    }

    private static String branch(Draft d, double ohms) {
        double r = ohms * d.decades(-0.5, 0.5);
        double w = d.corner(2);
        String capacitor = d.positive("C", 1 / (r * w));
        return switch (d.random.nextInt(d.room() < 2 ? 1 : d.room() < 3 ? 4 : 6)) {
            case 0, 1 -> "p(" + d.positive("R", r) + "," + capacitor + ")";
            case 2 -> "p(" + d.positive("R", r * d.quality()) + "," + d.positive("L", r / w) + "," + capacitor + ")";
            case 3 -> "p(" + d.positive("R", r / d.quality()) + "-" + d.positive("L", r / w) + "," + capacitor + ")";
            default -> "p(" + capacitor + "," + d.positive("R", r) + "-" + branch(d, ohms) + ")";
        };
    }

    static ModelBuilder compartments(Draft d) {
        int n = (d.size + 1) / 2;
        boolean star = d.random.nextBoolean();
        var a = FormulaMatrix.builder(n, n).add(0, 0, Formula.of("-" + d.positive("k", d.corner(1))));
        for (int i = 1; i < n; i++) {
            int other = star ? 0 : i - 1;
            for (int[] flow : new int[][] {{other, i}, {i, other}}) {
                String rate = d.positive("k", d.corner(1));
                a.add(flow[0], flow[0], Formula.of("-" + rate)).add(flow[1], flow[0], Formula.of(rate));
            }
        }
        String dose = d.room() > 0 ? "1/" + d.positive("V", d.decades(-3, 3)) : "1";
        return Models.stateSpace(
                a.build(),
                FormulaMatrix.builder(n, 1).add(0, 0, Formula.of(dose)).build(),
                sensors(d, n, 0));
    }

    static ModelBuilder ladder(Draft d) {
        int n = d.size / 2;
        double kelvinsPerWatt = d.decades(-2, 2);
        double growth = d.decades(0, 1);
        var a = FormulaMatrix.builder(n, n);
        var b = FormulaMatrix.builder(n, 1);
        String before = "";
        for (int i = 0; i < n; i++) {
            double r = kelvinsPerWatt * d.decades(-0.5, 0.5);
            String c = d.positive("C", 1 / (r * d.cover(d.omega * d.decades(-0.3, 0.3) / Math.pow(growth, i))));
            String after = d.positive("R", r);
            a.add(i, i, Formula.of("-1/(" + after + "*" + c + ")"));
            if (i + 1 < n) {
                a.add(i, i + 1, Formula.of("1/(" + after + "*" + c + ")"));
            }
            if (i > 0) {
                a.add(i, i, Formula.of("-1/(" + before + "*" + c + ")"))
                        .add(i, i - 1, Formula.of("1/(" + before + "*" + c + ")"));
            } else {
                b.add(0, 0, Formula.of("1/" + c));
            }
            before = after;
        }
        return Models.stateSpace(a.build(), b.build(), sensors(d, n, 0));
    }

    /** A dead time, an echo, or a dead time within a control loop. */
    static ModelBuilder delayed(Draft d) {
        String plant = d.random.nextInt(4) == 0 && d.size > 2 ? modes(d) : factors(d);
        return switch (d.random.nextInt(5)) {
            case 0 ->
                Models.transferFunction("(" + plant + ")*(1+" + d.add("r", d.random.nextDouble(0.1, 0.9), -1, 1)
                        + "*exp(-s*" + d.delay() + "))");
            case 1 ->
                Models.transferFunction(
                                "(" + plant + ")*x/(1+" + d.add("r", d.random.nextDouble(0.1, 0.9), 0, 1) + "*x)")
                        .definition("x", "exp(-s*" + d.delay() + ")");
            case 2 -> Models.transferFunction("(" + plant + ")*exp(-s*" + d.delay() + ")");
            default -> Models.transferFunction(plant).inputDelay(d.delay());
        };
    }

    /** With {@code hysteretic}, each spring has a loss factor in place of a damper. */
    static ModelBuilder chain(Draft d, boolean hysteretic) {
        int unknownsPerMass = d.random.nextInt(1, Math.min(3, d.size) + 1);
        int n = d.size / unknownsPerMass;
        double kilograms = d.decades(-6, 4);
        var mass = FormulaMatrix.builder(n, n);
        var damping = FormulaMatrix.builder(n, n);
        var stiffness = FormulaMatrix.builder(n, n);
        for (int i = 0; i < n; i++) {
            double m = kilograms * d.decades(-0.2, 0.2);
            double w = d.omega * d.decades(-0.3, 0.3);
            d.cover(n == 1 ? w : 2 * w);
            d.cover(w / n);
            double c = m * w / d.quality();
            String spring = d.positive("k", m * w * w);
            double loss = hysteretic ? c / (m * w) : c;
            String damper = unknownsPerMass > 1 ? d.positive(hysteretic ? "eta" : "c", loss) : Double.toString(loss);
            join(stiffness, i, hysteretic ? spring + "*(1+j*" + damper + ")" : spring);
            join(damping, i, hysteretic ? "0" : damper);
            mass.add(i, i, Formula.of(unknownsPerMass > 2 ? d.positive("m", m) : Double.toString(m)));
        }
        return Models.secondOrder(
                        mass.build(),
                        damping.build(),
                        stiffness.build(),
                        FormulaMatrix.builder(n, 1)
                                .add(n - 1, 0, Formula.of("1"))
                                .build())
                .matrix(
                        List.of("displacement", "velocity", "acceleration").get(d.random.nextInt(3)),
                        sensors(d, n, n - 1));
    }

    private static void join(FormulaMatrix.Builder matrix, int i, String element) {
        matrix.add(i, i, Formula.of(element));
        if (i > 0) {
            matrix.add(i - 1, i - 1, Formula.of(element))
                    .add(i, i - 1, Formula.of("-" + element))
                    .add(i - 1, i, Formula.of("-" + element));
        }
    }

    /** The driven state, and sometimes a second one. */
    private static FormulaMatrix sensors(Draft d, int n, int driven) {
        boolean two = n > 1 && d.random.nextBoolean();
        var c = FormulaMatrix.builder(two ? 2 : 1, n).add(0, driven, Formula.of("1"));
        return two
                ? c.add(1, (driven + d.random.nextInt(1, n)) % n, Formula.of("1"))
                        .build()
                : c.build();
    }

    private static String factors(Draft d) {
        double gain = d.decades(-6, 6);
        StringBuilder text = new StringBuilder(d.random.nextBoolean() ? d.positive("g", gain) : d.signed("g", -gain));
        while (d.room() > 0) {
            text.append(d.count() > 1 && d.random.nextInt(3) == 0 ? "*" : "/");
            if (d.room() > 1 && d.random.nextBoolean()) {
                String w = d.positive("w", d.corner(1));
                text.append("((s/" + w + ")^2+s/(" + w + "*" + d.positive("Q", d.quality()) + ")+1)");
            } else {
                text.append("(" + d.positive("T", 1 / d.corner(1.5)) + "*s+1)");
            }
        }
        return text.toString();
    }

    private static String modes(Draft d) {
        double gain = d.decades(-6, 6);
        List<String> terms = new ArrayList<>();
        while (d.room() > 0) {
            double residue = gain * d.decades(-0.5, 0.5) * (d.random.nextBoolean() ? 1 : -1);
            if (d.room() > 2) {
                double omega = d.corner(0.5);
                String w = d.positive("w", omega);
                terms.add(d.signed("g", residue * omega * omega) + "/(s^2+2*" + d.positive("zeta", 0.5 / d.quality())
                        + "*" + w + "*s+" + w + "^2)");
            } else {
                terms.add(
                        d.room() == 2
                                ? d.signed("g", residue) + "/(" + d.positive("T", 1 / d.corner(0.5)) + "*s+1)"
                                : d.signed("d", residue));
            }
        }
        return String.join("+", terms);
    }

    private static String polynomials(Draft d) {
        int order = (d.size + 1) / 2;
        double[] denominator = polynomial(d, order);
        double[] numerator = polynomial(d, d.size - order - 1);
        StringBuilder text = new StringBuilder("(0");
        for (int k = 0; k < numerator.length; k++) {
            text.append("+" + (d.random.nextBoolean() ? d.signed("b", numerator[k]) : d.positive("b", numerator[k]))
                    + "*x^" + k);
        }
        text.append(")/(1");
        for (int k = 1; k <= order; k++) {
            text.append("+" + d.positive("a", denominator[k]) + "*x^" + k);
        }
        return text.append(")").toString().replace("x", "(s/" + d.omega + ")");
    }

    /** The coefficients of a stable polynomial in s / omega whose constant term is 1. */
    private static double[] polynomial(Draft d, int degree) {
        double[] c = new double[degree + 1];
        c[0] = 1;
        int reached = 0;
        while (reached < degree) {
            double t = d.omega / d.corner(0.7);
            boolean pair = degree - reached > 1 && d.random.nextBoolean();
            double linear = pair ? t / d.quality() : t;
            reached += pair ? 2 : 1;
            for (int k = reached; k > 0; k--) {
                c[k] += linear * c[k - 1] + (pair && k > 1 ? t * t * c[k - 2] : 0);
            }
        }
        return c;
    }
}
