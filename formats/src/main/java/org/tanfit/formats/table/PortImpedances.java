package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.NetworkParameters;
import org.tanfit.rtim.NetworkParameters.Waves;

/**
 * The references that field solvers such as HFSS state in a Touchstone file's comments, once for each frequency: a
 * complex number for each port or a whole matrix, which may go on over further comments.
 */
final class PortImpedances {
    private static final Pattern START = Pattern.compile("(?i)\\s*+port\\s*+impedances?\\s*+[:=]?\\s*+([-+.\\d].*)");
    private static final Pattern DEFINITION = Pattern.compile("(?i).*s-parameter uses the (power|pseudo) definition.*");

    /** Ports whose mutual impedance is below this share of their own count as uncoupled. */
    private static final double UNCOUPLED = 1e-6;

    private double[] numbers = new double[2];
    private int size;
    private int comments;
    private boolean open;
    private Waves waves = Waves.TRAVELLING;

    /** Takes the text after a line's {@code !}, which is empty if it has none. */
    void take(String comment) {
        Matcher start = START.matcher(comment);
        boolean starts = start.matches();
        if (starts || open) {
            double[] found =
                    Separator.SPACE
                            .split((starts ? start.group(1) : comment).replaceFirst("(?i)ohms?\\s*+$", ""))
                            .stream()
                            .mapToDouble(word -> Numbers.parse(word.replace(',', '.')))
                            .toArray();
            open = found.length > 0 && Double.isFinite(found[0]);
            comments += starts ? 1 : 0;
            if (open) {
                add(found);
            }
        }
        Matcher definition = DEFINITION.matcher(size == 0 ? comment : "");
        if (definition.matches()) {
            waves = Texts.lower(definition.group(1)).equals("power") ? Waves.POWER : Waves.PSEUDO;
        }
    }

    private void add(double[] more) {
        Limits.require(
                (long) size + more.length,
                2 * Limits.RESPONSE_ROWS,
                "numbers for port impedances",
                "keep fewer frequencies");
        if (size + more.length > numbers.length) {
            numbers = Arrays.copyOf(numbers, 2 * (size + more.length));
        }
        System.arraycopy(more, 0, numbers, size, more.length);
        size += more.length;
    }

    boolean isEmpty() {
        return comments == 0;
    }

    /** The S parameters with these references; empty unless they give one to each port at each frequency. */
    Optional<NetworkParameters> network(double[] omega, int ports) {
        int each = size / comments;
        boolean real = each == ports;
        boolean matrix = each == 2L * ports * ports;
        if ((comments != 1 && comments != omega.length)
                || size % comments != 0
                || !(real || matrix || each == 2 * ports)
                || !Arrays.stream(numbers).allMatch(Double::isFinite)) {
            return Optional.empty();
        }
        List<Complex> ohms = new ArrayList<>();
        for (int k = 0; k < comments * ports; k++) {
            int at = real ? k : matrix ? 2 * (k * ports + k % ports) : 2 * k;
            var own = new Complex(numbers[at], real ? 0 : numbers[at + 1]);
            for (int j = 2 * k * ports; matrix && j < 2 * (k + 1) * ports; j += 2) {
                if (j != at && Math.hypot(numbers[j], numbers[j + 1]) > UNCOUPLED * own.abs()) {
                    return Optional.empty();
                }
            }
            ohms.add(own);
        }
        return Optional.of(NetworkParameters.scattering(Arrays.copyOf(omega, comments), ohms, waves));
    }
}
