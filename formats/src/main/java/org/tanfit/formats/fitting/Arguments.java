package org.tanfit.formats.fitting;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.tanfit.analysis.Interval;
import org.tanfit.analysis.Perturbation;
import org.tanfit.input.InputException;
import org.tanfit.rtim.NoiseModel;

/** Parses the values of options. The exceptions name no option; {@link #at} adds it. */
public final class Arguments {
    private Arguments() {}

    /** Runs a step, giving any fault in it the place, such as the name of an option. */
    public static <T> T at(String place, Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException e) {
            throw e.at(place);
        }
    }

    /** A finite decimal number. Java's own parser would take "10f" for 10, not for ten femto. */
    public static double number(String text) {
        try {
            double value = new BigDecimal(text.strip().replace('\u2212', '-')).doubleValue();
            if (Double.isFinite(value)) {
                return value;
            }
        } catch (NumberFormatException e) {
            // Reported below.
        }
        throw new InputException("'" + text + "' is not a finite number; write one such as 4.7e-6, without a unit");
    }

    /** A number above zero. */
    static double positive(String text) {
        double value = number(text);
        if (value <= 0) {
            throw new InputException("'" + text + "' is not above 0; give a larger number");
        }
        return value;
    }

    /** The word true or false. */
    static boolean truth(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw new InputException("'" + text + "' is neither true nor false; write one of them");
        };
    }

    /** A whole number within limits. */
    public static long whole(String text, long least, long most) {
        try {
            long value = Long.parseLong(text.strip());
            if (value >= least && value <= most) {
                return value;
            }
        } catch (NumberFormatException e) {
            // Reported below.
        }
        throw new InputException("'" + text + "' is not a whole number"
                + (least == Long.MIN_VALUE ? "; give one" : " from " + least + " to " + most + "; give one"));
    }

    /** The two sides of a separator. {@code form} shows what is wanted, as in "NAME=VALUE". */
    public static Map.Entry<String, String> pair(String text, char separator, String form) {
        int at = text.indexOf(separator);
        if (at < 0) {
            throw new InputException("'" + text + "' has no '" + separator + "'; write " + form);
        }
        return Map.entry(text.substring(0, at).strip(), text.substring(at + 1).strip());
    }

    /** Lists such as {@code a=1,b=2}, in their order. */
    public static Map<String, Double> assignments(List<String> lists) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String list : lists) {
            for (String item : list.split(",", -1)) {
                var pair = pair(item, '=', "NAME=VALUE,NAME=VALUE with decimal points");
                if (values.put(pair.getKey(), number(pair.getValue())) != null) {
                    throw new InputException("'" + pair.getKey() + "' is given twice; remove one");
                }
            }
        }
        return values;
    }

    /** {@code LO:HI}. A missing end is open. */
    public static Interval band(String text) {
        var ends = pair(text, ':', "LO:HI, as in 10:2e3");
        double low = ends.getKey().isEmpty() ? 0 : number(ends.getKey());
        double high = ends.getValue().isEmpty() ? Double.POSITIVE_INFINITY : number(ends.getValue());
        if (low < 0 || low > high) {
            throw new InputException("'" + text + "' is no band; give LO:HI with 0 <= LO <= HI");
        }
        return new Interval(low, high);
    }

    /** The name of a noise model. */
    public static NoiseModel noise(String text) {
        List<String> names = Arrays.stream(NoiseModel.values())
                .map(model -> model.name().toLowerCase(Locale.ROOT))
                .toList();
        if (!names.contains(text)) {
            throw InputException.unknown("noise model", text, names);
        }
        return NoiseModel.valueOf(text.toUpperCase(Locale.ROOT));
    }

    /** {@code KIND:LEVEL}. */
    public static Perturbation perturbation(String text) {
        var pair = pair(text, ':', "KIND:LEVEL, as in relative:0.01");
        return Perturbation.of(noise(pair.getKey()), number(pair.getValue()));
    }
}
