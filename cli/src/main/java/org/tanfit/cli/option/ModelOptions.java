package org.tanfit.cli.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.tanfit.formats.ModelFiles;
import org.tanfit.lft.Model;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The model file, which is a command's first argument, and the parameters to hold. */
public final class ModelOptions {
    @Parameters(index = "0", paramLabel = "MODEL", description = "The model, in YAML or JSON.")
    public String file = "";

    @Option(
            names = "--fix",
            paramLabel = "NAME=VALUE",
            description = "Hold a parameter. May be repeated, or list several: a=1,b=2.")
    List<String> fixed = new ArrayList<>();

    /** Reads the model, and adds its files to the inputs. */
    public Model read(List<Path> inputs) {
        Model written = ModelFiles.read(Path.of(file), inputs::add);
        return Arguments.at("--fix", () -> {
            Model model = written;
            for (var entry : Arguments.assignments(fixed).entrySet()) {
                model = model.fix(entry.getKey(), entry.getValue());
            }
            return model;
        });
    }
}
