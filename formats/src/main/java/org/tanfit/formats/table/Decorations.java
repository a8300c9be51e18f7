package org.tanfit.formats.table;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The parts of a heading that name or describe a column, and leave its numbers what they are. */
final class Decorations {
    /** An analyser's mark of the measured trace, how a signal's size is taken, and how an axis is drawn. */
    private static final Pattern NOISE = Pattern.compile("(?i)(?<=[)\\]]) ?[-_]?data$"
            + "|(?:(?<=[(\\[/ ][mu\u03bck]?[va])[ _]?|(?<=[(\\[] ?))(?:rms|pk|peak|pp)(?=[)\\]]|$)"
            + "|[,;]? ?(?:log|lin)(?:arithmic|ear)?[ -](?:scale|sweep|spacing|spaced|axis)");

    private static final Pattern CHANNEL =
            Pattern.compile("(?i)(?<!\\p{L})(?:ch|chan|channel|tr|trc|trace)[ _]?(\\d++)");

    /** An entry as field solvers write it, such as {@code S(2,1)} or {@code S2,1}. */
    private static final Pattern ENTRY = Pattern.compile(
            "(?<![\\p{L}\\d])([SYZ])(?:\\(([1-9]), ?([1-9])\\)|(?:_|(?=\\d[,_]))([1-9])[,_]?([1-9])(?!\\d))");

    /** Symbols, and names with a number such as {@code ch1} and {@code s21}. */
    private static final Pattern SYMBOL = Pattern.compile("\\p{L}{1,2}|[vi](?:in|out)|.*\\d.*");

    private static final Set<String> WORDS =
            Set.of(("data trace channel chan measured meas measurement response resp frf"
                            + " transfer function func system plant loop open closed bode complex component signal output input"
                            + " out ratio relative rel difference lead shift unwrapped wrapped unwrap average averaged avg mean"
                            + " raw corrected calibrated smoothed simulated sim model fit fitted sample cell dut total test"
                            + " applied actual set stimulus excitation drive driving sweep source generator center centre axis"
                            + " sine voltage current force displacement velocity acceleration accel pressure spl level power"
                            + " receptance compliance mobility accelerance inertance stiffness dynamic transmissibility"
                            + " transmission reflection coefficient insertion return loss attenuation spectrum fft rms peak"
                            + " filter sensor probe main primary format formatted factor series circular cyclic exp experimental delta change")
                    .split(" "));

    /** Of those, the ones that do not even tell two quantities apart. */
    private static final Pattern NEUTRAL =
            Pattern.compile("(?: ?(?:data|measured|response|ratio|relative|difference|lead|(?:un)?wrapped))*+");

    private Decorations() {}

    /** Whether these words leave the quantity unnamed. */
    static boolean isNeutral(String quantity) {
        return NEUTRAL.matcher(quantity).matches();
    }

    /** The heading without what says nothing, and with the name of a channel or an entry as one word. */
    static String strip(String heading) {
        String plain = ENTRY.matcher(NOISE.matcher(heading).replaceAll("")).replaceAll("$1$2$3$4$5");
        return CHANNEL.matcher(plain).replaceAll("ch$1");
    }

    static boolean isChannel(String word) {
        return CHANNEL.matcher(word).matches();
    }

    /** The words of a quantity that are not known to be harmless. */
    static List<String> unknown(String quantity) {
        return Arrays.stream(quantity.split(" "))
                .filter(word -> !word.isEmpty()
                        && !WORDS.contains(word)
                        && !SYMBOL.matcher(word).matches())
                .toList();
    }
}
