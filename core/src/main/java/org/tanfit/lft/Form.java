package org.tanfit.lft;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The ways to describe a system, each with the keys of its matrices. */
public enum Form {
    /** H(s) itself, as the matrix {@code H}. */
    TRANSFER_FUNCTION("H:yu", ""),
    /** An impedance such as {@code R0-p(R1,C1)}, as the 1 x 1 matrix {@code Z}. */
    CIRCUIT("Z:yu", ""),
    /** {@code E x' = A x + B u}, {@code y = C x + D u}. */
    STATE_SPACE("A:xx B:xu C:yx", "D:yu E:xx"),
    /**
     * {@code mass q'' + damping q' + stiffness q = input u}, {@code y = displacement q + velocity q' + acceleration
     * q''}.
     */
    SECOND_ORDER("mass:xx stiffness:xx input:xu", "damping:xx displacement:yx velocity:yx acceleration:yx"),
    /** The blocks of an {@link Lft}, all numeric; {@link ModelBuilder#direction} gives each P_i. */
    LFT("Axx:xx Bxu:xu Bxv:xv Cyx:yx Czx:zx", "Dyu:yu Dyv:yv Dzu:zu Dzv:zv P0:vz E:xx");

    /** A matrix of a form; {@code rows} and {@code columns} name the signals that give its size. */
    record Slot(String key, char rows, char columns, boolean required) {}

    private final String required;
    private final String optional;

    Form(String required, String optional) {
        this.required = required;
        this.optional = optional;
    }

    /** The keys of this form's matrices, the required ones first. */
    public List<String> keys() {
        return slots().stream().map(Slot::key).toList();
    }

    List<Slot> slots() {
        return Stream.concat(slots(required, true), slots(optional, false)).toList();
    }

    private static Stream<Slot> slots(String list, boolean required) {
        return Arrays.stream(list.split(" ", -1))
                .filter(slot -> !slot.isEmpty())
                .map(slot -> {
                    int colon = slot.indexOf(':');
                    return new Slot(slot.substring(0, colon), slot.charAt(colon + 1), slot.charAt(colon + 2), required);
                });
    }
}
