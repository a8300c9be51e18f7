package org.tanfit.input;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;

/** Bad input. The message names the place, the cause and the cure, and can be shown to a user as it is. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** More known names than this would bury the message. */
    private static final int MOST_NAMES_LISTED = 16;

    /** Where the fault is, or empty. */
    private final String place;

    /** The cause and the cure. */
    private final String reason;

    /** A fault whose place is not known here; a caller that knows it adds it with {@link #at}. */
    public InputException(String reason) {
        this("", reason);
    }

    /** A fault at a place such as {@code model.yaml:7}. */
    public InputException(String place, String reason) {
        super(place.isEmpty() ? reason : place + ": " + reason);
        this.place = place;
        this.reason = reason;
    }

    /** Reports an unknown name, as in {@code unknown key 'mn' (did you mean 'min'?)}. */
    public static InputException unknown(String kind, String name, Collection<String> known) {
        String nearest = "";
        // A name is suggested if at most half the letters differ.
        int least = Math.max(1, name.length() / 2) + 1;
        for (String candidate : known) {
            int editDistance = editDistance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
            if (editDistance < least && editDistance < Math.max(name.length(), candidate.length())) {
                least = editDistance;
                nearest = candidate;
            }
        }
        String listed =
                String.join(", ", known.stream().limit(MOST_NAMES_LISTED).toList())
                        + (known.size() > MOST_NAMES_LISTED ? ", ..." : "");
        String cure = nearest.isEmpty() ? "use one of: " + listed : "did you mean '" + nearest + "'?";
        return new InputException(
                "unknown " + kind + " '" + name + "' (" + (known.isEmpty() ? "there are none" : cure) + ")");
    }

    /** This fault at the given place, unless it has a place already. */
    public InputException at(String where) {
        return place.isEmpty() ? new InputException(where, reason) : this;
    }

    /** Where the fault is, or empty. */
    public String place() {
        return place;
    }

    /** The message without its place. */
    public String reason() {
        return reason;
    }

    /** Levenshtein's distance. */
    private static int editDistance(String a, String b) {
        int[] row = new int[b.length() + 1];
        Arrays.setAll(row, j -> j);
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
