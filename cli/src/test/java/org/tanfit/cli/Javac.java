package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;

/** The JDK's tools, with tanfit's modules in sight. */
final class Javac {
    private Javac() {}

    /** Compiles sources, given by their file names, and gives the folder of the classes. */
    static Path compile(Path folder, Map<String, String> sources) throws IOException {
        Path classes = Files.createDirectories(folder.resolve("classes"));
        String modules = System.getProperty("jdk.module.path");
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
        arguments.addAll(
                sources.containsKey("module-info.java")
                        ? List.of("--module-path", modules)
                        : List.of(
                                "--class-path", modules + File.pathSeparator + System.getProperty("java.class.path")));
        for (var source : sources.entrySet()) {
            arguments.add(Files.writeString(folder.resolve(source.getKey()), source.getValue())
                    .toString());
        }
        run("javac", arguments.toArray(String[]::new));
        return classes;
    }

    static void run(String tool, String... arguments) {
        var messages = new StringWriter();
        var writer = new PrintWriter(messages);
        int status = ToolProvider.findFirst(tool).orElseThrow().run(writer, writer, arguments);
        assertThat(status).as(messages.toString()).isZero();
    }
}
