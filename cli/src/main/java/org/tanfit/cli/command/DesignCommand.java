package org.tanfit.cli.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.ExperimentDesign;
import org.tanfit.analysis.Interval;
import org.tanfit.analysis.Plan;
import org.tanfit.cli.option.AtOption;
import org.tanfit.cli.option.ModelOptions;
import org.tanfit.cli.option.OutputOptions;
import org.tanfit.cli.option.ReportOption;
import org.tanfit.cli.option.Setup;
import org.tanfit.cli.option.SetupOptions;
import org.tanfit.cli.output.AlignedText;
import org.tanfit.cli.output.Progress;
import org.tanfit.cli.output.Terminal;
import org.tanfit.cli.report.DesignView;
import org.tanfit.cli.report.FrequencyUnit;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.fitting.Arguments;
import org.tanfit.formats.results.Json;
import org.tanfit.formats.results.ResultJson;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.NoiseModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Chooses the most informative experiment. */
@Command(
        description = "Choose the points at which to measure, so that the parameters come out best."
                + " Without --at, the design is for parameters anywhere within their bounds.",
        footer = {
            "  tanfit design examples/paper/model.yaml --points 2 --band-omega 4:6 \\",
            "      --at zeta_p=0.1,omega_p=5 --output plan.yaml"
        })
public final class DesignCommand extends Subcommand {

    /** The options of {@code SolverOptions} that a design has too, with its own help. It runs no solver. */
    static final class SearchOptions extends SetupOptions {
        @Option(names = "--noise", paramLabel = "MODEL", description = "absolute (default), relative or entrywise.")
        @Nullable
        String noise;

        @Option(names = "--threads", paramLabel = "N", description = "The most cores to use; all by default.")
        @Nullable
        String threads;

        @Option(
                names = "--time-limit",
                paramLabel = "SECONDS",
                description = "Then, as on Ctrl-C, give the best points so far.")
        @Nullable
        String timeLimit;

        @Override
        protected void applyFlags(Setup setup) {
            super.applyFlags(setup);
            setup.flag("time_limit", timeLimit);
            setup.flag("threads", threads);
            setup.flag("noise", noise);
        }
    }

    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Option(names = "--points", required = true, paramLabel = "N", description = "The number of frequencies.")
    String points = "";

    @Option(names = "--band-hz", paramLabel = "LO:HI", description = "Where they may lie, in Hz.")
    @Nullable
    String hertz;

    @Option(names = "--band-omega", paramLabel = "LO:HI", description = "Or in rad/s.")
    @Nullable
    String omega;

    @Option(
            names = "--order",
            paramLabel = "K",
            description = "Also measure the derivatives up to this order (default 0).")
    String order = "0";

    @Option(names = "--real-part", paramLabel = "X", description = "The real part of s, in 1/s (default 0).")
    String realPart = "0";

    /** Taken only to be refused by name, as is {@link #input}. */
    @Parameters(index = "1..*", hidden = true)
    List<String> records = new ArrayList<>();

    @Option(
            names = {"--input", "--hold", "--initial"},
            hidden = true)
    List<String> input = new ArrayList<>();

    @Mixin
    AtOption at = new AtOption();

    @Mixin
    SearchOptions searchOptions = new SearchOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Mixin
    ReportOption report = new ReportOption();

    @Override
    public int run(Terminal terminal) throws IOException {
        if (!records.isEmpty() || !input.isEmpty()) {
            throw new InputException(
                    "'design' chooses frequencies, and takes no data file and no transient; compare the inputs that you could apply with 'check' or 'study'");
        }
        Setup setup = searchOptions.resolve(terminal, inputs);
        Interval band = band();
        Model model = modelOptions.read(terminal, inputs);
        Optional<double[]> theta = at.find(model);
        NoiseModel noise = setup.noise().orElse(NoiseModel.ABSOLUTE);
        ExperimentDesign general = design(model, band).withNoise(noise);
        var destination = output.open(terminal, inputs);
        report.open(terminal, inputs, output.file);

        Plan plan;
        try (Progress progress = new Progress(terminal, "design")) {
            plan = theta.map(general::at)
                    .orElse(general)
                    .run(setup.algebra(), setup.run().withListener(progress));
        }
        DesignView view = new DesignView(model, plan, theta, noise, band);
        String text = AlignedText.of(view.points()) + "\n" + AlignedText.of(view.errors()) + "\n"
                + String.join("\n", view.summary()) + "\n";
        destination.write(output.json ? Json.indented(json(view)) : commented(plan, text));
        if (destination.file().isPresent() && !output.json) {
            terminal.out().write(text);
        }
        plan.warnings().forEach(terminal::warn);
        report.write(() -> view.page(hertz != null, setup.algebra()));
        return 0;
    }

    /** In radians per second. */
    private Interval band() {
        String text = hertz == null ? omega : hertz;
        if (text == null || (hertz != null && omega != null)) {
            throw new InputException("a design needs one band; give either --band-hz LO:HI or --band-omega LO:HI");
        }
        String option = hertz == null ? "--band-omega" : "--band-hz";
        Interval given = Arguments.at(option, () -> Arguments.band(text));
        if (given.low() == given.high() || Double.isInfinite(given.high())) {
            throw new InputException(option, "'" + text + "' is no band to search; give both ends, with LO below HI");
        }
        return hertz == null
                ? given
                : new Interval(FrequencyUnit.HERTZ.toOmega(given.low()), FrequencyUnit.HERTZ.toOmega(given.high()));
    }

    private ExperimentDesign design(Model model, Interval band) {
        int count = Arguments.at("--points", () -> (int) Arguments.whole(points, 1, ExperimentDesign.MOST_POINTS));
        return ExperimentDesign.ofOmega(model, count, band.low(), band.high())
                .withOrder(Arguments.at("--order", () -> (int) Arguments.whole(order, 0, Probe.MAX_ORDER)))
                .withRealPart(Arguments.at("--real-part", () -> Arguments.number(realPart)));
    }

    /** The experiment's file, with the text as comments at its end, where a terminal leaves them in sight. */
    private static String commented(Plan plan, String text) throws IOException {
        StringBuilder file = new StringBuilder();
        DataFiles.write(plan.experiment(), file);
        return file + text.lines().map(line -> ("# " + line).strip()).collect(Collectors.joining("\n", "\n", "\n"));
    }

    private static Map<String, Object> json(DesignView view) {
        Plan plan = view.plan();
        Map<String, Object> details = new LinkedHashMap<>();
        details.put(
                "freq_hz",
                plan.points().stream()
                        .map(s -> FrequencyUnit.HERTZ.fromOmega(s.im()))
                        .toList());
        details.put("omega", plan.points().stream().map(Complex::im).toList());
        details.put("noise", Json.id(view.noise()));
        details.put("relative_error", ResultJson.byUnknown(view.model(), plan::relativeError));
        details.put("even_criterion", plan.evenCriterion());
        details.put("gain", plan.gain());
        details.put("warnings", plan.warnings());
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("xi", Arrays.asList(plan.experiment().xi().toDense().toArray()));
        json.put("pi", Arrays.asList(plan.experiment().pi().toArray()));
        json.put("criterion", plan.criterion());
        json.put("design", details);
        return json;
    }
}
