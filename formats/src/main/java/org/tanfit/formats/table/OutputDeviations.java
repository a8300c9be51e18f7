package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/** The columns of a transient that state the standard deviations of its outputs. */
final class OutputDeviations {
    private OutputDeviations() {}

    /**
     * Those that clearly belong to the outputs, one to each, or else none. One without a unit has that of its output.
     */
    static List<ColumnBinding> byHeading(
            List<ColumnBinding> candidates, List<ColumnBinding> bound, Consumer<String> warnings) {
        List<ColumnBinding> outputs = ofRole(Role.Y, bound);
        List<ColumnBinding> found = new ArrayList<>();
        for (ColumnBinding output : outputs) {
            List<ColumnBinding> own = candidates.stream()
                    .filter(column -> belongsTo(output, column.heading(), outputs.size() == 1))
                    .toList();
            if (own.size() == 1) {
                ColumnBinding column = own.get(0).forEntry(output.entry());
                found.add(column.heading().unit().isStated() ? column : column.withFactor(Math.abs(output.factor())));
            }
        }
        if (found.size() < outputs.size() && !candidates.isEmpty()) {
            warnings.accept(candidates.get(0).label() + " is not used, as the headings do not give each output one std;"
                    + " name " + (outputs.size() == 1 ? "it with --columns std=N" : "them with --columns std1=N,std2=N")
                    + ", or give std=none");
            return List.of();
        }
        return found;
    }

    private static boolean belongsTo(ColumnBinding output, Heading heading, boolean only) {
        String quantity = heading.quantity().replace(" ", "");
        String name = Texts.lower(output.heading().text())
                .replaceFirst("\\s*[/(\\[].*", "")
                .replaceAll("[ _]", "");
        boolean unnamed = quantity.isEmpty() || quantity.equals("y");
        boolean named = quantity.matches("y?" + output.entry()) || quantity.equals(name);
        return heading.problem().isEmpty()
                && output.function() == ColumnFunction.NONE
                && !heading.text().contains("%")
                && (unnamed ? only : named);
    }

    private static List<ColumnBinding> ofRole(Role role, List<ColumnBinding> bindings) {
        return bindings.stream().filter(binding -> binding.role() == role).toList();
    }

    /** By output and row; none if the table has no such column. A row that is not measured needs none. */
    static double[][] read(List<ColumnBinding> bindings, NumericRows rows, double[][] outputs) {
        List<ColumnBinding> columns = ofRole(Role.STD, bindings);
        double[][] deviations = new double[columns.size()][];
        for (int o = 0; o < deviations.length; o++) {
            ColumnBinding column = columns.get(o);
            if (columns.size() != outputs.length || Math.max(1, column.entry()) != o + 1) {
                throw new InputException("--columns does not give each of the " + Texts.count(outputs.length, "output")
                        + " one std; write it like std1=4,std2=5, in the order of the outputs");
            }
            deviations[o] = rows.column(bindings.indexOf(column), column);
            for (int k = 0; k < rows.size(); k++) {
                double deviation = deviations[o][k];
                if (!Double.isNaN(outputs[o][k]) && !(deviation > 0 && Double.isFinite(deviation))) {
                    throw new InputException(
                            rows.place(k),
                            "the standard deviation in " + column.label() + " is "
                                    + (Double.isNaN(deviation) ? "missing" : Numbers.format(deviation))
                                    + "; give a number above 0, or leave the column out with --columns std=none");
                }
            }
        }
        return deviations;
    }
}
