package org.tanfit.cli.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.ConfigFile;
import org.tanfit.formats.fitting.Arguments;
import org.tanfit.formats.fitting.FitSettings;
import picocli.CommandLine.Option;

/** The options of every command that computes. Each but the first three has a key in the config file. */
public class SetupOptions {
    @Option(names = "--config", paramLabel = "FILE", description = "Settings in YAML or JSON. An option beats them.")
    @Nullable
    Path config;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "One setting, such as cccp.step=0.01. May be repeated.")
    List<String> settings = new ArrayList<>();

    @Option(
            names = "--plugin-path",
            paramLabel = "FOLDER",
            description = "Jars with more solvers or backends. May be repeated.")
    List<Path> pluginPath = new ArrayList<>();

    @Option(names = "--backend", paramLabel = "ID", description = "Linear algebra: ejml (default) or ojalgo.")
    @Nullable
    String backend;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of random choices (default 1).")
    @Nullable
    String seed;

    /**
     * Applies the defaults, the config file, {@code --set} and the flags, each overriding those before. Adds the config
     * file to the inputs.
     */
    public final Setup resolve(Terminal terminal, List<Path> inputs) {
        Setup setup = new Setup(terminal, PluginPath.configuration(pluginPath));
        if (config != null) {
            inputs.add(config);
            FitSettings.entries(ConfigFile.read(config))
                    .forEach((key, value) -> setup.set(key, value.text(), value.place()));
        }
        for (String setting : settings) {
            var pair = Arguments.at("--set", () -> Arguments.pair(setting, '=', "KEY=VALUE, as in cccp.step=0.01"));
            setup.set(pair.getKey(), pair.getValue(), "--set");
        }
        applyFlags(setup);
        return setup;
    }

    protected void applyFlags(Setup setup) {
        setup.flag("backend", backend);
        setup.flag("seed", seed);
    }
}
