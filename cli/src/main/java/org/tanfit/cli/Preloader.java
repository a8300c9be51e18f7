package org.tanfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.Map;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.ModelFiles;
import org.tanfit.formats.ReadOptions;

/**
 * Reads a tiny table and a tiny model from memory on a second core, while the first parses the options. Most of the
 * time of a first read goes to loading classes, linking lambdas and compiling patterns, which the user's files then find
 * done.
 */
final class Preloader extends Thread {
    private static final String TABLE = "Freq (Hz),Z' (ohm),Z'' (ohm)\n1,3,-1\n2,2,-2\n3,1,-1\n";
    private static final String MODEL = "parameters: {R1: {min: 1, max: 1e2}}\ncircuit: R0-p(R1,C1)\n";

    // A subclass, as the first lambda of a process takes long to link.
    private Preloader() {
        super("preloader");
    }

    /** A fault in it is ignored, and shows again when the user's files are read. */
    static void begin() {
        if (Runtime.getRuntime().availableProcessors() > 1) {
            Thread thread = new Preloader();
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void run() {
        setUncaughtExceptionHandler((unusedThread, unusedFault) -> {});
        readSamples();
    }

    static void readSamples() {
        DataFiles.read(new ByteArrayInputStream(TABLE.getBytes(UTF_8)), "table.csv", ReadOptions.defaults());
        Path name = Path.of("model.yaml");
        ModelFiles.read(name, Map.of(name, MODEL.getBytes(UTF_8)));
    }
}
