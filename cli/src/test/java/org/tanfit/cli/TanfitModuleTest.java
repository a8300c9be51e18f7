package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.inject.Guice;
import com.google.inject.Injector;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.inject.Configuration;
import org.tanfit.inject.TanfitModule;
import org.tanfit.lft.Model;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.FrequencyResponse;

class TanfitModuleTest {
    @Test
    void aStrictHostGetsTheConfiguredPlugins() {
        Configuration configuration =
                Configuration.installed().withSolver("local").withBackend("ojalgo");
        Injector host = Guice.createInjector(binder -> {
            binder.requireExplicitBindings();
            binder.bind(String.class).toInstance("the host's own");
            binder.install(new TanfitModule(configuration));
        });
        assertThat(host.getInstance(LinearAlgebra.class).getClass().getSimpleName())
                .isEqualTo("OjalgoBackend");
        Model model =
                Models.transferFunction("g/(s + 1)").parameter("g", 0.1, 100).build();
        Result result = host.getInstance(Recovery.class)
                .recover(model, FrequencyResponse.ofOmega(new double[] {1}, new double[] {2}, new double[] {-2}));
        assertThat(result.solver()).isEqualTo("local");
        assertThat(result.best().value("g")).isCloseTo(4, withinPercentage(1e-6));
    }
}
