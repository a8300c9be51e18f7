package org.tanfit.lft;

/**
 * The text of an expression, and where it was written.
 *
 * @param text such as {@code k1 + k2}
 * @param place what messages about it start with, such as {@code model.yaml:7}; may be empty
 */
public record Formula(String text, String place) {
    /** A formula with no place. */
    public static Formula of(String text) {
        return new Formula(text, "");
    }
}
