package org.tanfit.cli.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.tanfit.analysis.Verdict;
import org.tanfit.cli.option.DataCommandOptions;
import org.tanfit.cli.option.FileNames;
import org.tanfit.cli.option.ModelOptions;
import org.tanfit.cli.option.ReportOption;
import org.tanfit.cli.option.SeparateOption;
import org.tanfit.cli.option.Setup;
import org.tanfit.cli.option.SolverOptions;
import org.tanfit.cli.output.Destination;
import org.tanfit.cli.output.Failure;
import org.tanfit.cli.output.Progress;
import org.tanfit.cli.output.ResultText;
import org.tanfit.cli.output.Terminal;
import org.tanfit.cli.report.FitPage;
import org.tanfit.formats.fitting.Fitter;
import org.tanfit.formats.fitting.LabelTracker;
import org.tanfit.formats.results.BatchFormat;
import org.tanfit.formats.results.Json;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.formats.results.ResultJson;
import org.tanfit.formats.results.TransientSummary;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Fits a model to data. */
@Command(
        description = "Find a model's parameters from data, with their errors and a verdict.",
        footer = {
            "  tanfit recover examples/motor/model.yaml examples/motor/response.csv",
            "  tanfit recover --circuit 'R0-p(R1-W1,CPE1)' cell.mpt --report fit.html",
            "  tanfit recover --each cell.yaml spectra/ --band-hz 1:1e5 --output fits.csv"
        })
public final class RecoverCommand extends Subcommand {
    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "DATA",
            description = "Data files, to be fitted together. Also a folder, @LIST for a file with one name on each"
                    + " line, or - for standard input.")
    List<String> files = new ArrayList<>();

    @Option(names = "--each", description = "Fit each file by itself, and write one CSV row or JSON line for each.")
    boolean each;

    @Option(names = "--each-sweep", description = "As --each, with a row for each sweep of each file.")
    boolean eachSweep;

    @Option(names = "--robust", description = "Fit without the outliers, and name them.")
    boolean robust;

    @Option(names = "--strict", description = "Exit with 3 for any verdict but 'unique'.")
    boolean strict;

    @Mixin
    DataCommandOptions options = new DataCommandOptions(new SolverOptions());

    @Mixin
    SeparateOption separate = new SeparateOption();

    @Mixin
    ReportOption report = new ReportOption();

    @Override
    public int run(Terminal terminal) throws IOException {
        Setup setup = options.resolve(terminal, inputs);
        setup.flag("robust", robust ? "true" : null);
        setup.startInjector();
        options.data.settings().validate();
        boolean batched = each || eachSweep;
        if (batched && report.file != null) {
            throw new InputException(
                    "--report",
                    "a report shows one fit; leave out " + (each ? "--each" : "--each-sweep") + ", or --report");
        }
        if (eachSweep && options.data.sweep != null) {
            throw new InputException("--sweep", "--each-sweep fits every sweep; leave out one of the two");
        }
        Model model = modelOptions.read(terminal, inputs);
        Fitter.requireFittable(model, modelOptions.place());
        separate.validate(model, each);
        Fitter fitter = new Fitter(model, options.data.settings(), setup);
        FileNames names = new FileNames(files, inputs, terminal);
        var destination = options.output.open(terminal, inputs);
        names.known().forEach(destination::requireNot);
        if (!batched) {
            report.open(terminal, inputs, options.output.file);
            return fitTogether(model, fitter, names, setup, destination, terminal);
        }
        BatchRunner batch = new BatchRunner(
                options.data,
                fitter,
                options.output.json ? BatchFormat.json() : BatchFormat.csv(model, eachSweep),
                new LabelTracker(model),
                eachSweep,
                terminal);
        destination.write(out -> batch.run(names, destination, setup.run(), out));
        return batch.finish(strict);
    }

    private int fitTogether(
            Model model, Fitter fitter, FileNames names, Setup setup, Destination destination, Terminal terminal)
            throws IOException {
        List<String> warnings = new ArrayList<>(model.warnings());
        Consumer<String> warn = warning -> {
            terminal.warn(warning);
            warnings.add(warning);
        };
        List<Fitter.DataSet> data = JointData.read(
                names, destination, report, name -> fitter.prepare(options.data.read(name, terminal, warn), warn));
        Fitter joint = fitter.of(
                separate.apply(model, data.stream().map(Fitter.DataSet::data).toList(), terminal));
        options.data.requireUsed(data.stream().map(Fitter.DataSet::data).toList());
        ReportedResult reported;
        try (Progress progress = new Progress(terminal, setup.configuration().solverId())) {
            reported = joint.fit(data, setup.run().withListener(progress), warnings);
        }
        try {
            destination.write(options.output.json ? Json.indented(ResultJson.of(reported)) : ResultText.of(reported));
        } finally {
            reported.warnings().stream().skip(warnings.size()).forEach(terminal::warn);
        }
        if (!options.output.json) {
            TransientSummary.fits(reported).forEach(terminal::note);
        }
        report.write(() -> FitPage.of(reported));
        return strict && reported.result().verdict() != Verdict.UNIQUE ? Failure.NOT_UNIQUE : 0;
    }
}
