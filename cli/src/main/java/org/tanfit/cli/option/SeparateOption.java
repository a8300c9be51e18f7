package org.tanfit.cli.option;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tanfit.Models;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.fitting.Arguments;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.rtim.Data;
import picocli.CommandLine.Option;

/** The parameters that differ between the files of one fit. */
public final class SeparateOption {
    private static final String NAME = "--separate";

    @Option(
            names = NAME,
            paramLabel = "NAME",
            split = ",",
            description =
                    "Give each file its own value of these parameters, named R1[1], R1[2], ...; the others are shared.")
    List<String> names = new ArrayList<>();

    /** Refuses a bad name, or a batch, before any file is read. */
    public void validate(Model model, boolean batch) {
        if (batch && !names.isEmpty()) {
            throw new InputException(
                    NAME, "in a batch every parameter is separate already; leave out --each, or " + NAME);
        }
        var unused = separated(model, 1);
    }

    /** The model for these files. It says which file has which number, as a folder or a list does not show that. */
    public Model apply(Model model, List<Data> data, Terminal terminal) {
        Model separated = separated(model, data.size());
        if (!names.isEmpty()) {
            terminal.note("the files are "
                    + IntStream.range(0, data.size())
                            .mapToObj(k -> "[" + (k + 1) + "] " + data.get(k).name())
                            .collect(Collectors.joining(", ")));
        }
        return separated;
    }

    private Model separated(Model model, int files) {
        return names.isEmpty()
                ? model
                : Arguments.at(
                        NAME,
                        () -> Models.separate(
                                model, files, names.stream().map(String::strip).toArray(String[]::new)));
    }
}
