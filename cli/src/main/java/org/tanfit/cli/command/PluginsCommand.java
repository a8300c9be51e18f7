package org.tanfit.cli.command;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tanfit.cli.option.OutputOptions;
import org.tanfit.cli.option.SetupOptions;
import org.tanfit.cli.output.AlignedText;
import org.tanfit.cli.output.Terminal;
import org.tanfit.cli.report.TextTable;
import org.tanfit.formats.results.Digits;
import org.tanfit.formats.results.Json;
import org.tanfit.inject.Configuration;
import org.tanfit.plugin.Plugin;
import org.tanfit.plugin.Setting;
import org.tanfit.plugin.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Lists the solvers and backends. */
@Command(
        description = "List the solvers and backends that were found, with their settings and defaults.",
        footer = "  tanfit plugins --set cccp.step=0.01")
public final class PluginsCommand extends Subcommand {
    @Mixin
    SetupOptions setupOptions = new SetupOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        Configuration configuration = setupOptions.resolve(terminal, inputs).configuration();
        output.open(terminal, inputs).write(output.json ? Json.indented(tree(configuration)) : text(configuration));
        return 0;
    }

    private static String text(Configuration configuration) {
        return Stream.concat(
                        configuration.solvers().stream()
                                .map(p -> text("solver", p, configuration.solverId(), configuration)),
                        configuration.backends().stream()
                                .map(p -> text("backend", p, configuration.backendId(), configuration)))
                .collect(Collectors.joining("\n"));
    }

    private static String text(String kind, Plugin<?> plugin, String chosen, Configuration configuration) {
        var table = new TextTable("setting", "default", "set to", "meaning");
        for (Setting<?> setting : plugin.settings()) {
            Optional<?> value = configuration.settings(plugin).find(setting);
            table.add(
                    plugin.id() + "." + setting.key(),
                    shown(setting.defaultValue()),
                    value.equals(setting.defaultValue()) ? "" : shown(value),
                    setting.description());
        }
        return kind + " " + plugin.id() + (plugin.id().equals(chosen) ? " (chosen)" : "") + ": " + plugin.description()
                + "\n"
                + (plugin.settings().isEmpty() ? "" : AlignedText.of(table).indent(2));
    }

    private static String shown(Optional<?> value) {
        return value.map(x -> x instanceof Double number ? Digits.exact(number) : x.toString())
                .orElse("none");
    }

    private static Map<String, Object> tree(Configuration configuration) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("solver", configuration.solverId());
        tree.put("backend", configuration.backendId());
        tree.put(
                "solvers",
                configuration.solvers().stream()
                        .map(p -> tree(p, configuration.settings(p)))
                        .toList());
        tree.put(
                "backends",
                configuration.backends().stream()
                        .map(p -> tree(p, configuration.settings(p)))
                        .toList());
        return tree;
    }

    private static Map<String, Object> tree(Plugin<?> plugin, Settings values) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("id", plugin.id());
        tree.put("description", plugin.description());
        tree.put(
                "settings",
                plugin.settings().stream().map(setting -> tree(setting, values)).toList());
        return tree;
    }

    private static Map<String, Object> tree(Setting<?> setting, Settings values) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("key", setting.key());
        tree.put("description", setting.description());
        tree.put("type", setting.type());
        tree.put("default", setting.defaultValue());
        tree.put("value", values.find(setting));
        return tree;
    }
}
