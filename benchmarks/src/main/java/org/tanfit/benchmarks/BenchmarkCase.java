package org.tanfit.benchmarks;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.ModelFiles;
import org.tanfit.formats.ReadOptions;
import org.tanfit.lft.Model;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;

/**
 * The files of one recovery.
 *
 * @param name its name in a table
 * @param modelFile the model
 * @param dataFiles the data, to be fitted together
 * @param noise a noise model, or {@link #DEFAULT_NOISE}
 */
record BenchmarkCase(String name, Path modelFile, List<Path> dataFiles, String noise) {
    /** Each file has the noise model of its kind. */
    static final String DEFAULT_NOISE = "default";

    /** The inverse of {@link #arguments}. */
    static BenchmarkCase of(String model, String data, String noise) {
        return new BenchmarkCase(
                model,
                Path.of(model),
                Arrays.stream(data.split(File.pathSeparator, -1)).map(Path::of).toList(),
                noise);
    }

    /** The parameters of a {@link RecoveryBenchmark}. */
    Map<String, ?> parameters(String solver, String backend) {
        return Map.of("model", modelFile, "data", dataPath(), "noise", noise, "solver", solver, "backend", backend);
    }

    /** The model, the data and the noise, for another process. */
    List<String> arguments() {
        return List.of(modelFile.toString(), dataPath(), noise);
    }

    private String dataPath() {
        return dataFiles.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    }

    Path dataFile() {
        return dataFiles.get(0);
    }

    Model model() {
        return ModelFiles.read(modelFile);
    }

    List<Data> data() {
        return dataFiles.stream()
                .map(file -> DataFiles.read(file, ReadOptions.defaults()).data())
                .map(set -> noise.equals(DEFAULT_NOISE)
                        ? set
                        : set.withNoise(NoiseModel.valueOf(noise.toUpperCase(Locale.ROOT))))
                .toList();
    }
}
