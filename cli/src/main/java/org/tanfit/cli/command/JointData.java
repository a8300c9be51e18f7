package org.tanfit.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.tanfit.cli.option.FileNames;
import org.tanfit.cli.option.ReportOption;
import org.tanfit.cli.output.Destination;
import org.tanfit.input.InputException;

/** Reads the files that are to be fitted together. */
final class JointData {
    private JointData() {}

    /** Each file once, and none that an output would replace. */
    static <T> List<T> read(FileNames names, Destination destination, ReportOption report, Function<String, T> reader)
            throws IOException {
        List<T> data = new ArrayList<>();
        Set<Path> seen = new HashSet<>();
        names.forEach(name -> {
            destination.requireNot(name);
            report.requireNot(name);
            if (!seen.add(FileNames.realPath(name))) {
                throw new InputException(
                        name, "this file is given twice, which would make the errors too small; name it once");
            }
            data.add(reader.apply(name));
            return true;
        });
        return data;
    }
}
