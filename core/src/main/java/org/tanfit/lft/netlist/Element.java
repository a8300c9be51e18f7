package org.tanfit.lft.netlist;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One element of a netlist, as it was written.
 *
 * @param nodes in lower case, with {@link #GROUND} for each name of the ground
 * @param references the inductors that a K couples, or the source whose current controls an F or an H
 * @param values the text of each value by its key in lower case, which is {@link #MAIN} for the one after the nodes
 */
record Element(
        Kind kind, String name, List<String> nodes, List<String> references, Map<String, String> values, String place) {
    static final String GROUND = "0";
    static final String MAIN = "";

    /** The keys of a line's impedance and delay, of a series resistance, and of a source's AC amplitude. */
    static final String Z0 = "z0";

    static final String DELAY = "td";
    static final String SERIES = "rser";
    static final String AC = "ac";

    /** SPICE's letters, each with its number of nodes and an example. */
    enum Kind {
        R(2, "R1 a b 10k"),
        L(2, "L1 a b 10u"),
        C(2, "C1 a b 10n"),
        K(0, "K1 L1 L2 0.9"),
        V(2, "V1 in 0"),
        I(2, "I1 0 in"),
        E(4, "E1 out 0 plus minus 1e5"),
        F(2, "F1 out 0 V1 100"),
        G(4, "G1 out 0 plus minus 1m"),
        H(2, "H1 out 0 V1 1k"),
        T(4, "T1 a 0 b 0 Z0=50 TD=1n");

        final int nodes;
        final String example;

        Kind(int nodes, String example) {
            this.nodes = nodes;
            this.example = example;
        }

        boolean isSource() {
            return this == V || this == I;
        }

        boolean isControlled() {
            return this == E || this == F || this == G || this == H;
        }

        /** Whether it is an R, an L or a C. */
        boolean isLumped() {
            return this == R || this == L || this == C;
        }
    }

    /** SPICE ignores the case of names. */
    static String fold(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** The one spelling of a node's name. */
    static String node(String name) {
        return fold(name).equals("gnd") ? GROUND : fold(name);
    }

    String key() {
        return fold(name);
    }
}
