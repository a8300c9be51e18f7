package org.tanfit.cli;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.jar.JarFile;
import org.tanfit.cli.output.Terminal;
import org.tanfit.linalg.Complex;

/** Runs the usual commands on a small problem, so that the launcher can archive the classes that they load. */
public final class Training {
    private static final int POINTS = 40;

    private Training() {}

    /**
     * Writes its files to the folder that the one argument names. It fails if a jar of the class path works only on a
     * module path, as the launcher uses the class path once there is an archive.
     */
    public static void main(String[] args) throws IOException {
        Path firstJar = Path.of(System.getProperty("java.class.path").split(File.pathSeparator, -1)[0]);
        if (needsModulePath(firstJar.resolveSibling("."))) {
            throw new IOException("a module beside " + firstJar + " would not work on a class path");
        }
        Preloader.begin();
        Main.switchOffUnusedFeatures();
        List<String[]> commands = commands(Path.of(args[0]));
        Terminal terminal = Terminal.ofProcess();
        terminal.interruption().runAndExit(() -> {
            commands.forEach(command -> Main.run(terminal, command)); // One may fail, if a plug-in was deleted.
            return 0;
        });
    }

    /** Whether a class path of this folder's jars would hide a module, or a service that one provides. */
    static boolean needsModulePath(Path folder) throws IOException {
        for (ModuleReference module : ModuleFinder.of(folder).findAll()) {
            Path place = Path.of(module.location().orElseThrow());
            if (Files.isDirectory(place)) {
                return true;
            }
            try (var jar = new JarFile(place.toFile())) {
                if (module.descriptor().provides().stream()
                        .anyMatch(provided -> jar.getEntry("META-INF/services/" + provided.service()) == null)) {
                    return true;
                }
            }
        }
        return false;
    }

    static List<String[]> commands(Path folder) throws IOException {
        String circuit = write(folder, "circuit.yaml", """
                parameters:
                  R0: {min: 0.1, max: 1000.0}
                  R1: {min: 0.1, max: 1e3}
                  C1: [1.0e-9, 1]
                circuit: R0-p(R1,C1)
                """);
        String formula = write(folder, "formula.yaml", """
                parameters: {d: [1, 100], g: [1, 1e7], a: [1, 1e5]}
                transfer_function: d + g/(s + a)
                """);
        String table = write(folder, "cell.csv", "freq_hz,re,im\n" + spectrum("%g,%g,%g\n", 0, 0));
        // A lead's inductance and a drift, which the model lacks, bring in the tests of a poor fit.
        String export = write(
                folder,
                "cell.z",
                "ZPLOT2 ASCII\n  Date: 01-02-2020\nFreq(Hz)\tAmpl\tBias\tTime(Sec)\tZ'(a)\tZ''(b)\nEnd Comments\n"
                        + spectrum("%E\t0.01\t0\t0\t%E\t%E\n", 3e-6, 0.02));
        String report = folder.resolve("fit.html").toString();
        return List.of(
                new String[] {"recover", circuit, export, "--noise", "absolute"},
                new String[] {"recover", "--circuit", "R0-p(R1,CPE1)", table, "--report", report},
                new String[] {"recover", formula, table, "--json", "--solver", "local", "--backend", "ojalgo"},
                new String[] {"recover", "--each", circuit, table},
                new String[] {"--help"});
    }

    /** A resistor, an RC pair and an inductor in series, with noise. The pair drifts by a share over the sweep. */
    private static String spectrum(String row, double inductance, double drift) {
        var random = new SplittableRandom(1);
        var rows = new StringBuilder();
        for (int k = 0; k < POINTS; k++) {
            double hertz = Math.pow(10, 5 - 5.0 * k / (POINTS - 1));
            double omega = 2 * Math.PI * hertz;
            Complex z = Complex.ONE
                    .over(new Complex(0.01 * (1 + drift * k / POINTS), omega * 2e-6))
                    .plus(new Complex(20, omega * inductance))
                    .plus(new Complex(random.nextGaussian(), random.nextGaussian()).times(0.03));
            rows.append(String.format(Locale.ROOT, row, hertz, z.re(), z.im()));
        }
        return rows.toString();
    }

    private static String write(Path folder, String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }
}
