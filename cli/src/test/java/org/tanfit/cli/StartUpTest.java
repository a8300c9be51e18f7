package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The launcher ignores a fault in either of these, which would then only slow the command. */
class StartUpTest extends Workbench {
    @Test
    void thePreloadersSamplesCanBeRead() {
        assertThatNoException().isThrownBy(Preloader::readSamples);
    }

    @Test
    void everyCommandOfTheTrainingSucceeds() throws IOException {
        assertThat(Training.commands(folder))
                .isNotEmpty()
                .allSatisfy(command ->
                        assertThat(Call.of((Object[]) command).text()).isNotEmpty());
    }
}
