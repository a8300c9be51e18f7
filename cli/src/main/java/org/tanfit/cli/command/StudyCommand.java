package org.tanfit.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.Interval;
import org.tanfit.analysis.Perturbation;
import org.tanfit.analysis.Study;
import org.tanfit.analysis.StudyResult;
import org.tanfit.analysis.Trial;
import org.tanfit.cli.option.AtOption;
import org.tanfit.cli.option.DataCommandOptions;
import org.tanfit.cli.option.ModelOptions;
import org.tanfit.cli.option.ReportOption;
import org.tanfit.cli.option.Setup;
import org.tanfit.cli.option.SolverOptions;
import org.tanfit.cli.output.Progress;
import org.tanfit.cli.output.StudyOutput;
import org.tanfit.cli.output.Terminal;
import org.tanfit.cli.report.StudyView;
import org.tanfit.formats.DataFile;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.fitting.Arguments;
import org.tanfit.formats.results.Json;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.NoResultException;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Transient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures the accuracy of experiments by Monte Carlo trials. */
@Command(
        description = "Compare the accuracy of experiments, by fitting each under the same draws of noise."
                + " Here --noise defaults to the kind of noise that is added, and --time-limit is for the whole study.",
        footer = {
            "  tanfit study examples/paper/model.yaml examples/paper/values.yaml examples/paper/derivative.yaml \\",
            "      --at zeta_p=0.1,omega_p=5 --perturb entrywise:0.17 --trials 300 --report study.html"
        })
public final class StudyCommand extends Subcommand {
    /** Gives an RMS error to about 4 %, which is 1 / sqrt(2 n). */
    private static final int DEFAULT_TRIALS = 300;

    /** Every trial stays in memory for the CSV and the report. */
    private static final int MOST_TRIALS = 1_000_000;

    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "EXPERIMENT",
            description = "Data files, whose values may be left out. The later ones are compared with the first.")
    List<String> files = new ArrayList<>();

    @Mixin
    AtOption at = new AtOption();

    @Option(
            names = "--perturb",
            paramLabel = "KIND:LEVEL",
            description = "The noise to add: absolute, relative or entrywise, with its standard deviation.")
    @Nullable
    String perturb;

    @Option(
            names = "--draws",
            paramLabel = "FILE",
            description = "Or a table: row i multiplies the measured numbers by 1 + e in trial i.")
    @Nullable
    Path draws;

    @Option(names = "--trials", paramLabel = "N", description = "Default: 300, or every row of the draws.")
    @Nullable
    String trials;

    @Option(
            names = "--bins",
            paramLabel = "EDGE,EDGE,...",
            description = "The sizes of the noise by which to count wins. Default: five round classes.")
    @Nullable
    String bins;

    @Option(names = "--csv", paramLabel = "FILE", description = "Also write each trial's values.")
    @Nullable
    String csv;

    @Mixin
    DataCommandOptions options = new DataCommandOptions(new SolverOptions());

    @Mixin
    ReportOption report = new ReportOption();

    @Override
    public int run(Terminal terminal) throws IOException {
        Setup setup = options.resolve(terminal, inputs);
        options.data.settings().validate();
        double[] edges = Arguments.at("--bins", this::edges);
        Model model = modelOptions.read(terminal, inputs);
        Study study = study(model);
        for (String name : files) {
            DataFile file = options.read(name, terminal, inputs, terminal::warn);
            Optional<Transient> record = options.data.transientRecord(file, terminal::warn);
            study = record.isPresent()
                    ? study.withTransient(file.name(), record.get())
                    : study.withExperiment(file.name(), experiment(file, model, terminal));
        }
        study = setup.noise().map(study::withNoise).orElse(study);
        var destination = options.output.open(terminal, inputs);
        var table = ReportOption.extraOutput("--csv", csv, terminal, inputs, options.output.file);
        report.open(terminal, inputs, options.output.file, csv);

        StudyResult result;
        try (Progress progress = new Progress(terminal, "study")) {
            result = study.run(setup.solver(), setup.algebra(), setup.run().withListener(progress));
        } catch (InputException e) {
            throw draws == null ? e : e.at(draws.toString());
        }
        StudyView view = new StudyView(result, noiseClasses(result, edges.length == 0 ? result.noiseClasses() : edges));
        destination.write(options.output.json ? Json.indented(StudyOutput.json(view)) : StudyOutput.text(view));
        result.warnings().forEach(terminal::warn);
        if (table.isPresent()) {
            table.get().write(out -> StudyOutput.csv(result, out));
        }
        report.write(() -> view.page(setup.algebra()));
        if (result.experiments().stream().allMatch(each -> each.count(Trial.Status.FAILED) == result.trials())) {
            throw new NoResultException("every fit failed; see the warnings for why");
        }
        return 0;
    }

    private Study study(Model model) {
        double[] truth = at.theta(model);
        String kind = perturb;
        if (kind != null && draws == null) {
            Perturbation noise = Arguments.at("--perturb", () -> Arguments.perturbation(kind));
            int count = trials(DEFAULT_TRIALS, MOST_TRIALS);
            return Arguments.at("--at", () -> Study.of(model, truth, noise, count));
        }
        if (kind != null || draws == null) {
            throw new InputException("a study needs one source of noise; give either --perturb KIND:LEVEL, as in"
                    + " relative:0.01, or --draws FILE");
        }
        inputs.add(draws);
        Matrix all = DataFiles.readNumbers(draws);
        Matrix rows = all.block(0, 0, trials(all.rows(), all.rows()), all.columns());
        return Arguments.at("--at", () -> Study.of(model, truth, rows));
    }

    private int trials(int otherwise, int most) {
        String text = trials;
        return text == null ? otherwise : Arguments.at("--trials", () -> (int) Arguments.whole(text, 1, most));
    }

    /** The part of a file's experiment that lies in the band. */
    private Experiment experiment(DataFile file, Model model, Terminal terminal) {
        if (file.hasValues() && file.data().covariance().isPresent()) {
            terminal.note(file.name() + ": the noise that the file states is not used; the study adds its own");
        }
        return options.data.experimentInBand(file, model, terminal::warn);
    }

    private double[] edges() {
        double[] edges = bins == null
                ? new double[0]
                : Arrays.stream(bins.split(",", -1))
                        .mapToDouble(Arguments::number)
                        .toArray();
        if (IntStream.range(0, edges.length).anyMatch(k -> k == 0 ? edges[k] < 0 : edges[k] <= edges[k - 1])) {
            throw new InputException("'" + bins + "' do not rise from 0 or more; write them as in 0.05,0.2,0.35");
        }
        return edges;
    }

    /** Trials beyond the edges get classes of their own, so that the sums hold. */
    private static List<Interval> noiseClasses(StudyResult result, double[] edges) {
        List<Interval> noiseClasses = new ArrayList<>();
        for (int k = 0; k <= edges.length; k++) {
            var range =
                    new Interval(k == 0 ? 0 : edges[k - 1], k == edges.length ? Double.POSITIVE_INFINITY : edges[k]);
            if ((k > 0 && k < edges.length) || result.trials(range.low(), range.high()) > 0) {
                noiseClasses.add(range);
            }
        }
        return noiseClasses;
    }
}
