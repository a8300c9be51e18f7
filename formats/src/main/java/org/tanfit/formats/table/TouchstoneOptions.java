package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;

/** The option line of a Touchstone file, such as {@code # GHz S MA R 50}, which also shows the defaults. */
record TouchstoneOptions(String unit, String parameter, String format, List<Double> references) {
    private static final List<String> UNITS = List.of("Hz", "kHz", "MHz", "GHz", "THz");
    private static final String PARAMETER = "[syzhg]";
    private static final String FORMAT = "ri|ma|db";

    /** The format's reference resistance where the option line gives none. */
    private static final double DEFAULT_OHMS = 50;

    /** Whether a line says so much that it can be no comment of a plain table. */
    static boolean isComplete(String line) {
        List<String> words = Separator.SPACE.split(line.substring(1));
        boolean distinctive = words.stream().anyMatch(word -> word.matches(FORMAT + "|r"))
                && words.stream().anyMatch(word -> word.matches(PARAMETER + "|ri|ma"));
        return distinctive && hasOnlyFields(line);
    }

    /** Whether a line in lower case has nothing but the fields of an option line. */
    static boolean hasOnlyFields(String line) {
        List<String> words = Separator.SPACE.split(line.substring(1));
        return words.stream().filter(word -> word.matches(FORMAT)).count() < 2
                && words.stream()
                        .allMatch(word -> word.matches("[kmgt]?hz|r|" + PARAMETER + "|" + FORMAT)
                                || (DecimalNotation.isNumber(word)
                                        && words.stream().anyMatch(other -> other.matches("r|ri|ma"))));
    }

    static TouchstoneOptions parse(String line) {
        String unit = "GHz";
        String parameter = "S";
        String format = "MA";
        List<Double> references = new ArrayList<>();
        for (String word : Separator.SPACE.split(Texts.lower(line.substring(1)).replace(',', '.'))) {
            Optional<String> named =
                    UNITS.stream().filter(word::equalsIgnoreCase).findFirst();
            if (named.isPresent()) {
                unit = named.get();
            } else if (word.matches(PARAMETER)) {
                parameter = word.toUpperCase(Locale.ROOT);
            } else if (word.matches(FORMAT)) {
                format = word.toUpperCase(Locale.ROOT);
            } else if (Numbers.parse(word) > 0 && Double.isFinite(Numbers.parse(word))) {
                references.add(Numbers.parse(word));
            } else if (!word.equals("r")) {
                throw new InputException(
                        Texts.quote(word) + " has no place in the option line; write it like '# GHz S MA R 50'");
            }
        }
        if (!parameter.equals("S") && references.stream().distinct().count() > 1) {
            throw new InputException(
                    "these parameters are normalised to several resistances; save them as Touchstone 2");
        }
        return new TouchstoneOptions(
                unit, parameter, format, references.isEmpty() ? List.of(DEFAULT_OHMS) : references);
    }

    double hertz() {
        return Math.pow(1000, UNITS.indexOf(unit));
    }

    boolean isHybrid() {
        return parameter.equals("H") || parameter.equals("G");
    }

    Complex value(double a, double b) {
        return ResponseBuilder.value(
                format.equals("RI") ? Role.RE : format.equals("DB") ? Role.MAG_DB : Role.MAG, a, Role.PHASE_DEG, b);
    }

    /** The factor that undoes the normalisation of version 1: impedances were divided by R, admittances multiplied. */
    double scale(int output, int input) {
        double r = references.get(0);
        return switch (parameter) {
            case "Z" -> r;
            case "Y" -> 1 / r;
            case "H" -> output != input ? 1 : output == 0 ? r : 1 / r;
            case "G" -> output != input ? 1 : output == 0 ? 1 / r : r;
            default -> 1;
        };
    }

    /** What was taken; {@code reference} is the text of that keyword, if there is one. */
    String note(boolean version2, @Nullable String reference) {
        String ohms = reference == null
                ? references.stream().map(Numbers::format).collect(Collectors.joining(" "))
                : Texts.printable(reference.strip());
        String what = parameter.equals("S")
                ? ", referred to " + ohms + " ohm"
                : version2
                        ? ", in ohms and siemens"
                        : ", turned from multiples of " + ohms + " ohm into ohms and siemens";
        return parameter + " parameters as " + format + what + "; frequencies in " + unit + "; " + parameter
                + "ij is output i, input j";
    }
}
