package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PluginPathTest extends Workbench {
    private static final String SERVICE = "org.tanfit.recovery.SolverPlugin";
    private static final String SOURCE = """
            package demo;
            import java.util.List;
            import org.tanfit.plugin.*;
            import org.tanfit.recovery.*;
            public final class Guess implements SolverPlugin {
                static final Setting<Double> G = Setting.positive("g", "the guess").withDefault(1.0);
                public String id() { return "%s"; }
                public String description() { return "a guess"; }
                public List<Setting<?>> settings() { return List.of(G); }
                public Solver create(Settings settings) {
                    return new Solver() {
                        public String id() { return "guess"; }
                        public boolean minimisesMisfit() { return false; }
                        public Outcome solve(Problem problem, Run run) {
                            return new Outcome(List.of(new double[] {settings.get(G), 3}), Outcome.Reach.LOCAL, "guessed", 1);
                        }
                    };
                }
            }
            """;

    /** A folder with the plug-in, as a module if no provider is named for META-INF/services. */
    private Path plugins(String id, String provider) throws IOException {
        Map<String, String> sources = new HashMap<>(Map.of("Guess.java", SOURCE.replace("%s", id)));
        if (provider.isEmpty()) {
            sources.put(
                    "module-info.java",
                    "module demo { requires org.tanfit.core; provides " + SERVICE + " with demo.Guess; }");
        } else {
            file("classes/META-INF/services/" + SERVICE, provider);
        }
        Path classes = Javac.compile(folder, sources);
        Path plugins = Files.createDirectory(folder.resolve("my plug-ins"));
        Javac.run("jar", "--create", "--file", plugins.resolve("demo.jar").toString(), "-C", classes.toString(), ".");
        return plugins;
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "demo.Guess"})
    void aModuleOrAPlainJarIsListedAndConfigured(String provider) throws IOException {
        Path plugins = plugins("guess", provider);
        assertThat(Call.of("plugins", "--plugin-path", plugins).text())
                .contains("solver guess: a guess", "guess.g", "solver search (chosen)");
        Path config = file("config.yaml", "solver: guess\nguess: {g: 2.001}\n");
        var result = Call.of("recover", model(LAG), lagData(), "--plugin-path", plugins, "--config", config, "--json")
                .json();
        assertThat(result.at("/solutions/0/parameters/g").asDouble()).isEqualTo(2.001);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "demo.Guess"})
    void aPluginThatOnlyItsModuleNamesKeepsTheLauncherOnTheModulePath(String provider) throws IOException {
        assertThat(Training.needsModulePath(plugins("guess", provider))).isEqualTo(provider.isEmpty());
    }

    @Test
    void anIdThatIsTakenIsRefused() throws IOException {
        Call.of("plugins", "--plugin-path", plugins("search", "demo.Guess"))
                .fails(2, "--plugin-path", "demo.Guess", "'search'");
    }

    @Test
    void aMissingClassIsNamed() throws IOException {
        Call.of("plugins", "--plugin-path", plugins("guess", "demo.Gone")).fails(2, "--plugin-path", "demo.Gone");
    }

    @Test
    void aFolderWithoutAGoodJarIsRefused() {
        Call.of("plugins", "--plugin-path", folder.resolve("gone")).fails(2, "cannot read the folder");
        Call.of("plugins", "--plugin-path", folder).fails(2, "no jar");
        file("broken.jar", "text");
        Call.of("plugins", "--plugin-path", folder).fails(2, "broken.jar", "as a jar");
    }
}
