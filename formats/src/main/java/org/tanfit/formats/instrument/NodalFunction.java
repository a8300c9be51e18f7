package org.tanfit.formats.instrument;

import java.util.Comparator;
import java.util.List;
import org.tanfit.formats.text.Texts;

/**
 * A function at a nodal degree of freedom: dataset 58 of a Universal File. The codes are those of its definition.
 *
 * @param line where it starts
 * @param type such as {@link #FREQUENCY_RESPONSE}
 * @param abscissa in hertz or seconds
 * @param values real numbers, or real and imaginary parts in turn, for the positive directions
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record NodalFunction(
        int line,
        int type,
        Dof response,
        Dof reference,
        Axis axis,
        Axis ordinate,
        Axis denominator,
        double[] abscissa,
        double[] values) {
    static final int GENERAL = 0;
    static final int TIME_RESPONSE = 1;
    static final int FREQUENCY_RESPONSE = 4;
    static final int TRANSMISSIBILITY = 5;

    /** A degree of freedom. The direction is 0 for a scalar, 1 to 3 along X, Y, Z, and 4 to 6 about them. */
    record Dof(String entity, int node, int direction) {
        static final List<String> DIRECTIONS = List.of("", " +X", " +Y", " +Z", " +RX", " +RY", " +RZ");
        static final Comparator<Dof> ORDER =
                Comparator.comparingInt(Dof::node).thenComparing(Dof::entity).thenComparingInt(Dof::direction);

        String label() {
            return "node " + node + DIRECTIONS.get(direction) + (entity.isEmpty() ? "" : " of " + Texts.quote(entity));
        }
    }

    /** What an axis measures, with its unit or an empty text. */
    record Axis(int quantity, String unit) {
        /** The codes up to this one say nothing. */
        static final int UNSPECIFIED = 1;

        static final int DISPLACEMENT = 8;
        static final int REACTION_FORCE = 9;
        static final int VELOCITY = 11;
        static final int ACCELERATION = 12;
        static final int EXCITATION_FORCE = 13;
        static final int TIME = 17;
        static final int FREQUENCY = 18;

        /** Words to follow a degree of freedom. */
        String label() {
            String name = switch (quantity) {
                case DISPLACEMENT -> ", displacement";
                case VELOCITY -> ", velocity";
                case ACCELERATION -> ", acceleration";
                case REACTION_FORCE, EXCITATION_FORCE -> ", force";
                default -> "";
            };
            return name + (unit.isEmpty() ? "" : ", in " + Texts.quote(unit));
        }
    }

    boolean isComplex() {
        return values.length > abscissa.length;
    }

    /** Whether it is a complex function of frequency of this type. */
    boolean isResponse(int wanted) {
        return type == wanted
                && isComplex()
                && (axis.quantity() == Axis.FREQUENCY || (axis.quantity() <= Axis.UNSPECIFIED && type != GENERAL));
    }

    boolean isTimeRecord() {
        return !isComplex()
                && (type == TIME_RESPONSE || type == GENERAL)
                && (axis.quantity() == Axis.TIME || (axis.quantity() <= Axis.UNSPECIFIED && type != GENERAL));
    }
}
