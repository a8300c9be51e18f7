package org.tanfit.formats.table;

import java.util.Optional;
import org.tanfit.formats.table.ColumnMapping.Assignment;
import org.tanfit.formats.table.Unit.Kind;
import org.tanfit.formats.text.Texts;

/** Tells where {@code --columns} says something else than a heading. The option holds all the same. */
final class Contradictions {
    private Contradictions() {}

    static Optional<String> of(Assignment assignment, ColumnBinding binding) {
        Heading heading = binding.heading();
        Role role = binding.role();
        boolean adjusted = assignment.hasSign()
                || !Double.isNaN(assignment.factor())
                || assignment.function() != ColumnFunction.NONE;
        boolean overruled = heading.family() == role.family() && adjusted;
        String taken = "--columns takes " + binding.label() + " for " + role.key() + ", although it ";
        if (!overruled && !fits(heading.unit(), role, adjusted)) {
            return Optional.of(taken + "is in " + Texts.printable(heading.unit().text()));
        }
        if (isValue(role) && isValue(heading.family()) && heading.family() != role.family()) {
            return Optional.of(taken + "is headed as " + heading.role().key());
        }
        boolean undone = adjusted || (role == Role.MAG_DB && heading.transform().remedy() == Transform.Remedy.DECIBELS);
        return heading.transform().isNone() || undone
                ? Optional.empty()
                : Optional.of(taken + heading.transform().cause());
    }

    private static boolean isValue(Role role) {
        return role.isCartesian() || role.isPolar();
    }

    private static boolean fits(Unit unit, Role role, boolean adjusted) {
        boolean plain = adjusted || unit.factor() == 1;
        return !unit.isKnown()
                || switch (role) {
                    case FREQ_HZ -> adjusted || (unit.kind() == Kind.HERTZ && plain);
                    case OMEGA -> adjusted || (unit.kind() == Kind.ANGULAR && plain);
                    case PHASE_DEG -> unit.kind() == Kind.DEGREE && plain;
                    case PHASE_RAD -> unit.kind() == Kind.RADIAN && plain;
                    case MAG_DB -> unit.kind() == Kind.DECIBEL;
                    case RE, IM, MAG -> !unit.isAngle() && !unit.isFrequency() && unit.kind() != Kind.DECIBEL;
                    case T -> unit.kind() == Kind.SECOND;
                    default -> true;
                };
    }
}
