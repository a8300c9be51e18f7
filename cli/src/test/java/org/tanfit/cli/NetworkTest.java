package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.tanfit.linalg.Complex;

/** Netlists with Touchstone files, and separate parameters, through the command. */
class NetworkTest extends Workbench {
    private static final String SERIES_PART =
            "netlist:\n  elements: |\n    R1 a x\n    L1 x b\n  ports: [[a, 0], [b, 0]]\n";

    /** A resistance and 1 uH in series between ports of 75 ohms. */
    private Path touchstone(String name, double ohms) {
        StringBuilder rows = new StringBuilder("# MHz S RI R 75\n");
        for (int megahertz = 1; megahertz <= 40; megahertz += 3) {
            Complex z = new Complex(ohms, 2 * Math.PI * megahertz);
            Complex s11 = z.over(z.plus(new Complex(150, 0)));
            String reflected = " " + s11.re() + " " + s11.im();
            String passed = " " + (1 - s11.re()) + " " + -s11.im();
            rows.append(megahertz + reflected + passed + passed + reflected + "\n");
        }
        return file(name, rows.toString());
    }

    @Test
    void fitsASeriesOfTwoPortsAndDrawsThemAsMeasured() throws IOException {
        Path page = folder.resolve("page.html");
        var found = Call.of(
                        "recover",
                        model(SERIES_PART),
                        touchstone("a.s2p", 5),
                        touchstone("b.s2p", 40),
                        "--separate",
                        "R1",
                        "--json",
                        "--report",
                        page)
                .json()
                .at("/solutions/0/parameters");
        assertThat(found.get("R1[1]").asDouble()).isCloseTo(5, withinPercentage(1e-4));
        assertThat(found.get("R1[2]").asDouble()).isCloseTo(40, withinPercentage(1e-4));
        assertThat(found.get("L1").asDouble()).isCloseTo(1e-6, withinPercentage(1e-4));
        assertThat(Files.readString(page))
                .contains("|S21| (dB)", "b.s2p: S22, and its Smith chart", "b.s2p: S12.")
                .doesNotContain("NaN", "|H|");
    }

    @Test
    void refusesADesignForSeveralPorts() {
        assertThat(Call.of("design", model(SERIES_PART), "--points=2", "--band-hz=1:10")
                        .err())
                .contains("several ports");
    }

    @Test
    void refusesWhatCannotBeSeparate() {
        Call.of("recover", model(LAG), lagData(), "--separate", "b").fails(2, "--separate", "unknown parameter 'b'");
        Call.of("recover", model(LAG), lagData(), "--separate", "a", "--each").fails(2, "--separate", "--each");
        Call.of("recover", model(LAG), lagData(), "--separate", "a", "--fix", "a=1")
                .fails(2, "'a' is fixed");
    }
}
