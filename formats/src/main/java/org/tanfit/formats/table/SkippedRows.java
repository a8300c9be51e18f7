package org.tanfit.formats.table;

import org.jspecify.annotations.Nullable;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/** Reports skipped rows: the first few one by one, and the rest by their number. */
final class SkippedRows {
    /** Enough to show what is wrong, without burying the other warnings. */
    private static final int MOST_SHOWN = 5;

    private final ParsedContent parsed;
    private int count;
    private String firstUnshown = "";
    private @Nullable InputException first;

    SkippedRows(ParsedContent parsed) {
        this.parsed = parsed;
    }

    void add(String place, String cause) {
        if (count == 0) {
            first = new InputException(place, cause);
        }
        if (++count <= MOST_SHOWN) {
            parsed.warn(place, "skipped this row: " + cause);
        } else if (firstUnshown.isEmpty()) {
            firstUnshown = place;
        }
    }

    int count() {
        return count;
    }

    /** Refuses the file if any row was skipped. */
    void refuse(String cure) {
        if (first != null) {
            throw new InputException(first.place(), first.reason() + cure);
        }
    }

    void finish() {
        if (count > MOST_SHOWN) {
            parsed.warn(firstUnshown, "skipped " + Texts.count(count - MOST_SHOWN, "more row") + " from here on");
        }
    }
}
