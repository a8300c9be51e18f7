package org.tanfit.cli.option;

import java.io.IOException;
import java.lang.module.FindException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ResolutionException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.tanfit.cli.output.Version;
import org.tanfit.inject.Configuration;
import org.tanfit.input.InputException;

/**
 * Loads the jars of {@code --plugin-path}. A module that provides a plug-in is resolved in a layer of its own, and
 * other jars are put on a class path. Copies of the command's own libraries among them are passed over.
 */
final class PluginPath {
    private static final String OPTION = "--plugin-path";

    private PluginPath() {}

    /** The command's own plug-ins, and those in these folders or jars. */
    static Configuration configuration(List<Path> places) {
        if (places.isEmpty()) {
            return Configuration.installed();
        }
        List<Path> jars = places.stream().flatMap(place -> jars(place).stream()).toList();
        try {
            URL[] urls = jars.stream().map(PluginPath::url).toArray(URL[]::new);
            return Configuration.installed(new URLClassLoader(urls, moduleLoader(jars)));
        } catch (ServiceConfigurationError
                | LinkageError
                | FindException
                | ResolutionException
                | LayerInstantiationException e) {
            throw unloadable(e);
        } catch (InputException e) {
            throw e.at(OPTION);
        }
    }

    private static InputException unloadable(Throwable fault) {
        String cause = fault.getMessage() + (fault.getCause() == null ? "" : ": " + fault.getCause());
        return new InputException(
                OPTION,
                "cannot load a plug-in (" + cause + "); put the libraries that it needs beside it,"
                        + " and build it for Java " + Runtime.version().feature() + " and tanfit " + Version.current());
    }

    private static List<Path> jars(Path place) {
        if (Files.isRegularFile(place)) {
            return List.of(place);
        }
        try (Stream<Path> files = Files.list(place)) {
            List<Path> jars = files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
            if (jars.isEmpty()) {
                throw new InputException(
                        OPTION, "there is no jar in '" + place + "'; give the folder that holds the plug-in's jar");
            }
            return jars;
        } catch (IOException e) {
            throw new InputException(OPTION, "cannot read the folder '" + place + "'; check its name and permissions");
        }
    }

    private static URL url(Path jar) {
        try {
            new JarFile(jar.toFile()).close(); // A class loader would pass over a broken one in silence.
            return jar.toUri().toURL();
        } catch (IOException e) {
            throw new InputException(
                    OPTION,
                    "cannot read '" + jar + "' as a jar (" + e.getMessage() + "); build it again, or remove it");
        }
    }

    private static ClassLoader moduleLoader(List<Path> jars) {
        ClassLoader own = PluginPath.class.getClassLoader();
        ModuleLayer boot = ModuleLayer.boot();
        List<Path> modules = jars.stream()
                .filter(jar -> descriptor(jar)
                        .filter(d -> boot.findModule(d.name()).isEmpty())
                        .isPresent())
                .toList();
        List<String> roots = modules.stream()
                .flatMap(jar -> descriptor(jar).stream())
                .filter(d -> !d.isAutomatic()
                        && d.provides().stream().anyMatch(p -> p.service().startsWith("org.tanfit.")))
                .map(ModuleDescriptor::name)
                .toList();
        if (roots.isEmpty()) {
            return own;
        }
        var resolved =
                boot.configuration().resolve(ModuleFinder.of(), ModuleFinder.of(modules.toArray(Path[]::new)), roots);
        return boot.defineModulesWithOneLoader(resolved, own).findLoader(roots.get(0));
    }

    /** Empty for a jar that can be no module, and so serves on the class path alone. */
    private static Optional<ModuleDescriptor> descriptor(Path jar) {
        try {
            return ModuleFinder.of(jar).findAll().stream().findAny().map(module -> module.descriptor());
        } catch (FindException e) {
            return Optional.empty();
        }
    }
}
