package org.tanfit.expression;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** The elements of a circuit, with the names and the order of parameters that impedance.py gives them. */
public enum CircuitElement {
    /** A resistor. */
    R("R", "p0", Quantity.RESISTANCE),
    /** A capacitor. */
    C("C", "1/(s*p0)", Quantity.CAPACITANCE),
    /** An inductor. */
    L("L", "s*p0", Quantity.INDUCTANCE),
    /** A constant-phase element. */
    CPE("CPE", "1/(p0*s^p1)", Quantity.PSEUDO_CAPACITANCE, Quantity.EXPONENT),
    /** Warburg's element, for diffusion into a half-space. */
    W("W", "p0*sqrt(2)/sqrt(s)", Quantity.WARBURG),
    /** Diffusion through a layer with a reflecting end. */
    WO("Wo", "p0*coth(sqrt(s*p1))/sqrt(s*p1)", Quantity.RESISTANCE, Quantity.TIME),
    /** Diffusion through a layer with an absorbing end. */
    WS("Ws", "p0*tanh(sqrt(s*p1))/sqrt(s*p1)", Quantity.RESISTANCE, Quantity.TIME),
    /** Gerischer's element. */
    G("G", "p0/sqrt(1 + s*p1)", Quantity.RESISTANCE, Quantity.TIME),
    /** Gerischer's element of finite length. */
    GS("Gs", "p0*coth(p2*sqrt(1 + s*p1))/sqrt(1 + s*p1)", Quantity.RESISTANCE, Quantity.TIME, Quantity.RATIO),
    /** An inductor with a constant phase. */
    LA("La", "p0*s^p1", Quantity.PSEUDO_INDUCTANCE, Quantity.EXPONENT),
    /** A resistor beside a capacitor. */
    K("K", "p0/(1 + s*p1)", Quantity.RESISTANCE, Quantity.TIME),
    /** A resistor beside a constant-phase element. */
    ZARC("Zarc", "p0/(1 + (s*p1)^p2)", Quantity.RESISTANCE, Quantity.TIME, Quantity.EXPONENT),
    /** A porous electrode: a transmission line of a resistance and a constant-phase element. */
    TLMQ(
            "TLMQ",
            "p0*coth(sqrt(p0*p1*s^p2))/sqrt(p0*p1*s^p2)",
            Quantity.RESISTANCE,
            Quantity.PSEUDO_CAPACITANCE,
            Quantity.EXPONENT);

    /** What a parameter measures. The default bounds reach from a large battery to a paint film. */
    public enum Quantity {
        /** A resistance. */
        RESISTANCE("ohm", 1e-6, 1e13),
        /** Warburg's coefficient. */
        WARBURG("ohm/s^0.5", 1e-6, 1e13),
        /** A capacitance. */
        CAPACITANCE("F", 1e-15, 1e6),
        /** The Q of an admittance {@code Q s^a}. */
        PSEUDO_CAPACITANCE("s^a/ohm", 1e-15, 1e6),
        /** An inductance. */
        INDUCTANCE("H", 1e-12, 1e6),
        /** The L of an impedance {@code L s^a}. */
        PSEUDO_INDUCTANCE("ohm*s^a", 1e-12, 1e6),
        /** A time constant. */
        TIME("s", 1e-9, 1e9),
        /** The a of {@code s^a}. */
        EXPONENT("", 0.3, 1),
        /** A thickness over a reaction length. */
        RATIO("", 1e-3, 1e3);

        private final String unit;
        private final double min;
        private final double max;

        Quantity(String unit, double min, double max) {
            this.unit = unit;
            this.min = min;
            this.max = max;
        }

        /** The unit, or empty. */
        public String unit() {
            return unit;
        }

        /** The default lower bound. */
        public double min() {
            return min;
        }

        /** The default upper bound. */
        public double max() {
            return max;
        }
    }

    private final String symbol;

    /** In s and the parameters p0, p1 and p2. */
    private final String impedance;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Quantity> quantities;

    CircuitElement(String symbol, String impedance, Quantity... quantities) {
        this.symbol = symbol;
        this.impedance = impedance;
        this.quantities = List.of(quantities);
    }

    /**
     * The element that a name stands for, by its letters before any digit or underscore: {@code Wo1}, {@code R_SEI}. R,
     * L, C and CPE may also have a subscript in lower case, as in {@code Rct}.
     */
    public static Optional<CircuitElement> of(String name) {
        String stem = name.replaceFirst("[\\p{Nd}_].*", "");
        return Arrays.stream(values())
                .filter(element -> element.symbol.equalsIgnoreCase(stem))
                .findFirst()
                .or(() -> stem.toUpperCase(Locale.ROOT).startsWith(CPE.symbol)
                        ? Optional.of(CPE)
                        : plain(stem).filter(element -> stem.matches(".\\p{Ll}+")));
    }

    /** The resistor, inductor or capacitor whose letter a name starts with. */
    public static Optional<CircuitElement> plain(String name) {
        return List.of(R, L, C).stream()
                .filter(element -> name.regionMatches(true, 0, element.symbol, 0, 1))
                .findFirst();
    }

    /** What its names start with. */
    public String symbol() {
        return symbol;
    }

    /** What its parameters measure. */
    public List<Quantity> quantities() {
        return quantities;
    }

    /** The parameters of the element with this name: the name itself, or {@code name_0}, {@code name_1} and so on. */
    public List<String> parameterNames(String name) {
        return quantities.size() == 1
                ? List.of(name)
                : IntStream.range(0, quantities.size())
                        .mapToObj(k -> name + "_" + k)
                        .toList();
    }

    /** Its impedance for these values of its parameters. Messages about any part of it give the name. */
    public Expr impedance(String name, List<Expr> values, ExprBuilder exprs) {
        return Parser.parseAs(
                name, impedance, exprs, key -> key.equals("s") ? exprs.s() : values.get(key.charAt(1) - '0'));
    }
}
