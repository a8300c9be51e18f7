package org.tanfit.recovery;

/** The input was sound, but no usable result was reached. The message says why, and what to change. */
public final class NoResultException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** With a message that can be shown to a user as it is. */
    public NoResultException(String message) {
        super(message);
    }
}
