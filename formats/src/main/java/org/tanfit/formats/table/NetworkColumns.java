package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.tanfit.formats.text.Numbers;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NetworkParameters;
import org.tanfit.rtim.NetworkParameters.Kind;
import org.tanfit.rtim.NetworkParameters.Waves;

/** Finds whether a table holds S parameters or an admittance: by the columns that tanfit writes, or by its headings. */
final class NetworkColumns {
    private static final Pattern SYMBOL = Pattern.compile("(?:.* )?([sy])([1-9])([1-9])(?: .*)?");
    private static final Pattern SIEMENS =
            Pattern.compile(".?S|(?iu:.*(?:siemens|mho)|(?:ohm|\u03c9)\\^?-1|1/(?:ohm|\u03c9))");
    private static final Pattern NO_IMPEDANCE = Pattern.compile(
            "c|m|eps|epsilon|\u03b5|\u03c3|capacitance|permittivity|conductivity|permeability|reflection.*|gamma|\u03b3");

    /** The reference of nearly every network analyser. */
    private static final double USUAL_OHMS = 50;

    private NetworkColumns() {}

    /**
     * States the kind of the response that was read.
     *
     * @param value the first column of its values
     * @param columns the numbers of the other columns, with one for each row of the response
     */
    static void apply(ColumnBinding value, Map<Role, double[]> columns, String place, ParsedContent parsed) {
        List<Probe> rows = ((FrequencyResponse) parsed.experiment().orElseThrow()).rows();
        int ports = 1
                + rows.stream()
                        .mapToInt(row -> Math.max(row.output(), row.input()))
                        .max()
                        .orElse(0);
        double[] references = columns.get(Role.S_REF_RE);
        if (references != null) {
            double[] imaginary = columns.getOrDefault(Role.S_REF_IM, new double[rows.size()]);
            Waves waves = isSet(columns, Role.IS_POWER_WAVE) ? Waves.POWER : Waves.TRAVELLING;
            parsed.setNetwork(scattering(rows, ports, references, imaginary, waves));
        } else if (isSet(columns, Role.IS_ADMITTANCE)) {
            parsed.setNetwork(NetworkParameters.of(Kind.Y, ports));
        } else {
            byHeading(value.heading(), ports, place, parsed).ifPresent(parsed::setNetwork);
        }
    }

    private static boolean isSet(Map<Role, double[]> columns, Role flag) {
        return Arrays.stream(columns.getOrDefault(flag, new double[0])).anyMatch(x -> x != 0);
    }

    /** A row states the reference of its output's port. */
    private static NetworkParameters scattering(List<Probe> rows, int ports, double[] re, double[] im, Waves waves) {
        boolean constant =
                Arrays.stream(re).allMatch(x -> x == re[0]) && Arrays.stream(im).allMatch(x -> x == im[0]);
        Map<Double, Complex[]> byFrequency = new TreeMap<>();
        for (int k = 0; k < (constant ? 1 : rows.size()); k++) {
            var reference = new Complex(re[k], im[k]);
            ResponseBuilder.requireWithinLimit((long) ports * byFrequency.size());
            byFrequency
                    .computeIfAbsent(rows.get(k).s().im(), omega -> {
                        Complex[] all = new Complex[ports];
                        Arrays.fill(all, reference);
                        return all;
                    })[rows.get(k).output()] = reference;
        }
        List<Complex> ohms = new ArrayList<>();
        byFrequency.values().forEach(all -> ohms.addAll(List.of(all)));
        return NetworkParameters.scattering(
                byFrequency.keySet().stream().mapToDouble(omega -> omega).toArray(), ohms, waves);
    }

    private static Optional<NetworkParameters> byHeading(
            Heading heading, int ports, String place, ParsedContent parsed) {
        Matcher symbol = SYMBOL.matcher(heading.quantity());
        if (symbol.matches()) {
            int output = ports > 1 ? 0 : Integer.parseInt(symbol.group(2)) - 1;
            int input = ports > 1 ? 0 : Integer.parseInt(symbol.group(3)) - 1;
            int all = Math.max(ports, 1 + Math.max(output, input));
            if (symbol.group(1).equals("y")) {
                return Optional.of(NetworkParameters.of(Kind.Y, all).entry(output, input));
            }
            if (output == input) {
                parsed.assumeReference(
                        "the reference of the S parameters is not read from a table's comments; for a circuit it is"
                                + " taken as " + Numbers.format(USUAL_OHMS)
                                + " ohm, unless --columns has reference=OHMS");
            }
            return Optional.of(NetworkParameters.scattering(
                            DoubleStream.generate(() -> USUAL_OHMS).limit(all).toArray())
                    .entry(output, input));
        }
        boolean named = heading.quantity().matches("(ch\\d+ )?y")
                && !heading.unit().isStated()
                && heading.text().matches(".*(Y|(?i:admittance|1 ?/ ?z|z\\^-1)).*");
        if (ports == 1 && (named || SIEMENS.matcher(heading.unit().text()).matches())) {
            parsed.warn(
                    place,
                    "the values are an admittance; a circuit is turned into one, and any other model must be one");
            return Optional.of(NetworkParameters.of(Kind.Y, 1));
        }
        if (NO_IMPEDANCE.matcher(heading.quantity()).matches()) {
            parsed.remark("the values are no impedance, so the model must give this quantity and cannot be a circuit");
        }
        return Optional.empty();
    }
}
