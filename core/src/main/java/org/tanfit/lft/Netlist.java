package org.tanfit.lft;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.input.InputException;
import org.tanfit.lft.netlist.Deck;
import org.tanfit.lft.netlist.Network;
import org.tanfit.lft.netlist.Terminals;

/**
 * A linear circuit in SPICE's syntax, with its outputs or its ports. It reads no file and runs nothing. Immutable.
 *
 * <pre>{@code
 * Netlist filter = Netlist.of("V1 in 0\nR1 in out\nC1 out 0 10n").output("V(out)");
 * Model model = Models.netlist(filter).parameter("R1", 10, 1e6).build();
 * }</pre>
 */
public final class Netlist {
    private final Deck deck;
    private final List<Formula> inputs;
    private final List<Formula> outputs;
    private final List<Formula> ports;

    private Netlist(Deck deck, List<Formula> inputs, List<Formula> outputs, List<Formula> ports) {
        this.deck = deck;
        this.inputs = inputs;
        this.outputs = outputs;
        this.ports = ports;
    }

    /**
     * Reads elements, one on each line, with no title.
     *
     * @throws InputException if a line is bad
     */
    public static Netlist of(String elements) {
        List<String> lines = elements.lines().toList();
        return of(
                IntStream.range(0, lines.size())
                        .mapToObj(k -> new Formula(lines.get(k), "line " + (k + 1)))
                        .toList(),
                false);
    }

    /**
     * Reads lines that have places.
     *
     * @param titled whether the first is a title, as it is in a SPICE file
     * @throws InputException if one is bad
     */
    public static Netlist of(List<Formula> lines, boolean titled) {
        return new Netlist(new Deck(lines, titled), List.of(), List.of(), List.of());
    }

    /** With this source as the next input. If none is chosen, each V and I is one; else the others are zero. */
    public Netlist input(String source) {
        return input(Formula.of(source));
    }

    /** The same for a name that has a place. */
    public Netlist input(Formula source) {
        return new Netlist(deck, with(inputs, source), outputs, ports);
    }

    /** With a further output: {@code V(node)}, {@code V(node,node)} or {@code I(element)}. */
    public Netlist output(String probe) {
        return output(Formula.of(probe));
    }

    /** The same for an output that has a place. */
    public Netlist output(Formula probe) {
        return new Netlist(deck, inputs, with(outputs, probe), ports);
    }

    /**
     * With a further port, in place of sources and outputs. The model is then compared with network parameters in their
     * own kind and reference. By itself, its H is the impedance of one port, or the S matrix of several at 50 ohms.
     */
    public Netlist port(String plus, String minus) {
        return port(Formula.of(plus), Formula.of(minus));
    }

    /** The same for nodes that have places. */
    public Netlist port(Formula plus, Formula minus) {
        return new Netlist(deck, inputs, outputs, with(ports, plus, minus));
    }

    private static List<Formula> with(List<Formula> list, Formula... more) {
        return Stream.concat(list.stream(), Arrays.stream(more)).toList();
    }

    /** The circuit in a model that declares these names. */
    Network within(Collection<String> declared) {
        return Network.of(deck, Terminals.of(deck, inputs, outputs, ports), declared);
    }
}
