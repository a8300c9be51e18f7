package org.tanfit.formats.table;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.rtim.FrequencyResponse;

/**
 * One entry of H that the user picks from a file with several, as with {@code --columns entry=21}.
 *
 * @param output counted from 1
 * @param input counted from 1
 */
record EntrySelection(int output, int input) {
    private static final Pattern FORM =
            Pattern.compile("(?i)[szyhg]?(?:([1-9])([1-9])|([1-9]\\d{0,5}):([1-9]\\d{0,5}))");

    static EntrySelection parse(String text) {
        Matcher m = FORM.matcher(text.strip());
        if (!m.matches()) {
            throw new InputException(
                    Texts.quote(text) + " is no entry; write entry=21 or entry=2:1 for output 2 and input 1");
        }
        int group = m.group(1) == null ? 3 : 1;
        return new EntrySelection(Integer.parseInt(m.group(group)), Integer.parseInt(m.group(group + 1)));
    }

    /** Keeps this entry's rows, as the response of one output to one input. */
    void apply(ParsedContent parsed) {
        if (!(parsed.experiment().orElse(null) instanceof FrequencyResponse response)) {
            throw new InputException("this is not a frequency response; leave 'entry' out of --columns");
        }
        List<Probe> all = response.rows();
        int[] rows = IntStream.range(0, all.size())
                .filter(k -> all.get(k).output() == output - 1 && all.get(k).input() == input - 1)
                .toArray();
        if (rows.length == 0) {
            throw new InputException("there are no rows for output " + output + " and input " + input
                    + "; correct 'entry' in --columns");
        }
        var kept = response.withRows(Arrays.stream(rows)
                .mapToObj(all::get)
                .map(p -> new Probe(p.s(), p.order(), 0, 0))
                .toList());
        parsed.keep(
                rows,
                response.network()
                        .map(network -> kept.withNetwork(network.entry(output - 1, input - 1)))
                        .orElse(kept));
        parsed.note("only the response of output " + output + " to input " + input + " is kept");
    }
}
