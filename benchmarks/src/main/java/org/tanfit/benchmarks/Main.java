package org.tanfit.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.tanfit.inject.Configuration;
import org.tanfit.input.InputException;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.testkit.RandomProblem;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command behind {@code benchmarks/run}. */
@Command(
        name = "benchmarks/run",
        sortOptions = false,
        description =
                "Times tanfit's backends and its peers in one run, checks that their answers agree, and prints tables.",
        footer =
                "%nExample:%n  benchmarks/run --model examples/motor/model.yaml \\%n      --data examples/motor/response.csv")
public final class Main implements Callable<Integer> {
    /** The exit code for bad input, as in the tanfit command. */
    private static final int BAD_INPUT = 2;

    /** The parts of a run. */
    enum Part {
        BACKENDS,
        MESHES,
        PEERS,
        RELEASE,
        SCALING,
        TRANSIENTS
    }

    @Parameters(
            paramLabel = "PART",
            description = "backends, meshes, peers, release, scaling or transients. Default: all.")
    List<Part> parts = new ArrayList<>();

    @Option(names = "--quick", description = "Take a few minutes, for rougher figures.")
    boolean quick;

    @Option(names = "--once", description = "Run every benchmark once, only to show that it works.")
    boolean once;

    @Option(
            names = "--cases",
            paramLabel = "FOLDER",
            description =
                    "Take problems such as dummy-cell-1 from the sub-folders of that name, and not generated ones.")
    List<Path> libraries = new ArrayList<>();

    @Option(names = "--model", paramLabel = "FILE", description = "Compare the backends on your own model instead.")
    @Nullable
    Path model;

    @Option(names = "--data", paramLabel = "FILE", arity = "1..*", description = "Its data, to be fitted together.")
    List<Path> data = new ArrayList<>();

    @Option(names = "--solver", paramLabel = "ID", split = ",", description = "Its solvers. Default: local,search.")
    List<String> solvers = new ArrayList<>();

    @Option(names = "--noise", paramLabel = "KIND", description = "Its noise model: absolute, relative or entrywise.")
    @Nullable
    NoiseModel noise;

    @Option(names = "--search-rate", description = "Count how often search is right on 500 random problems instead.")
    boolean searchRate;

    @Option(
            names = "--transient-rate",
            description = "Do so on 500 random transients, and count how often intervals hold.")
    boolean transientRate;

    @Option(names = "--irrational", description = "With --search-rate, draw cells, delays and hysteretic structures.")
    boolean irrational;

    @Option(
            names = "--calibration",
            description = "Count how often the intervals hold the truth, under each kind of noise, instead.")
    boolean calibration;

    @Option(
            names = "--verdicts",
            description = "Count how often three seeds give one verdict on those problems instead.")
    boolean verdicts;

    @Option(names = "--proof-rate", description = "Count how often convex proves 7 or 8 random parameters instead.")
    boolean proofRate;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private Main() {}

    /** Exits with 1 if a program fails or two answers differ, and with 2 for bad input. A missed target is no failure. */
    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((e, line, parsed) -> {
                    if (!(e instanceof InputException || e instanceof UncheckedIOException)) {
                        throw e;
                    }
                    System.err.println("benchmarks/run: " + e.getMessage());
                    return e instanceof InputException ? BAD_INPUT : 1;
                })
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        Effort effort = once ? Effort.ONCE : quick ? Effort.QUICK : Effort.FULL;
        if (verdicts) {
            return VerdictAgreement.print(once ? 5 : 500) ? 0 : 1;
        }
        if (proofRate) {
            ProofRate.print(once ? 1 : 10);
            return 0;
        }
        if (transientRate) {
            // A few problems only show that it runs.
            return TransientRate.print(TransientRate.FIRST_SEED, once ? 7 : 500) || once ? 0 : 1;
        }
        if (searchRate) {
            return SearchRate.print(once ? 5 : 500, irrational ? RandomProblem::irrational : RandomProblem::of) ? 0 : 1;
        }
        if (calibration) {
            // A few problems only show that it runs.
            return Calibration.print(once ? 3 : effort.count(100)) || once ? 0 : 1;
        }
        if (model != null || !data.isEmpty() || !solvers.isEmpty() || noise != null) {
            return runUsersProblem(effort) ? 0 : 1;
        }
        runStandardParts(effort);
        return 0;
    }

    private boolean runUsersProblem(Effort effort) {
        if (model == null || data.isEmpty()) {
            throw new InputException("your own problem needs a model and data; give both --model and --data");
        }
        solvers.forEach(Configuration.installed()::withSolver); // An unknown one is refused before any time is spent.
        return BackendTables.recoveries(
                new JmhTimer(effort, 6, "-XX:MaxRAMPercentage=50"),
                new BenchmarkCase(
                        model.toString(), model, data, noise == null ? BenchmarkCase.DEFAULT_NOISE : noise.name()),
                solvers.isEmpty() ? List.of("local", "search") : solvers);
    }

    private void runStandardParts(Effort effort) throws IOException {
        for (Path library : libraries) {
            if (!Files.isDirectory(library)) {
                throw new InputException("--cases", "there is no folder " + library + "; correct it, or leave it out");
            }
        }
        Path root = Path.of(System.getProperty("tanfit.root", "."));
        Path scratch = Files.createDirectories(root.resolve("benchmarks/target/cases"));
        BenchmarkCases cases = new BenchmarkCases(scratch, libraries);
        ExternalPrograms programs = new ExternalPrograms(root, scratch);
        for (Part part : parts.isEmpty() ? List.of(Part.values()) : parts) {
            switch (part) {
                case BACKENDS -> backends(effort, cases);
                case MESHES -> new MeshTable(effort, scratch, programs).print();
                case PEERS -> new PeerTable(effort, cases, programs).print();
                case RELEASE -> new ReleaseTable(effort, cases, programs).print();
                case TRANSIENTS -> new TransientTable(effort, programs).print();
                case SCALING -> new ScalingTable(effort, cases, programs).print();
            }
        }
    }

    private static void backends(Effort effort, BenchmarkCases cases) {
        BackendTables.kernels(effort);
        if (!BackendTables.recoveries(
                new JmhTimer(effort, 3), cases.cell(), List.of("local", "search", "cccp", "convex"))) {
            throw new IllegalStateException("no solver could fit the dummy cell");
        }
    }
}
